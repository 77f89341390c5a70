using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>For the commands that start jobs, work on them and wait for their end.</summary>
internal static class CommandJobs
{
    /// <summary>Opens the book, and keeps Hangfire's workers running for the length of <paramref name="work"/>.</summary>
    public static async Task<T> WithWorkersAsync<T>(Func<IServiceProvider, Task<T>> work, CancellationToken cancellation)
    {
        await using var address = await BookAddress.FindAsync(Settings.Load(), cancellation);
        using var host = Hosting.Worker(address).Build();
        await host.Services.Get<DatabaseSetup>().PrepareForCommandAsync(cancellation);
        return await host.WhileRunningAsync(() => work(host.Services));
    }

    /// <summary>Shows a run's progress until it ends.</summary>
    public static Task<Run> WaitAsync(IServiceProvider book, Run started, CancellationToken cancellation) => WaitAsync(
        $"run {started.Id}",
        started,
        run => run.Status == RunStatus.Running ? (run.ChunksDone, run.Chunks) : null,
        () => book.Get<RunLookup>().GetAsync(started.Id, cancellation),
        cancellation);

    /// <summary>Shows an analysis's progress until it ends, under a <paramref name="name"/> such as "study".</summary>
    public static Task<Analysis> WaitAsync(IServiceProvider book, string name, Analysis started, CancellationToken cancellation) => WaitAsync(
        $"{name} {started.Id}",
        started,
        analysis => analysis.Status == AnalysisStatus.Running ? (analysis.Progress.ChunksDone, analysis.Progress.Chunks) : null,
        async () => await book.Get<IAnalysisStore>().FindAsync(started.Id, cancellation)
            ?? throw new NotFoundException($"There is no {name} {started.Id}."),
        cancellation);

    private static async Task<T> WaitAsync<T>(
        string name, T work, Func<T, (int Done, int Chunks)?> progressIfRunning, Func<Task<T>> readAgain, CancellationToken cancellation)
    {
        var chunksShown = 0;
        while (progressIfRunning(work) is var (done, chunks))
        {
            if (done > chunksShown && chunks > 1)
                await Console.Error.WriteLineAsync($"{name}: {done} of {chunks} chunks");
            chunksShown = done;
            await Task.Delay(100, cancellation);
            work = await readAgain();
        }

        return work;
    }
}
