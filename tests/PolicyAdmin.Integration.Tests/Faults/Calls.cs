using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

internal sealed record Answer(HttpStatusCode Status, JsonNode Body, TimeSpan? RetryAfter);

/// <summary>What the fault tests ask of a service.</summary>
internal static class Calls
{
    public const string ValuationDate = "2024-12-31";

    public static async Task<string> AdminKeyAsync(this Cli cli) => (await cli.RunAsync("keys", "create", "--name", "tests", "--role", "admin")).Succeeded().Output.Trim();

    /// <summary>A POST of the body where there is one, else a GET.</summary>
    public static async Task<Answer> AskAsync(this HttpClient client, string route, string? body = null)
    {
        using var content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        using var response = await (content is null ? client.GetAsync(route) : client.PostAsync(route, content));
        return new Answer(response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!, response.Headers.RetryAfter?.Delta);
    }

    /// <summary>Waits until the instance answers 200, and is degraded by exactly these causes, or ready if there are none.</summary>
    public static Task UntilHealthAsync(this HttpClient client, params string[] causes) => Eventually.PassesAsync(async () =>
    {
        var health = await client.AskAsync("/health/ready");
        Assert.Equal(causes, CausesOf(health));
        Assert.Equal((HttpStatusCode.OK, causes.Length == 0 ? "ready" : "degraded"), (health.Status, (string?)health.Body["status"]));
    });

    public static IEnumerable<string> CausesOf(Answer health) => health.Body["causes"]?.AsArray().Select(one => (string)one!["cause"]!) ?? [];

    public static async Task<string> SampleCatalogAsync()
    {
        using var catalog = new StreamReader(typeof(Settings).Assembly.GetManifestResourceStream("catalog.json")!);
        return await catalog.ReadToEndAsync();
    }

    public static async Task ApplySampleCatalogAsync(this HttpClient client)
    {
        var answer = await client.AskAsync("/v1/catalog", await SampleCatalogAsync());
        Assert.True(answer.Status is HttpStatusCode.OK or HttpStatusCode.Created, answer.Body.ToJsonString());
    }

    /// <summary>Gives the sample catalog's endowment a best estimate, so that runs have cash flows.</summary>
    public static async Task AddEstimatesAsync(this HttpClient client)
    {
        var answer = await client.AskAsync("/v1/catalog", """
            {"bases": [{"code": "TODAY", "like": "SULT-5", "projection": {"lapses": [0.2, 0.05]}}],
             "products": [{"code": "END", "valuation": [{"from": "1990-01-01", "basis": "SULT-5", "projectionBasis": "TODAY", "methods": ["illinois", "bestEstimate"]}]}]}
            """);
        Assert.Equal(HttpStatusCode.OK, answer.Status);
    }

    /// <summary>Sends valid events that are not stored yet.</summary>
    public static async Task StoreAsync(this HttpClient client, IEnumerable<string> events)
    {
        foreach (var batch in events.Chunk(2000))
        {
            var answer = await client.AskAsync("/v1/events", $"[{string.Join(',', batch)}]");
            Assert.Equal(HttpStatusCode.OK, answer.Status);
            Assert.All(answer.Body.AsArray(), outcome => Assert.True((string?)outcome!["outcome"] is "accepted" or "waiting", outcome.ToJsonString()));
        }
    }

    public static async Task<long> StartRunAsync(this HttpClient client)
    {
        var answer = await client.AskAsync("/v1/valuations", $$"""{"date": "{{ValuationDate}}"}""");
        Assert.Equal(HttpStatusCode.Accepted, answer.Status);
        return (long)answer.Body["id"]!;
    }

    /// <summary>Waits until the run has ended, and gives it.</summary>
    public static async Task<JsonNode> EndOfRunAsync(this HttpClient client, long id, string status = "completed")
    {
        JsonNode run = new JsonObject();
        await Eventually.TrueAsync(
            async () => await client.AskAsync($"/v1/valuations/{id}") is { Status: HttpStatusCode.OK } answer && (string?)(run = answer.Body)["status"] != "running", $"run {id} has ended");
        Assert.True((string?)run["status"] == status, run.ToJsonString());
        return run;
    }

    public static async Task<string> HashOfNewRunAsync(this HttpClient client) => (string)(await client.EndOfRunAsync(await client.StartRunAsync()))["resultHash"]!;

    /// <summary>Issues of endowments that are in force on <see cref="ValuationDate"/>.</summary>
    public static IEnumerable<string> Issues(int first, int count) => Enumerable.Range(first, count).Select(Issue);

    public static string Issue(int number) => $$"""
        {"type": "PolicyIssued", "eventId": "issue-{{number}}", "policyNumber": "P{{number:D5}}", "productCode": "END", "issueDate": "2020-02-29",
         "sumAssured": "{{1000 * (number + 1)}}", "termYears": 20, "insureds": [{"age": {{30 + (number % 3)}}}]}
        """;
}
