using System.Net;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace PolicyAdmin.Web.Access;

/// <summary>
/// The identity provider's issuer and keys, downloaded regularly and when a token needs newer ones. The library's ConfigurationManager
/// does not serve here: a caller cannot wait for its refresh, or learn whether it worked.
/// </summary>
public sealed partial class ProviderKeys(Uri authority, TimeSpan refreshInterval, ILogger<ProviderKeys> log) : BackgroundService
{
    /// <summary>How long a key goes on working after the provider has withdrawn it.</summary>
    public static readonly TimeSpan UsualRefreshInterval = TimeSpan.FromMinutes(1);

    /// <summary>Anyone can send a token with an unknown key, so this is what protects the provider.</summary>
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(2);

    private readonly HttpClient _http = new(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(10),
        MaxResponseContentBufferSize = 10 * 1024 * 1024,
        DefaultRequestHeaders = { { "User-Agent", "PolicyAdmin" } },
    };

    private volatile Download _next = new();
    private volatile OpenIdConnectConfiguration _current = new();
    private volatile string? _failure;

    /// <summary>What the last download that worked gave; empty before the first.</summary>
    public OpenIdConnectConfiguration Current => _current;

    /// <summary>Whether the last download brought no keys.</summary>
    public bool IsFailing => _failure is not null;

    /// <summary>Waits for a download that starts after this call, and gives whether it brought keys. Callers share one download.</summary>
    public Task<bool> RefreshAsync()
    {
        var download = _next;
        download.Wanted.TrySetResult();
        return download.Ended.Task;
    }

    public override void Dispose()
    {
        base.Dispose();
        _http.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            while (!stoppingToken.IsCancellationRequested)
            {
                var download = Interlocked.Exchange(ref _next, new Download());
                download.Ended.SetResult(await TryDownloadAsync(stoppingToken));
                await Task.Delay(ShortestPause, stoppingToken);
                await _next.Wanted.Task.WaitAsync(refreshInterval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            // Requests that still wait would hold up the shutdown.
            _next.Ended.SetResult(false);
        }
    }

    private async Task<bool> TryDownloadAsync(CancellationToken stopping)
    {
        try
        {
            var address = $"{authority.OriginalString.TrimEnd('/')}/.well-known/openid-configuration";
            var documents = new HttpDocumentRetriever(_http) { RequireHttps = authority.Scheme != "http" };
            var published = await OpenIdConnectConfigurationRetriever.GetAsync(address, documents, stopping);
            if (published.JsonWebKeySet is null)
                return Failed("Its discovery document has no jwks_uri.");

            // An empty list withdraws every key, but it is no reason to tell a sender to give up.
            _current = published;
            if (published.SigningKeys.Count == 0)
                return Failed("It publishes no signing key.");

            _failure = null;
            return true;
        }
        catch (Exception error)
        {
            // Whatever the provider answers, the service must go on. The library's message hides the status.
            var cause = error.GetBaseException();
            var reason = cause.Data[HttpDocumentRetriever.StatusCode] is HttpStatusCode status ? $"It answered {(int)status}." : cause.Message;
            return !stopping.IsCancellationRequested && Failed(reason);
        }
    }

    private bool Failed(string reason)
    {
        if (reason != _failure)
            LogFailure(log, authority.Host, reason);
        _failure = reason;
        return false;
    }

    [LoggerMessage(LogLevel.Warning, "Could not get the keys of the identity provider at {Host}. {Reason}")]
    private static partial void LogFailure(ILogger log, string host, string reason);

    private sealed class Download
    {
        public TaskCompletionSource Wanted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource<bool> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
