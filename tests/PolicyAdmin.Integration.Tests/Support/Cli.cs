using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>Runs the built program as a user would, with a home folder of its own and none of the machine's settings.</summary>
/// <param name="postgres">A connection string; without one the program uses a private cluster in <see cref="Home"/>.</param>
/// <param name="rabbitMq">An amqp URL; without one the program uses the in-memory transport.</param>
internal sealed class Cli(string? postgres = null, string? rabbitMq = null) : IDisposable
{
    private static readonly string[] SettingPrefixes = ["ConnectionStrings__", "Valuation__", "Intake__", "ASPNETCORE_", "OTEL_"];

    /// <summary>POLICYADMIN_HOME, and the folder that commands run in.</summary>
    public TempFolder Home { get; } = new();

    /// <summary>Environment variables for the commands that follow; null unsets one.</summary>
    public Dictionary<string, string?> Settings { get; } = new() { ["ConnectionStrings__Postgres"] = postgres, ["ConnectionStrings__RabbitMq"] = rabbitMq };

    public Task<CliResult> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    /// <summary>Runs a command with <c>--json</c>, requires exit code 0, and gives what it printed.</summary>
    public async Task<JsonNode> JsonAsync(params string[] arguments) => (await RunAsync([.. arguments, "--json"])).Succeeded().Json;

    /// <summary>Runs a command with <paramref name="input"/> on its standard input.</summary>
    public async Task<CliResult> PipeAsync(string input, params string[] arguments)
    {
        var start = StartInfo(arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await Task.WhenAll(FeedAsync(process, input), process.WaitForExitAsync()).WaitAsync(Eventually.Deadline);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"policyadmin {string.Join(' ', arguments)} did not end:\n{await error}");
        }

        return new CliResult(process.ExitCode, await output, await error);
    }

    public ProcessStartInfo StartInfo(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "policyadmin.dll"), .. arguments]) { WorkingDirectory = Home.Path };
        foreach (var name in start.Environment.Keys.Where(name => SettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))).ToList())
            start.Environment.Remove(name);
        start.Environment["POLICYADMIN_HOME"] = Home.Path;
        foreach (var (name, value) in Settings.Where(setting => setting.Value is not null))
            start.Environment[name] = value;
        return start;
    }

    public void Dispose() => Home.Dispose();

    private static async Task FeedAsync(Process process, string input)
    {
        try
        {
            await using var pipe = process.StandardInput.BaseStream;
            await pipe.WriteAsync(Encoding.UTF8.GetBytes(input));
        }
        catch (IOException)
        {
            // A command may end without reading all of its input; its exit code tells the test.
        }
    }
}

internal sealed record CliResult(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>Fails the test, with all that the command printed, unless its exit code is 0.</summary>
    public CliResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Output}\n{Error}");
        return this;
    }
}
