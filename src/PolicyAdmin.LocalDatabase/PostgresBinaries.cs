using System.Globalization;
using System.Text.RegularExpressions;

namespace PolicyAdmin.LocalDatabase;

/// <summary>Finds PostgreSQL's server programs, which most packages keep off the PATH.</summary>
internal static partial class PostgresBinaries
{
    private static readonly (string Parent, string Pattern)[] Installations =
    [
        ("/usr/lib/postgresql", "*"),
        ("/usr", "pgsql-*"),
        ("/opt/homebrew/opt", "postgresql*"),
        ("/usr/local/opt", "postgresql*"),
        ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
    ];

    /// <summary>The folder of the given major version, since no other can read its data; for a new cluster, that of the newest.</summary>
    public static Task<string> FindAsync(int? version) => ChooseAsync(Candidates(), version);

    public static async Task<string> ChooseAsync(IEnumerable<string> folders, int? version)
    {
        var found = new List<(string Folder, int Version)>();
        foreach (var folder in folders.Where(HoldsServer))
        {
            var answer = await Tool.RunAsync([Path.Combine(folder, "pg_ctl"), "--version"]);
            if (MajorVersion().Match(answer.Output) is { Success: true } major)
                found.Add((folder, int.Parse(major.Value, CultureInfo.InvariantCulture)));
        }

        var suitable = found.Where(each => version is null || each.Version == version).ToList();
        if (suitable.Count > 0)
            return suitable.MaxBy(each => each.Version).Folder;

        var problem = version is null
            ? "PostgreSQL's server programs were not found. Install them (apt-get install postgresql, or brew install postgresql@17)"
            : $"the private database was made by PostgreSQL {version}, whose programs were not found. "
                + $"Install them (apt-get install postgresql-{version}, or brew install postgresql@{version})";
        throw new LocalDatabaseException($"{problem}, put their folder on the PATH, or set ConnectionStrings__Postgres to a server of your own.");
    }

    private static IEnumerable<string> Candidates() =>
    [
        .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified),
        .. Installations.Where(each => Directory.Exists(each.Parent))
            .SelectMany(each => Directory.EnumerateDirectories(each.Parent, each.Pattern))
            .Select(folder => Path.Combine(folder, "bin")),
    ];

    // Client packages bring initdb and pg_ctl without the server.
    private static bool HoldsServer(string folder) => File.Exists(Path.Combine(folder, "postgres")) && File.Exists(Path.Combine(folder, "initdb"));

    [GeneratedRegex(@"\d+")]
    private static partial Regex MajorVersion();
}
