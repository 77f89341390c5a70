using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Manual;

/// <summary>
/// Someone who types the manual's commands into Bash, beside a copy of the samples. Their real book is named in every
/// place that the program reads: the environment, and a settings file in the current folder and in the home folder.
/// </summary>
internal sealed partial class Reader : IAsyncDisposable
{
    private const string AddressInManual = "http://127.0.0.1:5090";

    private readonly Cli _realSettings;
    private readonly TempFolder _userFolder = new();
    private readonly string _address = $"http://127.0.0.1:{Ports.Next()}";
    private ChildProcess? _serviceTerminal;

    public Reader(RealBook realBook)
    {
        _realSettings = new Cli(realBook.Postgres, realBook.RabbitMq);
        _realSettings.Home.Write("appsettings.json", realBook.SettingsFile);
        _userFolder.Write("appsettings.json", realBook.SettingsFile);
        CopySamples();
        InstallProgram();
    }

    public static string ScratchDefinition =>
        Assert.Single(ManualPage.Read("docs/command-line.md").Section("A scratch book").Blocks).Text;

    /// <summary>The names of the files and folders in the reader's own POLICYADMIN_HOME.</summary>
    public IEnumerable<string?> RealHomeContents => Directory.GetFileSystemEntries(_realSettings.Home.Path).Select(Path.GetFileName);

    private string ServiceIdFile => _userFolder["service.pid"];

    /// <summary>The full path of a file in the folder where the commands run.</summary>
    public string this[string name] => _userFolder[name];

    /// <summary>Fails unless each line that the page shows is in the output. Borders and spacing may differ.</summary>
    public static void AssertShows(string output, CodeBlock shown)
    {
        var printed = Spacing().Replace(output, " ");
        foreach (var line in shown.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var expected = Spacing().Replace(line, " ");
            Assert.True(printed.Contains(expected, StringComparison.Ordinal), $"The manual shows\n{line}\nbut the output is\n{output}");
        }
    }

    /// <summary>Runs each <c>sh</c> block, and compares each <c>text</c> block with the output of the commands before it.</summary>
    public async Task FollowAsync(ManualPage page)
    {
        var output = "";
        foreach (var block in page.Blocks)
        {
            if (block.Language == "text")
                AssertShows(output, block);
            else if (block.Language == "sh" && block.Text.Contains("scratch serve", StringComparison.Ordinal))
                await ServeAsync(block.Text);
            else if (block.Language == "sh")
                output = await TypeAsync(block.Text);
        }
    }

    /// <summary>Runs commands, requires that all of them succeed, and gives what they printed.</summary>
    public async Task<string> TypeAsync(string commands)
    {
        await using var terminal = OpenTerminal(commands);
        var exitCode = await terminal.WaitForExitAsync();
        Assert.True(exitCode == 0, $"Exit code {exitCode} from\n{commands}\n{terminal.Log}");
        return terminal.Log;
    }

    /// <summary>Runs commands that end by starting the service, and waits until it is ready.</summary>
    public async Task ServeAsync(string commands)
    {
        _serviceTerminal = OpenTerminal(commands);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await _serviceTerminal.WaitUntilAsync(
            async () =>
            {
                if (!_serviceTerminal.Log.Contains($"Listening on {_address}", StringComparison.Ordinal))
                    return false;
                using var answer = await client.GetAsync($"{_address}/health/ready");
                return answer.IsSuccessStatusCode;
            },
            "the scratch service is ready");
    }

    public async ValueTask DisposeAsync()
    {
        if (_serviceTerminal is not null)
            await StopServiceAsync(_serviceTerminal);
        _realSettings.Dispose();
        _userFolder.Dispose();
    }

    // Killing the service would leave the server of its scratch book running.
    private async Task StopServiceAsync(ChildProcess terminal)
    {
        if (!terminal.HasExited && File.Exists(ServiceIdFile))
        {
            var serviceId = int.Parse(await File.ReadAllTextAsync(ServiceIdFile), CultureInfo.InvariantCulture);
            await ChildProcess.SignalAsync(serviceId, "TERM");
            await terminal.WaitForExitAsync();
        }

        await terminal.DisposeAsync();
    }

    private ChildProcess OpenTerminal(string commands)
    {
        var script = ScratchDefinition + commands.Replace(AddressInManual, _address, StringComparison.Ordinal);
        var start = new ProcessStartInfo("bash", ["-e", "-c", script]) { WorkingDirectory = _userFolder.Path };
        start.Environment.Clear();
        foreach (var (name, value) in _realSettings.StartInfo([]).Environment)
            start.Environment[name] = value;

        // The manual deletes a folder under ~, so that must not be the folder of whoever runs the tests.
        start.Environment["HOME"] = _userFolder.Path;
        start.Environment["PATH"] = $"{_userFolder["scripts"]}{Path.PathSeparator}{start.Environment["PATH"]}";
        start.Environment["no_proxy"] = "127.0.0.1";
        return new ChildProcess(start);
    }

    private void CopySamples()
    {
        foreach (var file in Directory.GetFiles(Snapshot.PathOf("samples"), "*", SearchOption.AllDirectories))
        {
            var copy = _userFolder[Path.GetRelativePath(Snapshot.PathOf(""), file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    private void InstallProgram()
    {
        Directory.CreateDirectory(_userFolder["scripts"]);
        var program = _userFolder.Write("scripts/policyadmin", $"""
            #!/bin/sh
            case " $* " in *" serve "*) echo $$ > '{ServiceIdFile}' ;; esac
            exec dotnet '{Path.Combine(AppContext.BaseDirectory, "policyadmin.dll")}' "$@"
            """);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    [GeneratedRegex("[ │|]+")]
    private static partial Regex Spacing();
}
