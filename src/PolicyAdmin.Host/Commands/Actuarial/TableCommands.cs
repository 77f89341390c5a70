using System.CommandLine;
using System.Text.Json.Nodes;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary><c>table show</c>.</summary>
internal static class TableCommands
{
    public static Command Table()
    {
        var show = Terminal.Command(
            "show",
            "Shows how a mortality table was read, and its commutation columns at a rate of interest.",
            "table show SULT --interest 0.05 --age 20");
        var source = new MortalitySource(show);
        var interest = StrictOption.Number("--interest", "Adds the columns D, N, C and M at this yearly rate; 5% is 0.05.");
        var age = new Option<int?>("--age")
        {
            Description = "Follows 100,000 lives selected at this age. Without it the rates are the ultimate ones, from the first age.",
        };
        show.With(interest, age);
        var scale = new ScaleOptions(show);
        show.SetAction(parsed =>
        {
            if (!scale.AreChosen(parsed))
                Show(parsed, source.Read(parsed), parsed.GetValue(interest), parsed.GetValue(age));
            else if (parsed.GetValue(interest) is null && parsed.GetValue(age) is null)
                scale.Show(parsed, source.Scale(parsed));
            else
                throw new InputRefusedException("", "--interest and --age apply to a mortality table, not to an improvement scale");
        });
        return Terminal.Command("table", "Mortality tables.", "table show SULT").With(show);
    }

    private static void Show(ParseResult parsed, NamedMortality named, double? rate, int? age)
    {
        if (named.IsAdjusted && rate is not null)
            throw new InputRefusedException("--interest", "commutation columns cannot have percent or improvement; take them out, or use quote");

        var rows = Fitting.OrRefuse(() => (age is null ? named.Mortality.Ultimate : named.Mortality).Commutation(age ?? named.FirstAge, rate ?? 0));
        Terminal.Print(parsed, rate is null ? named.Json : WithColumns(named.Json, rate.Value, rows), _ =>
        {
            var facts = named.Reading.Where(line => line.Fact is not null);
            Terminal.WriteTable(null, ["Read as", ""], facts.Select(line => new object?[] { line.Name, line.Fact }));
            var title = age switch
            {
                not null => $"Lives selected at age {age}",
                null when named.Mortality.Ultimate != named.Mortality => "Ultimate rates; --age shows those of a select life",
                null => "Rates",
            };
            if (named.IsAdjusted)
                title += " (before percent and improvement)";
            string[] headers = ["Age", "q", "l", "d", .. rate is null ? Array.Empty<string>() : ["D", "N", "C", "M"]];
            Terminal.WriteTable(rate is null ? title : $"{title} (interest {rate})", headers, rows.Select(row => Cells(row)[..headers.Length]));
        });
        Terminal.Warn(named.Warnings);
    }

    private static object?[] Cells(CommutationRow row)
    {
        double[] columns = [row.Survivors, row.Deaths, row.D, row.N, row.C, row.M];
        return [row.Age, Figures.Factor(row.Q), .. columns.Select(value => Figures.Fixed(value, places: 4))];
    }

    // Not l and d: many JSON readers could not tell d from D.
    private static JsonObject WithColumns(JsonObject mortality, double rate, IEnumerable<CommutationRow> rows) => new()
    {
        ["mortality"] = mortality,
        ["interest"] = new JsonObject { ["kind"] = "fixed", ["rate"] = rate },
        ["commutation"] = new JsonArray(
        [
            .. rows.Select(row => new JsonObject
            {
                ["age"] = row.Age,
                ["q"] = row.Q,
                ["survivors"] = row.Survivors,
                ["deaths"] = row.Deaths,
                ["D"] = row.D,
                ["N"] = row.N,
                ["C"] = row.C,
                ["M"] = row.M,
            }),
        ]),
    };
}
