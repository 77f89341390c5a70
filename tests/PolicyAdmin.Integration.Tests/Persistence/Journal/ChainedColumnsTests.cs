using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Integration.Tests.Persistence.Journal;

/// <summary>
/// A column that the chain gains breaks every stored hash, and one that only the table gains can be altered unseen.
/// So never change a line of <see cref="Released"/>: put a new fact in a new chained table, and add a line for that.
/// </summary>
public sealed class ChainedColumnsTests(Servers servers)
{
    // As in release 0.1.0, in the order that they are hashed.
    private static readonly (string Table, string Columns)[] Released =
    [
        ("journal", "position, type, event_id, policy_number, recorded_at, actor, body"),
        ("premiums", "position, policy_number, revision, product_code, basis_code, currency, decimals, issue_date, cell, "
            + "sum_assured, net_annual_premium, gross_annual_premium, instalment, charged_annual_premium"),
        ("schedules", "position, ordinal, id, engine_version, basis_code, cell, method, pays_continuously, net_premiums, "
            + "terminal, terminal_per_premium, terminal_per_policy, warnings"),
        ("runs", "position, id, valuation_date, cut_off, engine_version, trigger, boundaries"),
        ("run_chunks", "position, run_id, chunk, tally"),
        ("run_blocks", "position, ordinal, run_id, first_policy, last_policy, method_lists, premium_positions, "
            + "schedule_ids, policy_years, method_list, calculated"),
        ("run_notes", "position, ordinal, run_id, kind, policy_number, reason"),
        ("run_endings", "position, run_id, status, policies, result_hash, tally, failure"),

        // Added after it.
        ("schedule_refunds", "position, ordinal, id, method, net_premiums"),
        ("run_block_details", "position, ordinal, run_id, last_policy, sums_assured, gross_premiums, states, floors, cash_values"),
        ("run_cash_flows", "position, ordinal, run_id, product_code, policies, months"),
    ];

    [Fact]
    public void The_chain_covers_the_released_columns_in_their_order()
    {
        var chained = ChainedTable.Attached.Prepend(ChainedTable.Journal);

        Assert.Equal(Released, chained.Select(table => (table.Name, table.Columns)));
    }

    [Fact]
    public async Task A_migrated_table_has_no_column_that_the_chain_does_not_cover()
    {
        await using var book = await servers.NewBookAsync();

        foreach (var (table, columns) in Released)
        {
            var stored = await book.LinesAsync($"""
                SELECT column_name FROM information_schema.columns
                WHERE table_schema = 'ledger' AND table_name = '{table}' ORDER BY ordinal_position
                """);

            // An entry's hash is the one column that cannot be hashed.
            var expected = table == "journal" ? $"{columns}, hash" : columns;
            Assert.Equal($"{table}: {expected}", $"{table}: {string.Join(", ", stored)}");
        }
    }
}
