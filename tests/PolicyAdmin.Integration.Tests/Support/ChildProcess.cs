using System.Collections.Concurrent;
using System.Diagnostics;
using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A long-running process whose output is kept. Disposing kills it and its children.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _lines = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard output and standard error so far.</summary>
    public string Log => string.Join('\n', _lines);

    /// <summary>Sends a signal by its name: TERM, INT, KILL, STOP or CONT.</summary>
    public static async Task SignalAsync(int processId, string signal) =>
        Assert.True((await Tool.RunAsync(["sh", "-c", $"kill -s {signal} {processId}"])).Succeeded, $"Process {processId} did not take SIG{signal}.");

    /// <summary>Waits for a condition, and fails with the log if the process ends or the time runs out first.</summary>
    public Task WaitUntilAsync(Func<Task<bool>> condition, string what) => Eventually.TrueAsync(
        async () => HasExited ? throw new InvalidOperationException($"Exit code {await WaitForExitAsync()} while waiting until {what}:\n{Log}") : await condition(),
        what,
        () => Log);

    public async Task<int> WaitForExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return _process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await WaitForExitAsync();
        _process.Dispose();
    }
}
