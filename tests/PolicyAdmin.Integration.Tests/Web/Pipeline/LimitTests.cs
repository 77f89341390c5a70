using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Pipeline;

[Collection(nameof(RunningApi))]
public sealed class LimitTests(RunningApi api)
{
    [Theory]
    [InlineData("/v1/events", 8 << 20)]
    [InlineData("/v1/catalog", 2 << 20)]
    [InlineData("/v1/quotes", 1 << 20)]
    [InlineData("/v1/rejections/retry", 1 << 20)]
    [InlineData("/v1/valuations", 4096)]
    public async Task A_body_past_its_limit_is_refused(string route, int limit) => (await api.AsAdminAsync(route, new string(' ', limit + 1))).AssertProblem(413, $"{limit}");

    [Theory]
    [InlineData("/v1/events", 5000, 413)]
    [InlineData("/v1/quotes", 1000, 422)]
    public async Task An_array_past_its_limit_is_refused_whole(string route, int limit, int status)
    {
        (await api.AsAdminAsync(route, $"[{string.Join(',', Enumerable.Repeat(RunningApi.Issue("too-many"), limit + 1))}]")).AssertProblem(status, $"{limit}");

        Assert.Equal(404, (await api.AsAdminAsync("/v1/policies/too-many")).Status);
    }

    [Theory]
    [InlineData("/v1/policies?limit=1001", 422, "1 to 1000")]
    [InlineData("/v1/policies?limit=0", 422, "1 to 1000")]
    [InlineData("/v1/policies?limit=many", 400, "limit")]
    [InlineData("/v1/policies?cursor=%25", 422, "cursor")]
    [InlineData("/v1/policies?asOf=31/12/2025", 422, "asOf")]
    [InlineData("/v1/valuations/2/movement", 400, "from")]
    [InlineData("/v1/valuations/999", 404, "no run 999")]
    public async Task A_bad_parameter_is_named(string url, int status, string detail) => (await api.AsAdminAsync(url)).AssertProblem(status, detail);

    [Theory]
    [InlineData("/v1/quotes", """{"plan": {"benefit": "wholeLife"}, "sumAssured": 1000, "lives": [{"age": 0}], "basis": {BASIS}}""")]
    [InlineData("/v1/catalog", """{"bases": [{"code": "FILE", BASIS}]}""")]
    public async Task The_server_reads_no_file_that_a_request_names(string route, string body)
    {
        api.Cli.Home.Write("table.csv", "age,q\n0,0.1\n1,0.5\n2,1\n");
        const string Basis = """ "mortality": {"kind": "table", "file": "table.csv"}, "interest": {"kind": "fixed", "rate": 0.05} """;

        (await api.AsAdminAsync(route, body.Replace("BASIS", Basis, StringComparison.Ordinal))).AssertProblem(422, "only on the command line");
    }

    [Fact]
    public async Task Unfit_events_cost_only_themselves()
    {
        string[] unfit =
        [
            RunningApi.Issue(@"nul\u0000"), RunningApi.Issue(@"lone\ud800"), RunningApi.Issue(new string('x', 101)), RunningApi.Issue("huge", sumAssured: "10000000000000"),
            RunningApi.Issue("deep", insured: new string('[', 5000) + new string(']', 5000)), RunningApi.Issue("long", insured: $$"""{"age": 40, "note": "{{new string('x', 65_536)}}"}"""),
            """{"\u0000\udc00": "\u0000"}""", "null",
        ];

        var answer = await api.AsAdminAsync("/v1/events", $"[{RunningApi.Issue("before")}, {string.Join(',', unfit)}, {RunningApi.Issue("after")}]");

        Assert.Equal(["accepted", .. unfit.Select(_ => "rejected"), "accepted"], answer.Json.AsArray().Select(outcome => $"{outcome!["outcome"]}"));
        Assert.Equal(200, (await api.AsAdminAsync("/v1/rejections?limit=1000")).Status);
    }

    [Fact]
    public async Task The_largest_amounts_add_up_past_64_bits_and_verify()
    {
        // No other policy is in force in 2064, and 9,300 times fifteen nines is more than a long holds.
        foreach (var part in Enumerable.Range(0, 9300).Chunk(5000))
        {
            var events = part.Select(number => RunningApi.Issue($"large-{number}", "2060-01-01", "9999999999999.99"));
            Assert.Equal(200, (await api.AsAdminAsync("/v1/events", $"[{string.Join(',', events)}]")).Status);
        }

        var run = await api.EndOfAsync(await api.AsAdminAsync("/v1/valuations", """{"date": "2064-12-31"}"""));

        var totals = run["totals"]!.AsArray().OfType<JsonNode>().ToList();
        Assert.Equal(["bestEstimate", "illinois"], totals.Select(total => $"{total["method"]}"));
        foreach (var total in totals)
        {
            var one = await Sql.ScalarAsync<decimal>(
                api.Database, $"SELECT DISTINCT reserve FROM audit.reserves WHERE run_id = {run["id"]} AND method = '{total["method"]}'");
            Assert.Equal(("92999999999999907.00", $"{one * 9300:F2}"), ($"{total["sumAssured"]}", $"{total["reserve"]}"));
        }

        (await api.Cli.RunAsync("audit", "verify")).Succeeded();
    }
}
