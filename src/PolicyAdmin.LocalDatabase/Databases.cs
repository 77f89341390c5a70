using Npgsql;

namespace PolicyAdmin.LocalDatabase;

internal static class Databases
{
    /// <param name="server">The connection string of any database on the server.</param>
    /// <param name="name">The database that should exist.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public static async Task CreateIfAbsentAsync(string server, string name, CancellationToken cancellation)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(server) { Pooling = false, CommandTimeout = 300 };
            await using var connection = new NpgsqlConnection(settings.ConnectionString);
            await connection.OpenAsync(cancellation);
            await using var ask = new NpgsqlCommand(
                "select format('create database %I', $1) where not exists (select from pg_database where datname = $1)", connection);
            ask.Parameters.Add(new NpgsqlParameter<string> { TypedValue = name });
            if (await ask.ExecuteScalarAsync(cancellation) is not string statement)
                return;

            await using var create = new NpgsqlCommand(statement, connection);
            await create.ExecuteNonQueryAsync(cancellation);
        }
        catch (NpgsqlException error)
        {
            throw new LocalDatabaseException($"the database {name} could not be created: {error.Message}", error);
        }
    }
}
