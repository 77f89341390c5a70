using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>Finds the servers' programs: in the folder that POLICYADMIN_TEST_PROGRAMS names, or else where the system's packages put them.</summary>
internal static class TestPrograms
{
    // The rabbitmq-server on Debian's PATH is a wrapper that insists on the system's account and folders.
    private static readonly string[] RabbitMqFolders =
    [
        "/usr/lib/rabbitmq/bin", "/opt/homebrew/opt/rabbitmq/sbin", "/usr/local/opt/rabbitmq/sbin", "/home/linuxbrew/.linuxbrew/opt/rabbitmq/sbin",
    ];

    public static string? Folder { get; } = Environment.GetEnvironmentVariable("POLICYADMIN_TEST_PROGRAMS") is { Length: > 0 } folder ? folder : null;

    public static Task<string> PostgresFolderAsync() =>
        Folder is null ? PostgresBinaries.FindAsync(version: null) : PostgresBinaries.ChooseAsync([Path.Combine(Folder, "bin")], version: null);

    public static string RabbitMq(string program) =>
        Find(program, Folder is null ? RabbitMqFolders : [Path.Combine(Folder, "lib", "rabbitmq", "sbin"), Path.Combine(Folder, "sbin")]);

    /// <summary>A server that Debian keeps off an ordinary user's PATH.</summary>
    public static string System(string program) =>
        Find(program, [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin", "/usr/local/sbin"]);

    private static string Find(string program, string[] folders) => folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException($"{program} is in none of {string.Join(", ", folders)}; scripts/test installs it.");
}
