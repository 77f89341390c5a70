using System.Globalization;
using System.Text;
using System.Xml.Linq;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Integration.Tests.Web.Charts;

public sealed class ChartTests
{
    private const string Quote = """
        {"plan": {"benefit": "endowment", "termYears": 30}, "sumAssured": "1000000", "lives": [{"age": 40}], "reserveMethods": ["illinois", "newJersey"],
         "basis": {"mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}}}
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void A_table_that_ends_short_of_certain_death_is_drawn_to_its_end() =>
        Assert.Equal([(20, 0.25), (21, 0.5)], MortalityChart.Rates("q", PolicyAdmin.Actuarial.Mortality.Table(20, [0.25, 0.5])).Points);

    [Fact]
    public void Control_characters_in_a_name_are_drawn_as_codes()
    {
        var svg = new LineChart("A\u001b", "Year", [new Series("B\u202e", [(0, 0), (1, 1)])]).Svg(600);

        var chart = XDocument.Parse(Encoding.UTF8.GetString(svg));
        Assert.Contains(chart.Descendants(Svg + "text"), word => word.Value == @"A\u001b");
        Assert.Contains(@"B\u202e", chart.Descendants(Svg + "desc").Single().Value, StringComparison.Ordinal);
    }

    [Fact]
    public void A_point_is_drawn_level_with_the_ticks_that_name_it()
    {
        var chart = XDocument.Parse(Encoding.UTF8.GetString(new LineChart("<A> & B", "Year", [new Series("One", [(0, 0), (10, 2e6), (30, 5e6)])]).Svg(600)));
        var dot = chart.Descendants(Svg + "ellipse").DistinctBy(ellipse => Number(ellipse, "cx")).ElementAt(1);
        XElement Word(string text) => chart.Descendants(Svg + "text").Single(word => word.Value == text);

        Assert.Equal(Number(Word("10"), "x"), Number(dot, "cx"), tolerance: 1);

        // Text stands on its baseline, about a third of its 13 pixels below its middle.
        Assert.Equal(Number(Word("2m"), "y") - 4.5, Number(dot, "cy"), tolerance: 1);
        Assert.Contains("<A> & B", WordsOf(chart));
    }

    [Theory]
    [InlineData(0, 1e7, "0 2m 4m 6m 8m 10m")]
    [InlineData(-3e4, 7.5e4, "−20k 0 20k 40k 60k")]
    [InlineData(0, 1, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(4.2e9, 4.2005e9, "4.2bn 4.2001bn 4.2002bn 4.2003bn 4.2004bn 4.2005bn")]
    public void Ticks_are_round_and_exact(double least, double most, string ticks) => Assert.Equal(ticks, string.Join(' ', Scale.Linear(least, most, 5).Ticks.Select(tick => tick.Text)));

    [Fact]
    public void Charts_of_one_point_of_nothing_or_of_a_tiny_change_are_drawn()
    {
        (Chart Chart, string Word)[] charts =
        [
            (new LineChart("T", "Date", [new Series("One", [(new DateOnly(2024, 2, 29).DayNumber, 0)])]) { OverDays = true }, "2024-02-29"),
            (new LineChart("T", "Age", [new Series("None", [(0, 0)])]) { IsLogarithmic = true }, "None"),
            (new Waterfall("T", [("Opening", 0, ""), ("Closing", 0, "")]), "Closing"),
            (new Waterfall("T", [("Opening", -900, ""), ("Ageing", 100, ""), ("Closing", -800, "")]), "0"),
            (new Waterfall("T", [("Opening", 9_000_000_000_000_000m, ""), ("Ageing", 1.01m, ""), ("Closing", 9_000_000_000_000_001.01m, "")]), "Ageing"),
            (new Waterfall("T", [("Opening", 1_000_000, ""), ("Ageing", 500, ""), ("Closing", 1_000_500, "")]), "The axis does not start at 0"),
        ];
        Assert.All(charts, one => Assert.Contains(one.Word, WordsOf(XDocument.Parse(Encoding.UTF8.GetString(one.Chart.Svg(340))))));
    }

    [Fact]
    public async Task Quote_and_fit_draw_their_charts_and_print_only_their_answers()
    {
        using var cli = new Cli();
        var quoted = (await cli.PipeAsync(Quote, "quote", "-", "--plot", "quote.svg", "--json")).Succeeded();
        (await cli.RunAsync("fit", "mortality", "SULT", "--law", "gompertz", "--ages", "30-90", "--plot", "fit.svg")).Succeeded();
        (await cli.RunAsync("fit", "cir", cli.Home.Write("rates.csv", "rate\n0.08\n0.07\n0.064\n0.058\n0.056\n0.053\n"), "--step", "1", "--plot", "cir.PNG")).Succeeded();

        Assert.Equal(("", "1000000.00"), (quoted.Error, (string?)quoted.Json["reserves"]!["illinois"]!["terminal"]![30]));
        Assert.Superset(new HashSet<string> { "Illinois", "New Jersey", "30", "1m" }, WordsOf(XDocument.Load(cli.Home["quote.svg"])));
        Assert.Superset(new HashSet<string> { "Gompertz, fitted", "Table", "30", "90" }, WordsOf(XDocument.Load(cli.Home["fit.svg"])));
        using var png = SkiaSharp.SKBitmap.Decode(cli.Home["cir.PNG"]);
        Assert.Contains(SkiaSharp.SKColor.Parse("#1f5fa8"), png.Pixels);
    }

    [Theory]
    [InlineData(Quote, "quote.pdf", "expected a name that ends in .svg or .png")]
    [InlineData(Quote, "absent/quote.svg", "absent")]
    [InlineData($"[{Quote}, {Quote}]", "quote.svg", "holds 2 quotes")]
    public async Task A_plot_that_cannot_be_made_is_refused_with_the_cause(string quote, string file, string cause)
    {
        using var cli = new Cli();
        var result = await cli.PipeAsync(quote, "quote", "-", "--plot", file);

        Assert.Equal((1, "", false), (result.ExitCode, result.Output, File.Exists(cli.Home[file])));
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }

    private static HashSet<string> WordsOf(XDocument chart) => [.. chart.Descendants(Svg + "text").Select(word => word.Value)];

    private static double Number(XElement element, string attribute) => double.Parse(element.Attribute(attribute)!.Value, CultureInfo.InvariantCulture);
}
