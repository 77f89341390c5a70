using Npgsql;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>Reads a database as an auditor's tool would. Connections are not pooled, so a restart of the server breaks none.</summary>
internal static class Sql
{
    public static async Task<T> ScalarAsync<T>(string database, string query) => (T)Assert.Single(await RowsAsync(database, query))[0];

    public static async Task<List<object[]>> RowsAsync(string database, string query)
    {
        await using var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(query, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<object[]>();
        while (await reader.ReadAsync())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }
}
