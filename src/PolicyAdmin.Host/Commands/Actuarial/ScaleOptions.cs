using System.CommandLine;
using System.Text.Json.Nodes;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary><c>table show --improvement</c>.</summary>
internal sealed class ScaleOptions
{
    private const int MostYearsShown = 8;

    private readonly Option<bool> _improvement = new("--improvement")
    {
        Description = "Reads the file as an improvement scale. With a baseYear added, its JSON is the improvement of a mortality.",
    };
    private readonly Option<NegativeMeans?> _negativeMeans =
        StrictOption.Choice<NegativeMeans>("--negative-means", "What a negative rate in an improvement scale stands for.");

    public ScaleOptions(Command command)
    {
        command.With(_improvement, _negativeMeans);
    }

    public bool AreChosen(ParseResult parsed)
    {
        if (!parsed.GetValue(_improvement) && parsed.GetValue(_negativeMeans) is not null)
            throw new InputRefusedException("--negative-means", "applies only with --improvement");
        return parsed.GetValue(_improvement);
    }

    public void Show(ParseResult parsed, ScaleFile file)
    {
        var reading = ScaleFiles.Read(file);
        var scale = ScaleChecks.OfFile(reading.Rates, parsed.GetValue(_negativeMeans));
        Terminal.Print(parsed, scale.WriteTo(new JsonObject()), _ =>
        {
            object?[][] facts =
            [
                ["Name", reading.Name],
                ["Format", reading.Format],
                ["Column", reading.Column],
                ["Ages", $"{scale.FirstAge} to {scale.LastAge}"],
                ["Years", scale.FirstYear is null ? "all alike" : $"{scale.FirstYear} to {scale.LastYear}"],
            ];
            Terminal.WriteTable(null, ["Read as", ""], facts.Where(fact => fact[1] is not null));
            WriteRates(scale);
        });
        Terminal.Warn(scale.Warnings);
    }

    /// <summary>A scale can have a hundred years, which no window holds, so a few are shown from its first to its last.</summary>
    private static void WriteRates(ScaleRates scale)
    {
        var years = scale.Rows[0].Count;
        var count = Math.Min(years, MostYearsShown);
        var shown = Enumerable.Range(0, count).Select(step => step * (years - 1) / Math.Max(1, count - 1)).ToList();
        Terminal.WriteTable(
            count < years ? "Yearly fall in q, for some of the years; --json has all" : "Yearly fall in q",
            ["Age", .. shown.Select(year => scale.FirstYear is null ? "Rate" : $"{scale.FirstYear + year}")],
            scale.Rows.Select(object?[] (row, index) => [scale.FirstAge + index, .. shown.Select(year => (object)row[year])]));
    }
}
