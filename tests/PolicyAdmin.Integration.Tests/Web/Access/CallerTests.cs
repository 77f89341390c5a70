using System.Security.Cryptography;
using System.Text;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Access;

[Collection(nameof(RunningApi))]
public sealed class CallerTests(RunningApi api)
{
    [Fact]
    public async Task A_key_is_stored_as_its_hash_and_ends_when_it_is_revoked()
    {
        var key = await api.Book.Keys.CreateAsync("passing", Role.Auditor, CancellationToken.None);
        var row = await Sql.ScalarAsync<string>(api.Database, "SELECT api_keys::text FROM ledger.api_keys WHERE name = 'passing'");
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key))), row, StringComparison.Ordinal);
        Assert.DoesNotContain(key[^64..], row, StringComparison.Ordinal);
        Assert.Equal(200, (await api.Service.SendAsync(key, "/v1/catalog")).Status);
        Assert.Equal(401, (await api.Service.SendAsync(key[..^1] + (key[^1] == '0' ? '1' : '0'), "/v1/catalog")).Status);

        await api.Book.Keys.RevokeAsync("passing", CancellationToken.None);

        (await api.Service.SendAsync(key, "/v1/catalog")).AssertProblem(401, "Authorization: Bearer");
    }

    [Fact]
    public async Task The_journal_names_who_sent_an_event_changed_the_catalog_or_started_a_run()
    {
        var token = api.Neighbours.Token("""{"sub": "billing", "roles": ["staff", "admin"], "name": "key:admin"}""");

        await api.Service.SendAsync(api.Key(Role.Issuer), "/v1/events", RunningApi.Issue("who-1"));
        await api.Service.SendAsync(token, "/v1/events", RunningApi.Issue("who-2"));
        var applied = await api.Service.SendAsync(token, "/v1/catalog", """{"bases": [{"code": "WHO", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0}}]}""");
        var run = await api.EndOfAsync(await api.Service.SendAsync(token, "/v1/valuations", """{"date": "2019-12-31"}"""));

        var actors = await Sql.RowsAsync(api.Database, $"SELECT actor FROM ledger.journal WHERE event_id LIKE 'who-_' OR position = {applied.Json["position"]} ORDER BY position");
        Assert.Equal(["key:issuer", "jwt:billing", "jwt:billing", "jwt:billing"], actors.Select(actor => $"{actor[0]}").Append($"{run["actor"]}"));
    }

    [Theory]
    [InlineData("""{"roles": "admin", "exp": 1000000000}""", 401, "expired")]
    [InlineData("""{"roles": "admin", "exp": null}""", 401, "no expiry")]
    [InlineData("""{"roles": "admin", "aud": "other"}""", 401, "audience")]
    [InlineData("""{"roles": "admin", "iss": "other"}""", 401, "issuer")]
    [InlineData("""{"roles": "admin", "sub": null}""", 401, "subject")]
    [InlineData("""{"roles": "admin", "sub": "a\u0000b"}""", 401, "subject")]
    [InlineData("""{"roles": ["staff"], "role": "admin", "http://schemas.microsoft.com/ws/2008/06/identity/claims/role": "admin"}""", 403, "none of")]
    public async Task An_unfit_token_is_told_why(string claims, int status, string reason) =>
        (await api.Service.SendAsync(api.Neighbours.Token(claims), "/v1/catalog")).AssertProblem(status, reason);

    [Fact]
    public async Task A_token_may_separate_its_roles_by_spaces()
    {
        var token = api.Neighbours.Token("""{"roles": "issuer auditor"}""");

        Assert.Equal(201, (await api.Service.SendAsync(token, "/v1/events", RunningApi.Issue("two-roles"))).Status);
        Assert.Equal(200, (await api.Service.SendAsync(token, "/v1/policies/two-roles")).Status);
        Assert.Equal(403, (await api.Service.SendAsync(token, "/v1/catalog", "{}")).Status);
    }

    [Fact]
    public async Task A_token_needs_the_providers_signature()
    {
        using var other = RSA.Create(2048);
        var claims = api.Neighbours.Token("""{"roles": "admin"}""").Split('.')[1];
        string[] tokens = [api.Neighbours.Token("""{"roles": "admin"}""", other), $"{System.Buffers.Text.Base64Url.EncodeToString("""{"alg":"none"}"""u8)}.{claims}.", "a.b.c"];

        foreach (var token in tokens)
            (await api.Service.SendAsync(token, "/v1/catalog")).AssertProblem(401, "not signed");
    }

    [Fact]
    public async Task While_the_provider_is_out_of_reach_a_token_is_told_to_come_again()
    {
        using var cli = api.NewCli();
        (cli.Settings["Jwt__Authority"], cli.Settings["Jwt__Audience"]) = ($"{api.Neighbours.Address}/absent", Neighbours.Audience);
        await using var service = await Service.StartAsync(cli, "--only", "api");

        (await service.SendAsync(api.Neighbours.Token("""{"roles": "admin"}"""), "/v1/catalog")).AssertProblem(503, "identity provider");
    }

    [Fact]
    public async Task A_burst_is_not_throttled_by_default()
    {
        var answers = await Task.WhenAll(Enumerable.Range(0, 60).Select(number => api.Service.SendAsync(api.Key(Role.Issuer), "/v1/events", RunningApi.Issue($"burst-{number}"))));

        Assert.All(answers, answer => Assert.Equal(201, answer.Status));
    }

    [Theory]
    [InlineData("intake")]
    [InlineData("valuation")]
    public async Task A_worker_gives_metrics_to_readers_within_their_limit(string duty)
    {
        using var cli = api.NewCli();
        (cli.Settings["Jwt__Issuer"], cli.Settings["Jwt__Audience"]) = (api.Neighbours.Address, Neighbours.Audience);
        (cli.Settings["Jwt__SigningKeys__0"], cli.Settings["Jwt__RoleClaim"], cli.Settings["Jwt__Roles__Auditor"]) = (api.Neighbours.Key.ExportSubjectPublicKeyInfoPem(), "realm.groups", "watchers");
        await using var worker = await Service.StartAsync(cli, "--only", duty, "--Api:RequestsPerSecond=1");

        var metrics = await worker.SendAsync(api.Neighbours.Token("""{"realm": {"groups": ["watchers"]}}"""), "/metrics");
        Assert.Contains("""policyadmin_events_total{outcome="accepted"} 0""", metrics.Text, StringComparison.Ordinal);
        Assert.Contains("\npolicyadmin_last_completed_run_age_seconds", metrics.Text, StringComparison.Ordinal);
        Assert.Equal(403, (await worker.SendAsync(api.Neighbours.Token("""{"realm": {"groups": ["admin"]}}"""), "/metrics")).Status);
        Assert.Equal(401, (await worker.SendAsync(null, "/metrics")).Status);
        Assert.Equal(404, (await worker.SendAsync(api.Key(Role.Admin), "/v1/catalog")).Status);

        await Eventually.TrueAsync(async () => (metrics = await worker.SendAsync(api.Key(Role.Auditor), "/metrics")).Status != 200, "the limit is reached");
        metrics.AssertProblem(429, "1 request a second");
        Assert.Equal(TimeSpan.FromSeconds(1), metrics.Headers.RetryAfter?.Delta);
        Assert.Equal(200, (await worker.SendAsync(api.Key(Role.Operator), "/metrics")).Status);
        await Eventually.TrueAsync(async () => (await worker.SendAsync(api.Key(Role.Auditor), "/metrics")).Status == 200, "the next second comes");
        Assert.Equal(0, await worker.StopAsync());
    }
}
