using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Web.Console;

/// <summary>A stored basis in words and curves.</summary>
internal static class BasisCurves
{
    private const int YearsDiscounted = 100;

    public static IEnumerable<string> MortalityInWords(CatalogBasis basis) => Rules(basis).Select(rule =>
        (rule.TryGetProperty("sex", out _) || rule.TryGetProperty("riskClass", out _) ? $"{LivesOf(rule)}: " : "") + InWords(rule));

    public static string InterestInWords(CatalogBasis basis) => InWords(basis.Definition.GetProperty("interest"));

    /// <summary>The ultimate q by age, for each kind of life, after its percent and improvement.</summary>
    public static LineChart Mortality(CatalogBasis basis) => MortalityChart.Of([.. Rules(basis).SelectMany(Curves)]);

    public static LineChart Discount(CatalogBasis basis, BasisUse use)
    {
        var factors = Enumerable.Range(0, YearsDiscounted + 1).Select(year => ((double)year, basis.Basis.Interest.Discount(year)));
        var (title, axis) = (use.FromIssue, use.ForEstimates) switch
        {
            (true, false) => ("Value at issue of 1 due later", "Years since issue"),
            (false, true) => ("Value on the valuation date of 1 due later", "Years since the valuation date"),
            _ => ("Value of 1 due later", "Years since issue or, for an estimate, the valuation date"),
        };
        return new LineChart(title, axis, [new Series("Discount factor", [.. factors])]);
    }

    /// <summary>Mortality that improves has a curve for its base year, and one for a later year.</summary>
    private static IEnumerable<Series> Curves(JsonElement json)
    {
        var rule = Read(json);
        var plain = MortalityChart.Rates(LivesOf(json), rule.Mortality);
        if (!json.TryGetProperty("improvement", out var improvement))
            return [Adjusted(plain.Name, year: null)];

        var baseYear = improvement.GetProperty("baseYear").GetInt32();
        int[] years = [baseYear, baseYear + AdjustedRates.YearsAhead];
        return years.Select(year => Adjusted($"{plain.Name}, {year}", year));

        Series Adjusted(string name, int? year) => new(name, [.. plain.Points.Select(point => (point.X, rule.Adjust(point.Y, (int)point.X, year)))]);
    }

    private static JsonElement[] Rules(CatalogBasis basis)
    {
        var mortality = basis.Definition.GetProperty("mortality");
        return mortality.ValueKind == JsonValueKind.Array ? [.. mortality.EnumerateArray()] : [mortality];
    }

    private static string LivesOf(JsonElement rule) => string.Join(", ", rule.EnumerateObject()
        .Where(field => field.Name is "sex" or "riskClass")
        .Select(field => field.Name == "sex" ? Words.Of($"{field.Value}") : $"{field.Value}")
        .DefaultIfEmpty("Any life"));

    private static string InWords(JsonElement model)
    {
        var kind = Words.Of($"{model.GetProperty("kind")}");
        var parameters = model.EnumerateObject().Where(field => field.Name is not ("kind" or "sex" or "riskClass")).Select(field => field switch
        {
            { Name: "name" } => $"{field.Value}",
            { Name: "percent" } => $"at {field.Value}% of its rates",
            { Name: "improvement" } => $"with improvement {AdjustedRates.ImprovementInWords(JsonObject.Create(field.Value)!)}",
            { Value.ValueKind: JsonValueKind.Array } => Show.Count(field.Value.GetArrayLength(), "rate"),
            { Value.ValueKind: JsonValueKind.Object } => "with a select period",
            _ => $"{field.Name} = {field.Value}",
        });
        return $"{kind} ({string.Join(", ", parameters)})";
    }

    private static MortalityRule Read(JsonElement rule)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes(rule.GetRawText()));
        return MortalityReader.Read(input.Root, files: null, [])?.Value ?? throw new InputRefusedException(input.Faults);
    }
}
