namespace PolicyAdmin.Persistence.Journal;

/// <summary>A table of history, and the columns of it that the chain covers. The order of tables and of columns is part of the chain's format.</summary>
internal sealed class ChainedTable(string name, string columns)
{
    public static readonly ChainedTable Journal = new("journal", "position, type, event_id, policy_number, recorded_at, actor, body");

    public static readonly ChainedTable Premiums = new(
        "premiums",
        "position, policy_number, revision, product_code, basis_code, currency, decimals, issue_date, cell, sum_assured, "
        + "net_annual_premium, gross_annual_premium, instalment, charged_annual_premium");

    public static readonly ChainedTable Schedules = new(
        "schedules",
        "position, ordinal, id, engine_version, basis_code, cell, method, pays_continuously, net_premiums, terminal, terminal_per_premium, terminal_per_policy, warnings");

    public static readonly ChainedTable Runs = new("runs", "position, id, valuation_date, cut_off, engine_version, trigger, boundaries");

    public static readonly ChainedTable RunChunks = new("run_chunks", "position, run_id, chunk, tally");

    public static readonly ChainedTable RunBlocks = new(
        "run_blocks", "position, ordinal, run_id, first_policy, last_policy, method_lists, premium_positions, schedule_ids, policy_years, method_list, calculated");

    public static readonly ChainedTable RunNotes = new("run_notes", "position, ordinal, run_id, kind, policy_number, reason");

    public static readonly ChainedTable RunEndings = new("run_endings", "position, run_id, status, policies, result_hash, tally, failure");

    public static readonly ChainedTable ScheduleRefunds = new("schedule_refunds", "position, ordinal, id, method, net_premiums");

    public static readonly ChainedTable RunBlockDetails = new(
        "run_block_details", "position, ordinal, run_id, last_policy, sums_assured, gross_premiums, states, floors, cash_values");

    public static readonly ChainedTable RunCashFlows = new("run_cash_flows", "position, ordinal, run_id, product_code, policies, months");

    /// <summary>The tables whose rows hang on a journal entry, in the order that they are hashed.</summary>
    public static readonly IReadOnlyList<ChainedTable> Attached =
        [Premiums, Schedules, Runs, RunChunks, RunBlocks, RunNotes, RunEndings, ScheduleRefunds, RunBlockDetails, RunCashFlows];

    public string Name => name;

    public string Columns => columns;

    public int ColumnCount { get; } = columns.Split(',').Length;

    /// <summary>Whether one entry can have several rows here.</summary>
    public bool HasOrdinal { get; } = columns.StartsWith("position, ordinal", StringComparison.Ordinal);
}
