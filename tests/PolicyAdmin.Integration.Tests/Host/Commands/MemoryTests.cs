using System.Text.Json;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>The built program prints more than its heap could hold at once.</summary>
public sealed class MemoryTests(Servers servers)
{
    private const string HeapLimit = "DOTNET_GCHeapHardLimit";
    private const string SmallHeap = "0x2000000";

    // At no interest, with nobody dying before the end, each of 100 years pays a hundredth of the sum.
    private const string Quote = """
        {"plan": {"benefit": "endowment", "termYears": 100}, "sumAssured": 100000, "lives": [{"age": 0}], "chargedAnnualPremium": 900,
         "basis": {"mortality": {"kind": "table", "firstAge": 0, "q": [RATES1]}, "interest": {"kind": "fixed", "rate": 0}}}
        """;

    private static readonly string Good = Quote.Replace("RATES", string.Concat(Enumerable.Repeat("0,", 100)), StringComparison.Ordinal).ReplaceLineEndings("");

    [Fact]
    public async Task Quotes_are_printed_one_at_a_time()
    {
        const int Count = 4000;
        using var cli = new Cli { Settings = { [HeapLimit] = SmallHeap } };

        var result = await cli.PipeAsync($"[{string.Join(",\n", Enumerable.Repeat(Good, Count).Append("7").Append(Good))}]", "quote", "-", "--json");

        Assert.Equal((1, $"error: quote {Count + 1}: line {Count + 1}: found 7; expected an object"), (result.ExitCode, result.Error.Trim()));
        using var answers = JsonDocument.Parse(result.Output);
        Assert.Equal(
            [.. Enumerable.Repeat("1000.00", Count), null, "1000.00"],
            answers.RootElement.EnumerateArray().Select(answer => answer.TryGetProperty("netAnnualPremium", out var net) ? net.GetString() : null));
    }

    [Fact]
    public async Task As_text_their_warnings_and_then_their_errors_come_last()
    {
        using var cli = new Cli();

        var result = await cli.PipeAsync($"[7,\n{Good},\n{Good.Replace("900", "800", StringComparison.Ordinal)},\n{Good}]", "quote", "-");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            ["Quote 1 was refused", "Quote 2", "Quote 3", "Quote 4"],
            result.Output.Split('\n').Where(line => line.StartsWith("Quote", StringComparison.Ordinal)));
        Assert.Equal(
            [
                "warning: the charged premium of 900.00 is below the net premium of 1000.00 (in 2 quotes, first in quote 2)",
                "warning: quote 3: the charged premium of 800.00 is below the net premium of 1000.00",
                "error: quote 1: line 1: found 7; expected an object",
            ],
            result.Error.Trim().Split('\n').TakeLast(3));
    }

    [Fact]
    public async Task Rejections_are_printed_one_page_at_a_time()
    {
        const int Count = 3000;
        var padding = new string('x', 5000);
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Enumerable.Range(0, Count).Select(number => $"{number} {padding}"));
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { [HeapLimit] = SmallHeap } };

        var listed = await cli.JsonAsync("rejections", "list");

        Assert.Equal(["items", "next"], listed.AsObject().Select(member => member.Key));
        Assert.Equal(Enumerable.Range(0, Count).Select(number => $"{number} {padding}"), listed["items"]!.AsArray().Select(item => (string?)item!["input"]));
    }
}
