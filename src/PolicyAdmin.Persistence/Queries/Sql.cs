using Npgsql;

namespace PolicyAdmin.Persistence.Queries;

/// <summary>
/// Plain SQL with positional parameters, for what runs under the journal's lock or on a pool of its own, and for what
/// cannot wait most of a second for EF Core to start. <see cref="RowReader{T}"/> reads its rows.
/// </summary>
internal static class Sql
{
    public static Task<List<T>> QueryAsync<T>(
        this NpgsqlConnection connection, string sql, object?[] parameters, CancellationToken cancellation) =>
        connection.QueryAsync(sql, parameters, (T row) => row, cancellation);

    /// <summary>Converts each row as it comes, so that a long result is not in memory twice.</summary>
    public static async Task<List<T>> QueryAsync<TRow, T>(
        this NpgsqlConnection connection, string sql, object?[] parameters, Func<TRow, T> convert, CancellationToken cancellation)
    {
        await using var command = connection.Command(sql, parameters);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var rows = new List<T>();
        for (Func<TRow>? read = null; await reader.ReadAsync(cancellation);)
        {
            read ??= RowReader<TRow>.For(reader);
            rows.Add(convert(read()));
        }

        return rows;
    }

    /// <summary>For a query that always gives one value.</summary>
    public static async Task<T> ScalarAsync<T>(
        this NpgsqlConnection connection, string sql, object?[] parameters, CancellationToken cancellation) =>
        (await connection.QueryAsync<T>(sql, parameters, cancellation))[0];

    public static Task<bool> ExistsAsync(this NpgsqlConnection connection, string query, object?[] parameters, CancellationToken cancellation) =>
        connection.ScalarAsync<bool>($"SELECT EXISTS ({query})", parameters, cancellation);

    public static async Task<int> ExecuteAsync(this NpgsqlConnection connection, string sql, object?[] parameters, CancellationToken cancellation)
    {
        await using var command = connection.Command(sql, parameters);
        return await command.ExecuteNonQueryAsync(cancellation);
    }

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, object?[] parameters)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in parameters)
            command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return command;
    }
}
