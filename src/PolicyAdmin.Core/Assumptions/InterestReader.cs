using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads the <c>interest</c> of a basis.</summary>
internal static class InterestReader
{
    private const int LongestCurve = 200;

    private enum Kind
    {
        Fixed,
        Curve,
        Cir,
    }

    public static Canonical<Interest>? Read(JsonField field, List<string> warnings, Action<JsonFields>? readMore)
    {
        if (field.Object() is not { } fields || fields.Required("kind").Choice<Kind>() is not { } kind)
            return null;

        var json = new JsonObject { ["kind"] = kind.JsonName() };
        var interest = kind switch
        {
            Kind.Fixed => Fixed(fields, json),
            Kind.Curve => Curve(fields, json),
            _ => Cir(fields, json),
        };
        readMore?.Invoke(fields);
        fields.RefuseUnknown();
        if (interest is null)
            return null;
        warnings.AddRange(InterestChecks.Warnings(json));
        return new(interest, json);
    }

    private static Interest? Fixed(JsonFields fields, JsonObject json) =>
        fields.Parameters(json, "rate") is [var rate] ? fields.Checked(() => Interest.Fixed(rate)) : null;

    private static Interest? Curve(JsonFields fields, JsonObject json)
    {
        if (fields.Required("spotRates").Figures(LongestCurve, rate => Math.Abs(rate) < 1, "a yearly rate between -1 and 1; 5% is 0.05") is not { } rates)
            return null;
        json["spotRates"] = rates.ToJson();
        return fields.Checked(() => Interest.Curve(rates));
    }

    private static Interest? Cir(JsonFields fields, JsonObject json)
    {
        var parameters = fields.Parameters(json, "r0", "kappa", "theta", "sigma");
        var discount = fields["discount"].ChoiceOr(CirDiscount.Bond);
        json["discount"] = discount?.JsonName();
        return parameters is [var r0, var kappa, var theta, var sigma] && discount is not null
            ? fields.Checked(() => Interest.CoxIngersollRoss(r0, kappa, theta, sigma, discount.Value))
            : null;
    }
}
