using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>The reference quotes as catalog products: priced from an event, and valued by a run.</summary>
public sealed class ReferenceValueTests(Servers servers)
{
    [Fact]
    public async Task Runs_through_Hangfire_store_the_reserves_between_anniversaries_to_the_cent()
    {
        var cases = TestData.Reference("on-a-date.json");
        await using var book = await servers.NewBookAsync(ReferenceBook.CatalogOf(cases));
        await book.SendAsync(cases.Select((one, index) => ReferenceBook.IssueOf(one!, index)));
        using var cli = new Cli(book.Database.ConnectionString);
        await using var service = await Support.Service.StartAsync(cli);
        using var client = service.Client(await book.Keys.CreateAsync("night", Role.Operator, default));

        foreach (var (index, one) in cases.Index())
        {
            using var response = await client.PostAsJsonAsync("/v1/valuations", new { date = (string)one!["date"]! });
            Assert.Equal(HttpStatusCode.Accepted, response.StatusCode);
            await Eventually.TrueAsync(async () => (string?)(await client.GetFromJsonAsync<JsonNode>(response.Headers.Location))!["status"] == "completed", "the run completes", () => service.Log);

            Assert.Equal(
                (one["reserves"]?.AsObject() ?? []).Select(reserve => $"{reserve.Key} {reserve.Value}").Order(),
                await book.LinesAsync($"SELECT method, calculated FROM audit.reserves WHERE run_id = {index + 1} AND policy_number = '{index}' ORDER BY 1"));
        }

        Assert.Equal([$"{cases.Count}"], await book.LinesAsync("SELECT count(DISTINCT arguments) FROM hangfire.job"));
    }

    [Theory]
    [InlineData("worked.json", "2020-06-30", 300)]
    [InlineData("products.json", "2021-06-30", 200)]
    public async Task Every_worked_contract_is_priced_and_valued_as_a_product(string file, string date, int fewestCompared)
    {
        var cases = TestData.Reference(file);
        await using var book = await servers.NewBookAsync(ReferenceBook.CatalogOf(cases));
        var outcomes = await book.SendAsync(cases.Select((one, index) => ReferenceBook.IssueOf(one!, index)));

        var run = await book.RunAsync(date);

        var inViews = await book.LinesAsync("SELECT policy_number, method, policy_year, net_premium, terminal_reserve FROM audit.reserve_schedules");
        var inProgram = (await book.ReportAsync(new SchedulesReport(), run)).Select(row => $"{row.PolicyNumber} {row.Method.JsonName()} {row.PolicyYear} {row.NetPremium} {row.TerminalReserve}").ToList();
        Assert.Equal(inProgram.Order(), inViews.Order());
        Assert.Equal(cases.Count, run.Policies);
        Assert.True((await book.Proofs.ReplayAsync(run, default)).Matches);

        var schedules = inViews.Select(line => line.Split(' ')).ToDictionary(row => string.Join(' ', row[..3]), row => row[3..].Select(text => decimal.Parse(text, CultureInfo.InvariantCulture)).ToArray());
        var compared = 0;
        foreach (var (index, expected) in cases.SelectMany((one, index) => one!["expect"]!.AsArray().Select(expected => (index, expected!))))
        {
            decimal? actual = ((string)expected["path"]!).Split('.') switch
            {
                ["netAnnualPremium"] => outcomes[index].Premium!.NetAnnualPremium,
                ["grossAnnualPremium"] => outcomes[index].Premium!.GrossAnnualPremium,
                ["instalment"] => outcomes[index].Premium!.Instalment,
                ["reserves", var method, "firstYearPremium"] => schedules[$"{index} {method} 1"][0],
                ["reserves", var method, "terminal", not "0" and var year] => schedules[$"{index} {method} {year}"][1],
                _ => null,
            };
            compared += actual is null ? 0 : 1;
            Assert.False(Math.Abs(actual - (decimal)expected["value"]! ?? 0) > (decimal)expected["within"]!, $"{cases[index]!["name"]}: {expected.ToJsonString()}, but it is {actual}");
        }

        Assert.True(compared > fewestCompared, $"Only {compared} values were compared.");
    }
}
