using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Manual;

/// <summary>
/// The manual's examples, taken from its Markdown and run with the built program. The reserves that docs/files.md shows
/// were also calculated separately, from the formulas of docs/actuarial.md.
/// </summary>
public sealed class WalkThroughTests(Servers servers)
{
    private static readonly string[] OnlySettings = ["appsettings.json"];

    [Fact]
    public async Task The_demo_prints_what_the_README_shows()
    {
        var blocks = ManualPage.Read("README.md").Blocks;
        var demo = blocks[0].Text.Split('\n').Single(line => line.Contains("policyadmin demo", StringComparison.Ordinal));
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);

        Reader.AssertShows(await reader.TypeAsync(demo), blocks.Single(block => block.Language == "text"));

        await realBook.AssertUntouchedAsync();
    }

    [Fact]
    public async Task The_first_valuation_gives_its_figures_and_can_be_started_again()
    {
        var steps = ManualPage.Read("docs/files.md").Section("From three files to a first valuation");
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);
        var catalogShown = steps.Blocks.Single(block => block.Language == "json").Text;
        Assert.Equal(catalogShown, await File.ReadAllTextAsync(reader["samples/files/catalog.json"]));

        await reader.FollowAsync(steps);

        Assert.True(File.Exists(reader["reserves.xlsx"]));
        Assert.Contains("DWIGUNA", await reader.TypeAsync("scratch catalog show"), StringComparison.Ordinal);

        var afterStartingAgain = await reader.TypeAsync(steps.Blocks[0].Text + "scratch catalog show");

        Assert.DoesNotContain("DWIGUNA", afterStartingAgain, StringComparison.Ordinal);
        Assert.Equal(OnlySettings, reader.RealHomeContents);
        await realBook.AssertUntouchedAsync();

        // Going back takes no more than typing the program's own name.
        await reader.TypeAsync("policyadmin migrate");

        Assert.NotEqual(0, await realBook.CountTablesAsync());
    }

    [Fact]
    public async Task The_list_of_loans_gives_its_figures()
    {
        var example = ManualPage.Read("docs/files.md").Section("A lender's list of loans");
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);
        var linesShown = File.ReadLines(reader["samples/files/loans.csv"]).Skip(2).Take(2);
        Assert.All(linesShown, line => Assert.Contains(line, example.Text, StringComparison.Ordinal));

        await reader.FollowAsync(example);

        await realBook.AssertUntouchedAsync();
    }

    [Fact]
    public async Task The_best_estimate_gives_its_figures()
    {
        var steps = ManualPage.Read("docs/best-estimates.md").Section("From a curve and a lapse table to a study");
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);
        Assert.Equal(steps.Blocks.Single(block => block.Language == "json").Text, await File.ReadAllTextAsync(reader["samples/files/estimate-catalog.json"]));

        await reader.FollowAsync(steps);

        await realBook.AssertUntouchedAsync();
    }

    [Fact]
    public async Task The_API_example_gives_its_figures()
    {
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);

        await reader.FollowAsync(ManualPage.Read("docs/api.md").Section("An example"));

        Assert.Equal(OnlySettings, reader.RealHomeContents);
        await realBook.AssertUntouchedAsync();
    }

    [Fact]
    public async Task The_sample_publisher_reaches_only_the_scratch_book()
    {
        var builtPublisher = $"dotnet '{Path.Combine(AppContext.BaseDirectory, "Publisher.dll")}'";
        var example = ManualPage.Read("docs/integration.md").Section("Trying the sample publishers").Text
            .Replace("amqp://USER:PASSWORD@127.0.0.1/scratch", await servers.NewVirtualHostAsync(), StringComparison.Ordinal)
            .Replace("dotnet run --project samples/publisher", builtPublisher, StringComparison.Ordinal);
        var blocks = new ManualPage(example).Blocks;
        var realBook = await RealBook.CreateAsync(servers);
        await using var reader = new Reader(realBook);

        await reader.ServeAsync(blocks[0].Text);
        await reader.TypeAsync(blocks[1].Text);

        await Eventually.PassesAsync(async () =>
            Assert.Contains("issue-PA/2020/0101", await reader.TypeAsync(blocks[2].Text), StringComparison.Ordinal));
        Assert.Equal(OnlySettings, reader.RealHomeContents);
        await realBook.AssertUntouchedAsync();
    }
}
