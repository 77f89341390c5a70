using System.Diagnostics;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>Logs why requests get 503. In an outage every request does, so each reason gets at most one line in ten seconds.</summary>
internal sealed partial class UnavailableLog(ILogger<UnavailableLog> log)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, long> _lastLogged = [];

    public void Write(string reason)
    {
        lock (_lastLogged)
        {
            foreach (var old in _lastLogged.Where(entry => Stopwatch.GetElapsedTime(entry.Value) > Quiet).ToList())
                _lastLogged.Remove(old.Key);
            if (!_lastLogged.TryAdd(reason, Stopwatch.GetTimestamp()))
                return;
        }

        LogUnavailable(reason);
    }

    [LoggerMessage(LogLevel.Warning, "Answering 503: {Reason}")]
    private partial void LogUnavailable(string reason);
}
