using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>What reaches the terminal of text that holds control characters.</summary>
public sealed class ShownTextTests(Servers servers)
{
    private const string Number = "A\u009b2J\u202e1";
    private const string NumberShown = @"A\u009b2J\u202e1";
    private const string Reason = "typo\u001b[2J\r\nwarning: fake\u2028\u007f!";

    [Fact]
    public async Task Stored_text_is_shown_with_codes_and_keeps_its_value_in_JSON()
    {
        await using var book = await servers.NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);
        var correction = JsonNode.Parse(Issue(Number, 2000, revision: 1))!;
        correction["reason"] = Reason;
        await book.SendAsync(Issue(Number), correction.ToJsonString(), Reinstate(Number, "2021-01-01"), Issue(Number, 5));

        string[][] commands =
        [
            ["value", "--date", "2022-06-30"], ["policy", "show", Number], ["policy", "explain", Number, "--run", "1"],
            ["report", "exceptions", "--run", "1"], ["rejections", "list"],
        ];
        foreach (var command in commands)
            Assert.Contains(NumberShown, AssertPlain((await cli.RunAsync(command)).Succeeded()), StringComparison.Ordinal);

        Assert.Contains(@"typo\u001b[2J\u000d\u000awarning:", (await cli.RunAsync("policy", "show", Number)).Output, StringComparison.Ordinal);
        var json = (await cli.RunAsync("policy", "show", Number, "--json")).Succeeded();
        AssertPlain(json);
        Assert.Equal((Number, Reason), ((string?)json.Json["policyNumber"], (string?)json.Json["events"]![1]!["body"]!["reason"]));
    }

    [Theory]
    [InlineData(1, "quote")]
    [InlineData(1, "table show")]
    [InlineData(2, "migrate")]
    [InlineData(2, "serve --only")]
    [InlineData(2, "audit replay --run")]
    public async Task An_argument_cannot_fake_a_line_of_an_error(int exitCode, string command)
    {
        using var cli = new Cli();

        var result = await cli.RunAsync([.. command.Split(' '), Reason]);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(@"typo\u001b[2J", AssertPlain(result), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("report movement --help")]
    [InlineData("serve --only nothing")]
    [InlineData("reprot")]
    [InlineData("demo")]
    public async Task The_programs_own_lines_have_no_codes(string command)
    {
        using var cli = new Cli();

        var printed = AssertPlain(await cli.RunAsync(command.Split(' ')));

        Assert.DoesNotContain(@"\u00", printed, StringComparison.Ordinal);
        Assert.True(printed.Count('\n') > 5, printed);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    public async Task A_log_has_one_plain_line_for_each_entry(string format)
    {
        await using var book = await servers.NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Logging__Format"] = format, ["Logging__LogLevel__PolicyAdmin"] = "Debug" } };
        await using var service = await Support.Service.StartAsync(cli);
        using var client = service.Client(await book.Keys.CreateAsync("all", Role.Admin, default));

        using var answer = await client.PostAsync("/v1/events", new StringContent(Issue(Number, product: "NONE")));
        await Eventually.TrueAsync(() => service.Log.Contains(NumberShown, StringComparison.OrdinalIgnoreCase), "the event is logged", () => service.Log);

        var lines = AssertPlain(new CliResult(0, "", service.Log)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(lines, line => Assert.Matches(format == "json" ? @"^\{.*\}$" : @"^\d{4}-\d\d-\d\dT", line));
    }

    private static string AssertPlain(CliResult result)
    {
        var printed = (result.Output + result.Error).Replace(Environment.NewLine, "\n", StringComparison.Ordinal);
        Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}-[\n\t]]", printed);
        Assert.DoesNotMatch(@"(?m)^[│ ]*warning: fake", printed);
        return printed;
    }
}
