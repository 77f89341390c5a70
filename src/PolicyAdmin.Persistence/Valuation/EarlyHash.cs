using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>
/// The fast path to a result hash. Reading a run back to hash it takes a third of its time, on one worker. So this process hashes the chunks
/// that it stores, from the first and while none is missing, and only the rest is read back. It follows one run, the latest.
/// </summary>
internal sealed class EarlyHash
{
    private const int MostWaitingBytes = 32 << 20;

    private readonly Dictionary<int, (PooledBytes Lines, long Policies)> _waiting = [];

    // The id alone could name another run after a restore from backup.
    private (DateTimeOffset StartedAt, long Id) _run;
    private ResultHash? _hash;
    private int _chunks;

    /// <summary>Takes over the lines of a chunk that has been committed.</summary>
    public void Add((DateTimeOffset StartedAt, long Id) run, int chunk, PooledBytes lines, long policies)
    {
        lock (_waiting)
        {
            if (run.CompareTo(_run) > 0)
            {
                Release()?.Dispose();
                (_run, _hash, _chunks) = (run, new ResultHash(), 0);
            }

            var hasRoom = chunk == _chunks || _waiting.Values.Sum(one => (long)one.Lines.Length) + lines.Length <= MostWaitingBytes;
            if (run != _run || _hash is null || chunk < _chunks || !hasRoom || !_waiting.TryAdd(chunk, (lines, policies)))
            {
                lines.Dispose();
                return;
            }

            for (; _waiting.Remove(_chunks, out var next); _chunks++)
            {
                _hash.AddLines(next.Lines.Written.Span, next.Policies);
                next.Lines.Dispose();
            }
        }
    }

    /// <summary>The hash of the run's first chunks, which may be none, for the caller to go on with.</summary>
    public (ResultHash Hash, int Chunks) Take((DateTimeOffset StartedAt, long Id) run)
    {
        lock (_waiting)
            return run == _run && Release() is { } hash ? (hash, _chunks) : (new ResultHash(), 0);
    }

    private ResultHash? Release()
    {
        foreach (var (lines, _) in _waiting.Values)
            lines.Dispose();
        _waiting.Clear();
        return Interlocked.Exchange(ref _hash, null);
    }
}
