using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads an improvement scale that is given inline or as a file. Both are stored inline, with improvement positive.</summary>
internal static class ImprovementReader
{
    /// <summary>Null where there is none, or where faults were recorded.</summary>
    public static Canonical<ImprovementScale>? Read(JsonField field, TableFileReader? files, List<string> warnings)
    {
        if (field.Object() is not { } fields)
            return null;

        var baseYear = Year(fields.Required("baseYear"));
        var negativeMeans = fields["negativeMeans"].Choice<NegativeMeans>();
        var rates = fields["file"].IsPresent ? FromFile(fields, files, negativeMeans) : Inline(fields, negativeMeans);
        fields.RefuseUnknown();
        if (baseYear is null || rates is null || fields["negativeMeans"].Spoils(negativeMeans))
            return null;

        warnings.AddRange(rates.Warnings);
        if (rates.FirstYear > baseYear + 1)
            warnings.Add($"{field.Path}: the scale starts in {rates.FirstYear}, so that year's rates also apply from {baseYear + 1} until then");
        var scale = fields.Checked(() => rates.ToScale(baseYear.Value));
        return scale is null ? null : new(scale, rates.WriteTo(new JsonObject { ["baseYear"] = baseYear }));
    }

    private static ScaleRates? FromFile(JsonFields fields, TableFileReader? files, NegativeMeans? negativeMeans)
    {
        var file = new NamedFile(fields, "give the rates inline, as `policyadmin table show FILE --improvement --json` prints them");
        var column = fields["column"].ColumnName();
        if (!file.CanBeReadBy(files) || fields["column"].Spoils(column))
            return null;

        var rates = file.Read(path => ScaleChecks.OfFile(files.ReadScale(new ScaleFile(path, column, file.Sheet)), negativeMeans));
        return rates is null ? null : rates with { Warnings = file.WithPath(rates.Warnings) };
    }

    private static ScaleRates? Inline(JsonFields fields, NegativeMeans? negativeMeans)
    {
        var firstYear = Year(fields["firstYear"]);
        if (!fields["firstAge"].IsPresent && !fields["rates"].IsPresent)
        {
            fields.Self.Refuse("a scale needs firstAge and rates, or a file");
            return null;
        }

        var firstAge = fields.Required("firstAge").Integer(0, ScaleRates.OldestAge);
        var ages = fields.Required("rates").Items(1, ScaleRates.OldestAge + 1 - (firstAge ?? 0));
        var rows = ages is null ? null : Rows(fields, ages);
        if (firstAge is null || rows is null || fields["firstYear"].Spoils(firstYear))
            return null;

        var rates = ScaleChecks.Apply(new ScaleRates(firstAge.Value, firstYear, rows, []), negativeMeans);
        return rates with { Warnings = [.. rates.Warnings.Select(warning => $"{fields.Self.Path}: {warning}")] };
    }

    private static List<double[]>? Rows(JsonFields fields, IReadOnlyList<JsonField> ages)
    {
        var isByYear = ages[0].IsArray;
        if (isByYear != fields["firstYear"].IsPresent)
        {
            fields.Refuse("firstYear", isByYear ? "is required where each age has a list of rates" : "needs a list of rates by year for each age");
            return null;
        }

        // A scale in percentages has thousands of wrong rates, and the first says it all.
        var rows = new List<double[]>();
        foreach (var age in ages)
        {
            if (Row(age, isByYear) is not { } row)
                return null;
            if (rows is [var first, ..] && row.Length != first.Length)
            {
                age.Refuse($"found {row.Length.Counted("rate")}; expected {first.Length}, as the first age has");
                return null;
            }

            rows.Add(row);
        }

        return rows;
    }

    private static double[]? Row(JsonField age, bool isByYear)
    {
        var years = isByYear ? age.Items(1, ScaleRates.LatestYear - ScaleRates.EarliestYear + 1) : [age];
        var rates = years?.Select(year => year.Figure(ScaleRates.IsRate, ScaleRates.ExpectedRate)).TakeWhile(rate => rate is not null);
        return rates?.OfType<double>().ToArray() is { } row && row.Length == years!.Count ? row : null;
    }

    private static int? Year(JsonField field) => field.Integer(ScaleRates.EarliestYear, ScaleRates.LatestYear);
}
