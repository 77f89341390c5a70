using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using static PolicyAdmin.Integration.Tests.Web.Pipeline.ProxiedService;

namespace PolicyAdmin.Integration.Tests.Web.Pipeline;

[Collection(nameof(ProxiedService))]
public sealed class ProxiedApiTests(ProxiedService proxied)
{
    private static readonly string[] Routes =
    [
        "policies/*", "policies/*/events", "policies/*/premiums", "policies/*/reserves", "policies/*/schedule", "valuations/1/reserves/*",
    ];

    [Theory]
    [InlineData(Passing.Unchanged)]
    [InlineData(Passing.DecodedWithoutPrefix)]
    [InlineData(Passing.DecodedWithPrefix)]
    public async Task A_number_reaches_its_own_policy_on_every_route(Passing passing)
    {
        using var client = proxied[passing].Client(proxied.Key);

        foreach (var number in passing == Passing.Unchanged ? Numbers : ClearNumbers)
        {
            foreach (var route in Routes)
                Assert.Equal((route, $"200 {number}"), (route, await AskAsync(client, route, number)));
        }
    }

    [Theory]
    [InlineData(Passing.DecodedWithoutPrefix)]
    [InlineData(Passing.DecodedWithPrefix)]
    public async Task A_decoded_path_that_fits_two_policies_is_refused(Passing passing)
    {
        using var client = proxied[passing].Client(proxied.Key);

        foreach (var (plain, other) in Twins)
        {
            var answer = await AskAsync(client, "policies/*", other);
            Assert.StartsWith($"422 number: may mean policy {plain} or {other};", answer, StringComparison.Ordinal);
        }

        Assert.StartsWith("422", await AskAsync(client, "policies/*/premiums", "B//1///2"), StringComparison.Ordinal);
        Assert.StartsWith("422", await AskAsync(client, "valuations/1/reserves/*", "B//1///2"), StringComparison.Ordinal);
        Assert.StartsWith("404 There is no policy PA/2020 ", await AskAsync(client, "policies/*", "PA/2020"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_caller_with_no_key_learns_nothing_of_similar_numbers()
    {
        using var client = proxied[Passing.DecodedWithoutPrefix].Client();

        Assert.StartsWith("401", await AskAsync(client, "policies/*", "B//1///2"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Passing.Unchanged)]
    [InlineData(Passing.DecodedWithoutPrefix)]
    public async Task The_addresses_in_answers_stay_under_the_prefix(Passing passing)
    {
        using var client = proxied[passing].Client(proxied.Key);

        using var started = await client.PostAsJsonAsync($"{Prefix}/v1/valuations", new { date = "2010-01-01" });
        var run = await client.GetFromJsonAsync<JsonNode>(started.Headers.Location);
        Assert.Equal($"{Prefix}/v1/valuations/{run!["id"]}", $"{started.Headers.Location}");

        var document = await client.GetFromJsonAsync<JsonNode>($"{Prefix}/openapi/v1.json");
        Assert.Equal($$"""[{"url":"{{Prefix}}"}]""", document!["servers"]!.ToJsonString());

        client.DefaultRequestHeaders.Add("Accept", "text/csv");
        using var first = await client.GetAsync($"{Prefix}/v1/policies?limit=1");
        var next = new Uri(first.RequestMessage!.RequestUri!, first.Headers.GetValues("Link").Single().Split('<', '>')[1]);
        var secondPage = (await client.GetStringAsync(next)).Split('\n');
        Assert.Equal(Numbers.Order(StringComparer.Ordinal).ElementAt(1), secondPage[1].Split(',')[0]);
    }

    [Theory]
    [InlineData("/health/live")]
    [InlineData("/health/ready")]
    [InlineData("/metrics")]
    [InlineData("/v1/policies/PA%2F2020%2F0001/")]
    public async Task The_service_itself_answers_with_the_prefix_and_without_it(string route)
    {
        using var client = proxied.Service.Client(proxied.Key);

        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(route)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(Prefix + route)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync($"{Prefix}2{route}")).StatusCode);
    }

    [Theory]
    [InlineData(8 * 1024 * 1024, HttpStatusCode.OK)]
    [InlineData((8 * 1024 * 1024) + 1, HttpStatusCode.RequestEntityTooLarge)]
    public async Task The_example_takes_the_largest_batch_of_events(int bytes, HttpStatusCode status)
    {
        using var client = proxied[Passing.Unchanged].Client(proxied.Key);
        client.DefaultRequestHeaders.ExpectContinue = true;
        using var batch = new StringContent("[]".PadRight(bytes));

        Assert.Equal(status, (await client.PostAsync($"{Prefix}/v1/events", batch)).StatusCode);
    }

    [Fact]
    public async Task The_example_passes_on_a_long_token()
    {
        using var client = proxied[Passing.Unchanged].Client(new string('x', 20_000));

        Assert.StartsWith("401 Send a key", await AskAsync(client, "policies/*", "E"), StringComparison.Ordinal);
    }

    /// <summary>The status, and then the number of the policy that answered or what the problem was.</summary>
    private static async Task<string> AskAsync(HttpClient client, string route, string number)
    {
        // Uri would take the dots out of the path itself.
        var path = route.Replace("*", Uri.EscapeDataString(number), StringComparison.Ordinal);
        var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        var address = new Uri($"{new Uri(client.BaseAddress!, Prefix)}/v1/{path}", asWritten);
        using var response = await client.GetAsync(address);
        var answer = (await response.Content.ReadFromJsonAsync<JsonNode>())!;
        var row = answer["items"]?[0] ?? answer;
        return $"{(int)response.StatusCode} {row["policyNumber"] ?? row["event"]?["policyNumber"] ?? row["detail"]}";
    }
}
