using System.ComponentModel;
using System.Diagnostics;

namespace PolicyAdmin.LocalDatabase;

/// <summary>Runs another program to its end. None is ever cancelled, since half a start or stop would leave a server that nobody owns.</summary>
internal static class Tool
{
    public static async Task<ToolResult> RunAsync(IReadOnlyList<string> command, string? dataFolder = null)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = dataFolder ?? Path.GetPathRoot(AppContext.BaseDirectory),
        };
        // The user's PGPORT and the like are meant for some other server.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";
        // pg_ctl hands its arguments to a shell, so a path with quotes or $ in it can only go this way.
        if (dataFolder is not null)
            start.Environment["PGDATA"] = dataFolder;

        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new ToolResult(process.ExitCode == 0, texts[0].Trim(), texts[1].Trim());
        }
        catch (Win32Exception error)
        {
            return new ToolResult(false, "", error.Message);
        }
    }
}

internal sealed record ToolResult(bool Succeeded, string Output, string Error)
{
    public string OrThrow(string failure) => Succeeded ? Output : throw new LocalDatabaseException($"{failure}: {Error}");
}
