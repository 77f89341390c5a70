using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Reports;

/// <summary>In its third year a SAVE policy's reserve is 3/10 of its sum, or 2/9 by full preliminary term.</summary>
public sealed class SummaryByGroupTests(Servers servers)
{
    private const string Date = "2022-06-30";

    [Fact]
    public async Task A_policy_counts_under_the_group_of_the_revision_that_the_run_valued()
    {
        const string Odd = "Bank \"B\" \\ 銀行";
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(InGroup("Bank A", Issue("waited", 9000, revision: 1)));
        await book.SendAsync(
            Issue("none", 90).Replace("\"age\"", $"\"reference\":{JsonOutput.Write(",\"group\":\"Not one\"")},\"age\"", StringComparison.Ordinal),
            InGroup("Old", Issue("left", 1)), Issue("left", 180, revision: 1),
            InGroup("Old", Issue("waited", 1)),
            InGroup("Old", Issue("moved", 1)), InGroup(Odd, Issue("moved", 900, revision: 2)), InGroup("Old", Issue("moved", 1, revision: 1)),
            InGroup("Bank A", Issue("reduced", 900_000)), Change("reduced", "reduced", "2021-01-01", 90_000),
            InGroup("Bank A", Issue("lapsed")), End("lapsed", "lapse", "2021-01-01"),
            InGroup("Bank A", Issue("dollars", 90, product: "DOLLAR")));
        var run = await book.RunAsync(Date);
        await book.SendAsync(InGroup("Later", Issue("none", 90, revision: 1)));

        var rows = await book.ReportAsync(new SummaryByGroupReport(), run);

        Assert.Equal(
            [
                "IDR - Prospective True 2 270.00 81.00", "IDR - FullPreliminaryTerm False 2 270.00 60.00",
                $"IDR {Odd} Prospective True 1 900.00 270.00", $"IDR {Odd} FullPreliminaryTerm False 1 900.00 200.00",
                "IDR Bank A Prospective True 2 99000.00 29700.00", "IDR Bank A FullPreliminaryTerm False 2 99000.00 22000.00",
                "USD Bank A Prospective True 1 90.00 27.00", "USD Bank A FullPreliminaryTerm False 1 90.00 20.00",
            ],
            rows.Select(row => $"{row.Currency} {row.Group ?? "-"} {row.Method} {row.Held} {row.Policies} {row.SumAssured} {row.Reserve}"));
    }

    [Fact]
    public async Task The_command_and_the_route_take_by_and_refuse_any_other_value()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", 90), InGroup("Bank A", Issue("B", 900)));
        await book.RunAsync(Date);
        var key = await book.Keys.CreateAsync("reader", Role.Auditor, default);
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        await using var service = await Service.StartAsync(cli);
        async Task<string[]> CsvAsync(string query) =>
            (await service.SendAsync(key, $"/v1/valuations/1/summary{query}", null, ("Accept", "text/csv"))).Text.Split("\r\n");

        var json = (await service.SendAsync(key, "/v1/valuations/1/summary?by=Group")).Json;
        Assert.Equal(
            """{"currency":"IDR","group":null,"method":"prospective","held":true,"policies":1,"sumAssured":"90.00","reserve":"27.00"}""",
            json["items"]![0]!.ToJsonString());
        Assert.Equal(json["items"]!.ToJsonString(), (await cli.JsonAsync("report", "summary", "--run", "1", "--by", "group"))["items"]!.ToJsonString());
        Assert.Equal(
            ["currency,group,method,held,policies,sum_assured,reserve", "IDR,,prospective,true,1,90.00,27.00"], (await CsvAsync("?by=group"))[..2]);
        Assert.Equal("currency,product_code,basis_code,method,held,issue_year,policies,sum_assured,reserve", (await CsvAsync(""))[0]);

        (await service.SendAsync(key, "/v1/valuations/1/summary?by=lender")).AssertProblem(422, "found \"lender\"; expected group");
        var refused = await cli.RunAsync("report", "summary", "--run", "1", "--by", "lender");
        Assert.Equal((1, "error: by: found \"lender\"; expected group"), (refused.ExitCode, refused.Error.Trim()));
    }

    private static string InGroup(string group, string issue) => $"{issue[..^1]},\"group\":{JsonOutput.Write(group)}}}";
}
