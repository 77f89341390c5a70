using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.Tokens;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;
using static PolicyAdmin.Integration.Tests.Web.Access.IdentityProvider;

namespace PolicyAdmin.Integration.Tests.Web.Access;

/// <summary>A service whose identity provider changes its keys.</summary>
public sealed class KeyRotationTests(KeyRotationTests.Setup setup) : IClassFixture<KeyRotationTests.Setup>
{
    private IdentityProvider Provider => setup.Provider;

    [Fact]
    public async Task Each_new_key_works_at_once_and_the_one_that_it_replaces_stops()
    {
        ECDsaSecurityKey[] keys = [NewKey("first"), NewKey("second"), NewKey("second")];
        foreach (var key in keys)
        {
            Provider.Published = [key];
            Assert.Equal(200, (await SendAsync(key)).Status);
        }

        Assert.All(await Task.WhenAll(keys[..^1].Select(SendAsync)), answer => answer.AssertProblem(401, "not signed"));
    }

    [Fact]
    public async Task Keys_may_share_an_id_or_have_none()
    {
        Provider.Published = [NewKey(null), NewKey(null), NewKey("shared"), NewKey("shared")];

        foreach (var key in Provider.Published)
            Assert.Equal(200, (await SendAsync(key)).Status);
    }

    [Fact]
    public async Task While_the_provider_fails_a_known_key_works_and_a_new_one_is_told_to_come_again()
    {
        var (known, added) = (NewKey("known"), NewKey("added"));
        Provider.Published = [known];
        Assert.Equal(200, (await SendAsync(known)).Status);

        Provider.Published = [known, added];
        Provider.Failure = Results.StatusCode(502);
        var (ofAdded, ofKnown) = (await SendAsync(added), await SendAsync(known));
        var during = await HealthAsync();
        Provider.Failure = null;

        ofAdded.AssertProblem(503, "identity provider");
        Assert.NotNull(ofAdded.Headers.RetryAfter);
        Assert.Equal(200, ofKnown.Status);
        Assert.Equal(200, (await SendAsync(added)).Status);
        Assert.Matches("degraded.*identityProviderUnavailable", during);
        Assert.DoesNotContain("degraded", await HealthAsync());
        await Eventually.TrueAsync(() => setup.Service.Log.Contains("It answered 502.", StringComparison.Ordinal), "the log has the cause");
    }

    [Fact]
    public async Task A_flood_of_unknown_keys_is_refused_with_few_downloads_and_keeps_no_new_key_out()
    {
        var tokens = Enumerable.Range(0, 200).Select(number => Provider.Token(NewKey($"unknown-{number}"))).ToList();
        var before = Provider.Downloads;
        Provider.Published = [NewKey("good")];

        var flood = Task.WhenAll(tokens.Select(token => setup.Service.SendAsync(token, "/v1/catalog")));

        Assert.Equal(200, (await SendAsync(Provider.Published[0])).Status);
        Assert.All(await flood, answer => answer.AssertProblem(401, "not signed"));
        Assert.InRange(Provider.Downloads - before, 1, 20);
    }

    private Task<Answer> SendAsync(ECDsaSecurityKey key) => setup.Service.SendAsync(Provider.Token(key), "/v1/catalog");

    private async Task<string> HealthAsync()
    {
        using var client = new HttpClient();
        return await client.GetStringAsync(new Uri(setup.Service.Address, "/health/ready"));
    }

    public sealed class Setup(Servers servers) : IAsyncLifetime
    {
        private Cli? _cli;

        internal IdentityProvider Provider { get; } = new() { Published = [NewKey("initial")] };

        internal Service Service { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            await Provider.StartAsync();
            _cli = new Cli(await servers.NewDatabaseAsync())
            {
                Settings = { ["Jwt__Authority"] = Provider.Address, ["Jwt__Audience"] = Neighbours.Audience },
            };
            Service = await Service.StartAsync(_cli, "--only", "api");
        }

        public async ValueTask DisposeAsync()
        {
            await (Service?.DisposeAsync() ?? default);
            await Provider.DisposeAsync();
            _cli?.Dispose();
        }
    }
}
