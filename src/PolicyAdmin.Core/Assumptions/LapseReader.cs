using System.Text.Json;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads yearly lapse rates by policy year, from a list or from a file. The last rate goes on.</summary>
internal static class LapseReader
{
    private const double HighestUsualRate = 0.5;

    /// <summary>Null where there are none, or where faults were recorded.</summary>
    public static double[]? Read(JsonField field, TableFileReader? files, List<string> warnings)
    {
        if (!field.IsPresent)
            return null;

        var rates = field.Element.ValueKind == JsonValueKind.Object ? FromFile(field.Object()!, files, warnings) : Inline(field);
        if (rates is not null && Doubt(rates) is { } doubt)
            warnings.Add($"{field.Path}: {doubt}");
        return rates;
    }

    private static double[]? Inline(JsonField field)
    {
        if (field.IsArray)
            return field.Figures(YearlyRates.MostYears, rate => rate is >= 0 and <= 1, "a yearly rate from 0 to 1; 20% is 0.2");
        field.Expected("a list of yearly rates by policy year, such as [0.2, 0.1], or an object with a file");
        return null;
    }

    private static double[]? FromFile(JsonFields fields, TableFileReader? files, List<string> warnings)
    {
        const string Remedy = "give the rates inline as a list, such as [0.2, 0.1]";
        var faultsBefore = fields.FaultCount;
        var rates = YearlyRateFile.Read(fields, files, (reader, file) => reader.ReadLapses(file), Remedy, warnings);
        fields.RefuseUnknown();
        return fields.FaultCount == faultsBefore ? rates : null;
    }

    private static string? Doubt(double[] rates)
    {
        // A table may end with 1, so that everyone leaves. Nobody is left for a lower rate after it.
        var lastYear = Array.IndexOf(rates, 1) + 1;
        var endsTooEarly = lastYear == 1 || (lastYear > 1 && rates.Skip(lastYear).Any(rate => rate < 1));
        if (endsTooEarly)
            return $"the rate of 1 in policy year {lastYear} means that 100% lapse; 1% would be 0.01";

        var partial = Array.FindAll(rates, rate => rate < 1);
        var high = Array.FindAll(partial, rate => rate > HighestUsualRate);
        if (high.Length * 2 <= partial.Length)
            return null;

        var first = (decimal)high[0];
        return Invariant($"a rate of {first:G29} means that {first * 100:G29}% lapse in a year; ")
            + Invariant($"if it is persistency, the share that stays, the lapse rate is {1 - first:G29}");
    }
}
