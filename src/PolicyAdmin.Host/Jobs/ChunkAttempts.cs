using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

/// <summary>How a job tries its chunk. It waits out an outage; any other fault ends the run or the analysis on its third time.</summary>
/// <param name="Chunk">Its number, for the reason of a failure.</param>
/// <param name="LogWaiting">Takes the reason.</param>
/// <param name="LogFailure">Takes the error and the number of the attempt.</param>
/// <param name="GiveUpAsync">Stores the reason of the failure.</param>
internal sealed record ChunkAttempts(int Chunk, Action<string> LogWaiting, Action<Exception, int> LogFailure, Func<string, Task> GiveUpAsync)
{
    private const int Attempts = 3;
    private const int MostOverruns = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        var failures = 0;
        var overruns = 0;
        while (true)
        {
            try
            {
                return await work();
            }
            catch (Exception error) when (Database.OutageOf(error) is { } outage && !(overruns >= MostOverruns && Database.IsOverrun(error)))
            {
                failures = 0;
                overruns = Database.IsOverrun(error) ? overruns + 1 : 0;
                LogWaiting(outage.Message);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                failures++;
                LogFailure(error, failures);
                if (failures >= Attempts)
                {
                    await GiveUpAsync($"chunk {Chunk} failed {failures + overruns} times: {error.Message}");
                    throw;
                }
            }

            await Task.Delay(Pause, cancellation);
        }
    }
}
