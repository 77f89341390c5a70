using System.Text;
using System.Text.Json;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Web.Console;

/// <summary>A stored basis in words and curves.</summary>
internal static class BasisCurves
{
    private const int YearsDiscounted = 100;

    public static IEnumerable<string> MortalityInWords(CatalogBasis basis) => Rules(basis).Select(rule =>
        (rule.TryGetProperty("sex", out _) || rule.TryGetProperty("riskClass", out _) ? $"{LivesOf(rule)}: " : "") + InWords(rule));

    public static string InterestInWords(CatalogBasis basis) => InWords(basis.Definition.GetProperty("interest"));

    /// <summary>The ultimate q by age, for each kind of life.</summary>
    public static LineChart Mortality(CatalogBasis basis) =>
        MortalityChart.Of([.. Rules(basis).Select(rule => MortalityChart.Rates(LivesOf(rule), Read(rule)))]);

    public static LineChart Discount(CatalogBasis basis)
    {
        var factors = Enumerable.Range(0, YearsDiscounted + 1).Select(year => ((double)year, basis.Basis.Interest.Discount(year)));
        return new LineChart("Value at issue of 1 due later", "Years since issue", [new Series("Discount factor", [.. factors])]);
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
            { Value.ValueKind: JsonValueKind.Array } => Show.Count(field.Value.GetArrayLength(), "rate"),
            { Value.ValueKind: JsonValueKind.Object } => "with a select period",
            _ => $"{field.Name} = {field.Value}",
        });
        return $"{kind} ({string.Join(", ", parameters)})";
    }

    private static Mortality Read(JsonElement rule)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes(rule.GetRawText()));
        return MortalityReader.Read(input.Root, files: null, [])?.Value.Mortality ?? throw new InputRefusedException(input.Faults);
    }
}
