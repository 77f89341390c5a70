using Npgsql;

namespace PolicyAdmin.Persistence;

/// <summary>Plain SQL with positional parameters, for the bulk paths and for what runs under the journal's lock.</summary>
internal static class Sql
{
    public static async Task<List<T>> QueryAsync<T>(this NpgsqlConnection connection, string sql, object?[] parameters, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using var command = connection.Command(sql, parameters);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var rows = new List<T>();
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));
        return rows;
    }

    public static async Task<int> ExecuteAsync(this NpgsqlConnection connection, string sql, object?[] parameters, CancellationToken cancellation)
    {
        await using var command = connection.Command(sql, parameters);
        return await command.ExecuteNonQueryAsync(cancellation);
    }

    public static async Task<bool> ExistsAsync(this NpgsqlConnection connection, string query, object?[] parameters, CancellationToken cancellation) =>
        (await connection.QueryAsync($"SELECT EXISTS ({query})", parameters, row => row.GetBoolean(0), cancellation))[0];

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, object?[] parameters)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in parameters)
            command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }

    public static T? GetOrNull<T>(this NpgsqlDataReader reader, int ordinal) => reader.IsDBNull(ordinal) ? default : reader.GetFieldValue<T>(ordinal);
}
