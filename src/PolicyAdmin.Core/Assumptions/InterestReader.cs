using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads the <c>interest</c> of a basis.</summary>
internal static class InterestReader
{
    private const string ExpectedSpotRate = "a yearly rate between -1 and 1; 5% is 0.05";

    private enum Kind
    {
        Fixed,
        Curve,
        Cir,
    }

    public static Canonical<Interest>? Read(
        JsonField field, List<string> warnings, Action<JsonFields>? readMore, TableFileReader? files)
    {
        if (field.Object() is not { } fields || fields.Required("kind").Choice<Kind>() is not { } kind)
            return null;

        var json = new JsonObject { ["kind"] = kind.JsonName() };
        var interest = kind switch
        {
            Kind.Fixed => Fixed(fields, json),
            Kind.Curve => Curve(fields, json, files, warnings),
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

    /// <summary>A curve from a file is stored as if it had been given inline.</summary>
    private static Interest? Curve(JsonFields fields, JsonObject json, TableFileReader? files, List<string> warnings)
    {
        if (fields["file"].IsPresent && fields["spotRates"].IsPresent)
            fields.Refuse("spotRates", "is given beside a file; expected one or the other");

        var rates = fields["file"].IsPresent
            ? YearlyRateFile.Read(fields, files, (reader, file) => reader.ReadCurve(file), "give the rates inline as spotRates", warnings)
            : fields.Required("spotRates").Figures(YearlyRates.MostYears, rate => Math.Abs(rate) < 1, ExpectedSpotRate);
        if (rates is null)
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
