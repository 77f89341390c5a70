using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Web.Access;
using static PolicyAdmin.Integration.Tests.Web.Access.IdentityProvider;

namespace PolicyAdmin.Integration.Tests.Web.Access;

/// <summary>The downloads alone, without the minute that a service leaves between them.</summary>
public sealed class ProviderKeysTests : IAsyncLifetime
{
    private readonly IdentityProvider _provider = new() { Published = [NewKey("kept"), NewKey("withdrawn")] };
    private readonly ProviderKeys _keys;

    public ProviderKeysTests() => _keys = new(new Uri(_provider.Address), refreshInterval: TimeSpan.Zero, NullLogger<ProviderKeys>.Instance);

    private IEnumerable<string> Ids => _keys.Current.SigningKeys.Select(key => key.KeyId);

    public async ValueTask InitializeAsync()
    {
        await _provider.StartAsync();
        var first = _keys.RefreshAsync();
        await _keys.StartAsync(CancellationToken.None);
        Assert.True(await first);
    }

    public async ValueTask DisposeAsync()
    {
        _keys.Dispose();
        await _provider.DisposeAsync();
    }

    [Fact]
    public async Task A_withdrawn_key_goes_though_no_token_asks_for_a_download()
    {
        Assert.Equal(["kept", "withdrawn"], Ids);

        _provider.Published = [_provider.Published[0]];

        await Eventually.TrueAsync(() => Ids.SequenceEqual(["kept"]), "the withdrawn key is gone");
    }

    [Fact]
    public async Task An_answer_with_no_list_of_keys_keeps_the_old_ones_and_an_empty_list_withdraws_them()
    {
        _provider.Failure = Results.Json(new { message = "Back soon" });
        Assert.False(await _keys.RefreshAsync());
        Assert.Equal(["kept", "withdrawn"], Ids);

        _provider.Published = [];
        _provider.Failure = null;
        Assert.False(await _keys.RefreshAsync());
        Assert.Empty(Ids);
    }

    [Fact]
    public async Task No_request_is_left_waiting_when_the_service_stops()
    {
        await _keys.StopAsync(CancellationToken.None);

        Assert.False(await _keys.RefreshAsync().WaitAsync(Eventually.Deadline));
    }
}
