using System.Text.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads the <c>projection</c> of a basis. Its stored form leaves out all that is at its default, so an older basis keeps its hash.</summary>
internal static class ProjectionReader
{
    private const double HighestUsualInflation = 0.2;

    private static readonly ProjectionAssumptions Defaults = new();

    /// <summary>Null where faults were recorded.</summary>
    public static Canonical<ProjectionAssumptions>? Read(JsonField field, TableFileReader? files, List<string> warnings, Action<JsonFields>? readMore)
    {
        if (field.Object() is not { } fields)
            return field.IsPresent ? null : new(Defaults, []);

        var faults = fields.FaultCount;
        var lapses = fields["lapses"].Element is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() == 0
            ? null
            : LapseReader.Read(fields["lapses"], files, warnings);
        var inflation = fields["expenseInflation"].Figure(rate => Math.Abs(rate) < 1, "a yearly rate between -1 and 1; 3% is 0.03") ?? 0;
        var claimsAt = fields["claimsAt"].Choice<ClaimsAt>() ?? Defaults.ClaimsAt;
        var margins = ShockReader.Read(fields["margins"], warnings) ?? Defaults.Margins;
        readMore?.Invoke(fields);
        fields.RefuseUnknown();
        if (fields.FaultCount > faults)
            return null;

        warnings.AddRange(Doubts(inflation, margins));
        var assumptions = (fields["margins"].Object() ?? fields).Checked(() =>
            new ProjectionAssumptions { Lapses = lapses ?? [], ExpenseInflation = inflation, ClaimsAt = claimsAt, Margins = margins });
        return assumptions is null ? null : new(assumptions, Write(assumptions));
    }

    private static IEnumerable<string> Doubts(double inflation, Shocks margins)
    {
        if (Math.Abs(inflation) > HighestUsualInflation)
            yield return Invariant($"an expenseInflation of {inflation} means {inflation * 100:0.##}% a year; {inflation}% would be {inflation / 100:0.########}");

        // Whether more or fewer lapses cost more depends on the product, so either sign is usual for them.
        if (margins.Mortality < 0)
            yield return "the margin of mortality is below 0, which lowers the reserve; annuities and pure endowments change its sign by themselves";
        if (margins.Expenses < 0)
            yield return "the margin of expenses is below 0, which lowers the reserve";
    }

    private static JsonObject Write(ProjectionAssumptions assumptions)
    {
        var json = new JsonObject();
        if (assumptions.Lapses.Count > 0)
            json["lapses"] = assumptions.Lapses.ToJson();
        if (assumptions.ExpenseInflation != 0)
            json["expenseInflation"] = assumptions.ExpenseInflation;
        if (assumptions.ClaimsAt != Defaults.ClaimsAt)
            json["claimsAt"] = assumptions.ClaimsAt.JsonName();
        if (assumptions.Margins is var margins && margins != Defaults.Margins)
        {
            json["margins"] = new JsonObject
            {
                ["mortality"] = margins.Mortality,
                ["lapses"] = margins.Lapses,
                ["expenses"] = margins.Expenses,
                ["interest"] = margins.Interest,
            };
        }

        return json;
    }
}
