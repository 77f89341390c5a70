using Npgsql;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Integration.Tests.Persistence.Queries;

public sealed class QueryTests(Servers servers)
{
    private enum Payment
    {
        InAdvance,
        InArrears,
    }

    [Fact]
    public async Task Plain_SQL_fills_a_record_by_name_whatever_the_order_of_the_columns()
    {
        await using var database = new Database(await servers.NewDatabaseAsync());

        var first = await database.QueryAsync<Row>(
            "SELECT 'A' AS policy_number, NULL AS remark, 'inArrears' AS payment, 10 AS term_years", [], default);
        var second = await database.QueryAsync<Row>(
            "SELECT NULL::int AS term_years, 0 AS other, 'inAdvance' AS payment, 'late' AS remark, 'B' AS policy_number", [], default);

        Assert.Equal([new Row("A", null, new Terms(Payment.InArrears, 10))], first);
        Assert.Equal([new Row("B", "late", new Terms(Payment.InAdvance, null))], second);
    }

    [Fact]
    public async Task A_missing_column_or_an_unexpected_null_is_an_error()
    {
        const string Others = "NULL AS remark, 'inAdvance' AS payment, 10 AS term_years";
        await using var database = new Database(await servers.NewDatabaseAsync());

        await Assert.ThrowsAsync<IndexOutOfRangeException>(() => database.QueryAsync<Row>($"SELECT {Others}", [], default));
        await Assert.ThrowsAsync<InvalidCastException>(
            () => database.QueryAsync<Row>($"SELECT NULL AS policy_number, {Others}", [], default));
    }

    [Fact]
    public async Task Through_EF_Core_a_lost_connection_is_an_outage_and_a_bad_value_is_not()
    {
        await using var database = new Database(await servers.NewDatabaseAsync());

        var badValue = await Assert.ThrowsAsync<PostgresException>(() => database.ListAsync<int>($"SELECT 1 / 0", default));
        var lost = await Record.ExceptionAsync(() => database.ListAsync<bool>($"SELECT pg_terminate_backend(pg_backend_pid())", default));

        Assert.Null(Database.OutageOf(badValue));
        Assert.NotNull(Database.OutageOf(lost));
    }

    private sealed record Terms(Payment Payment, int? TermYears);

    private sealed record Row(string PolicyNumber, string? Remark, Terms Terms);
}
