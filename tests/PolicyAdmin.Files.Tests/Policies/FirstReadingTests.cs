using System.Text.Json.Nodes;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>The expected ids are the first digits of those that release 0.1.0 stored. Each is a hash of its event.</summary>
public sealed class FirstReadingTests : FileTest
{
    private const string Headings = "policy;product;issue date;age;sum assured";

    [Theory]
    [InlineData("one-slip.csv", "b72f81812004 142879a32167 9d388eb86cf1")]
    [InlineData("dates-from-1904.xlsx", "aa885c941278")]
    [InlineData("tenor-in-months.csv", "11c847a3a836 f56feddfeb0c 827789658d44")]
    [InlineData("units-row-months.csv", "11c847a3a836 f56feddfeb0c 827789658d44")]
    [InlineData("units-note-months.csv", "11c847a3a836")]
    [InlineData("years-and-months-heading.xlsx", "70782c789b52 8c3460333f7a")]
    [InlineData("cara-pembayaran.csv", "65cf7f712916 a94db5402a6d")]
    [InlineData("status-column.csv", "35f32a1bb8cf 3673dcd62c6c 24e6cd5a9f1a 508aa2d250e0")]
    [InlineData("extra-mortality.csv", "19faf7d2b0ed e1e11967e5b2")]
    [InlineData("currency-in-cell-format.xlsx", "f297dd21c39b")]
    [InlineData("hidden-row.xlsx", "369f725ebdb4 403d1733e41e 015f8a4a26e5")]
    [InlineData("mixed-encoding.csv", "9d5a2b09a990")]
    public async Task Each_row_carries_the_event_that_the_first_release_stored(string file, string ids) =>
        Assert.Equal(ids, FirstIds(await Imported.FromAsync(new ImportOptions(TestData.Case(file)) { Forms = new(DecimalMark.Comma) })));

    [Theory]
    [InlineData($"{Headings};term;reference\nA;TERM;2020-01-15;40;5;10;NULL", "", "efd9fb541298")]
    [InlineData($"{Headings};term;risk class\nB;TERM;2020-01-15;40;5;10;\\N", "", "6728ee27e0df")]
    [InlineData($"{Headings};term;EM\nC;TERM;2020-01-15;40;5;10;50", "", "bb11066319bc")]
    [InlineData($"{Headings};term;EM\nD;TERM;2020-01-15;40;5;10;50", "mortalityPercent=EM", "3d1cef6bb9c8")]
    [InlineData($"{Headings};Pay to age\nE;WL;2020-01-15;40;5;55", "premiumYears=Pay to age", "66cba623708f")]
    [InlineData($"{Headings};tenor\nF;TERM;2020-01-15;40;5;24", "termMonths=tenor", "e8b343ea8057")]
    [InlineData($"{Headings};tenor\nG;TERM;2020-01-15;40;5;24\nTenor dalam bulan", "", "54afd1dfee27")]
    [InlineData($"{Headings};term;end date\nH;TERM;2020-01-15;40;5;10;2023-06-15", "", "fb97ace9e3ca")]
    [InlineData($"{Headings}\n;;;;(USD)\nI;WL;2020-01-15;40;5", "", "01a8f155d11e")]
    [InlineData($"{Headings}\nJ;WL;1/2/2020;40;5\nK;WL;1/3/2020;40;5\nL;WL;1/4/2020;40;5\nM;WL;1/13/2020;40;5", "", "9b7591360923 a6b23ab67ba5 993a125f68f3 a7c654a62432")]
    public async Task So_do_other_rows_that_are_now_read_differently(string text, string map, string ids)
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write(text)) { Map = map.Length == 0 ? [] : [map], Forms = new(DateOrder: DateOrder.DayFirst) });

        Assert.All(imported.Sent, sent => Assert.False(sent.Row?.FirstReading.IsEmpty ?? true));
        Assert.Equal(ids, FirstIds(imported));
    }

    [Theory]
    [InlineData("hidden-row.xlsx")]
    [InlineData("from-a-data-frame.csv")]
    [InlineData("premiums-to-an-age.csv")]
    public async Task A_row_whose_event_has_not_changed_carries_nothing(string file) =>
        Assert.All((await Imported.FromAsync(new ImportOptions(TestData.Case(file)))).Sent, sent => Assert.Null(sent.Row));

    [Theory]
    [InlineData("group", "Bank A")]
    [InlineData("Status", "Bebas premi")]
    public async Task A_column_that_the_first_release_did_not_read_is_not_in_its_event(string heading, string cell)
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write($"{Headings};{heading}\nI;WL;2020-01-15;40;5;{cell}")));

        Assert.False(Assert.Single(imported.Sent).Row?.FirstReading.IsEmpty ?? true);
        Assert.Equal("01a8f155d11e", FirstIds(imported));
    }

    [Fact]
    public async Task Groups_that_are_merged_over_rows_do_not_stop_a_file()
    {
        object?[][] rows =
        [
            ["policy", "product", "issue date", "age", "sum assured", "Group"],
            ["I", "WL", "2020-01-15", 40, 5, "Bank A"],
            ["J", "WL", "2020-01-15", 40, 5, null],
        ];

        var imported = await Imported.FromAsync(new ImportOptions(Write(Workbook.Merged("F2:F3", rows), "file.xlsx")));

        Assert.Equal("|", imported.Values("group"));
        AssertOne("--map group=Group, with a value in each row", imported.Warnings);
    }

    private static string FirstIds(Imported imported) => string.Join(' ', imported.Sent
        .Select(sent => sent.Row is { FirstReading.IsEmpty: false } row ? row.FirstReading : sent.Json)
        .Select(json => ((string)JsonNode.Parse(json.Span)!["eventId"]!).Substring("import-".Length, 12)));
}
