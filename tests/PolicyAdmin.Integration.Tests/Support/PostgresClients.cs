using Npgsql;
using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>psql, pg_dump and pg_restore.</summary>
internal static class PostgresClients
{
    public static async Task RunAsync(string database, string program, params string[] arguments)
    {
        var at = new NpgsqlConnectionStringBuilder(database);

        // The client programs lie beside the server itself, which the PATH may hold only a link to.
        var server = new FileInfo(Path.Combine(await TestPrograms.PostgresFolderAsync(), "postgres"));
        var folder = Path.GetDirectoryName((server.ResolveLinkTarget(returnFinalTarget: true) ?? server).FullName)!;
        var result = await Tool.RunAsync([Path.Combine(folder, program), $"--dbname=postgres://{at.Username}:{at.Password}@{at.Host}:{at.Port}/{at.Database}", .. arguments]);
        Assert.True(result.Succeeded, result.Error);
    }
}
