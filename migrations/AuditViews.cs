namespace PolicyAdmin.Migrations;

/// <summary>
/// The views of the schema <c>audit</c> as they stand today, which verification also compares with the database's.
/// Before you change one that a released migration makes, give that migration a copy of its old text, as in <see cref="FirstViews"/>.
/// </summary>
public static class AuditViews
{
    // One minor unit as a numeric of the currency's scale, so that amounts show all their decimals.
    internal const string Unit = "('{1,0.1,0.01,0.001,0.0001}'::numeric[])[p.decimals + 1]";

    private const string Events = """
        SELECT position, event_id, type, policy_number, recorded_at, actor, body::jsonb AS body
        FROM ledger.journal
        WHERE event_id IS NOT NULL
        """;

    private const string Journal = """
        SELECT position, type, event_id, policy_number, recorded_at, actor, body, hash
        FROM ledger.journal
        """;

    private const string Premiums = $"""
        SELECT p.policy_number, p.revision, p.product_code, p.basis_code, p.currency,
            p.sum_assured * {Unit} AS sum_assured,
            p.net_annual_premium * {Unit} AS net_annual_premium,
            p.gross_annual_premium * {Unit} AS gross_annual_premium,
            j.recorded_at,
            p.instalment * {Unit} AS instalment,
            p.charged_annual_premium * {Unit} AS charged_annual_premium,
            (p.charged_annual_premium - p.net_annual_premium) * {Unit} AS margin,
            p.issue_date, p.position
        FROM ledger.premiums p
        LEFT JOIN ledger.journal j ON j.position = p.position
        """;

    private const string Runs = """
        SELECT r.id AS run_id, r.valuation_date, coalesce(e.status, 'running') AS status, e.policies, e.result_hash, r.cut_off, r.engine_version,
            coalesce(r.id = max(r.id) FILTER (WHERE e.status = 'completed') OVER (PARTITION BY r.valuation_date), false) AS latest,
            r.trigger, started.actor, started.recorded_at AS started_at, ended.recorded_at AS ended_at, e.failure,
            (e.tally::jsonb #>> '{control,known}')::bigint AS known,
            (e.tally::jsonb #>> '{control,outOfForce}')::bigint AS out_of_force,
            (e.tally::jsonb #>> '{control,exceptions}')::bigint AS exceptions
        FROM ledger.runs r
        LEFT JOIN ledger.run_endings e ON e.run_id = r.id
        LEFT JOIN ledger.journal started ON started.position = r.position
        LEFT JOIN ledger.journal ended ON ended.position = e.position
        """;

    private const string RunNotes = """
        SELECT n.run_id, n.kind, n.policy_number, n.reason
        FROM ledger.run_notes n
        JOIN ledger.run_endings e ON e.run_id = n.run_id AND e.status = 'completed'
        """;

    // The range of numbers adds nothing to the join on the position, but lets a query for one policy read only its own blocks.
    private const string Results = """
        FROM ledger.runs r
        JOIN ledger.run_endings e ON e.run_id = r.id AND e.status = 'completed'
        JOIN ledger.run_blocks b ON b.run_id = r.id
        LEFT JOIN ledger.run_block_details d ON d.run_id = b.run_id AND d.last_policy = b.last_policy
        CROSS JOIN LATERAL (
            SELECT slot, u.premium_position, u.schedule_id, u.policy_year, u.calculated, split_part(b.method_lists[u.method_list], ',', slot) AS method,
                u.sum_assured, u.gross_premium, u.floor, u.cash_value
            FROM generate_series(1, cardinality(b.calculated) / cardinality(b.policy_years)) slot,
                unnest(b.premium_positions, b.schedule_ids, b.policy_years, b.method_list,
                    b.calculated[(slot - 1) * cardinality(b.policy_years) + 1 : slot * cardinality(b.policy_years)],
                    d.sums_assured, d.gross_premiums, d.floors, d.cash_values)
                    AS u (premium_position, schedule_id, policy_year, method_list, calculated, sum_assured, gross_premium, floor, cash_value)
            OFFSET 0) v
        JOIN ledger.premiums p ON p.position = v.premium_position AND v.method <> '' AND p.policy_number BETWEEN b.first_policy AND b.last_policy
        """;

    // The floors are the numbers of ReserveFloor, and null is zero.
    private const string Reserves = $"""
        SELECT r.id AS run_id, r.valuation_date, p.policy_number, v.method, v.slot = 1 AS held, v.policy_year::integer AS policy_year, p.currency,
            v.calculated * {Unit} AS calculated,
            CASE v.floor WHEN 1 THEN greatest(v.calculated, v.cash_value) WHEN 2 THEN v.calculated ELSE greatest(v.calculated, 0) END * {Unit} AS reserve,
            p.product_code, p.revision,
            coalesce(v.sum_assured, p.sum_assured) * {Unit} AS sum_assured,
            v.calculated AS calculated_minor_units,
            CASE v.floor WHEN 1 THEN v.cash_value END * {Unit} AS cash_value
        {Results}
        """;

    // The steps of MethodFactors and Money.Round, in the same order and in the same doubles. round() would take halves to the even side.
    private const string ReserveSchedules = $"""
        SELECT r.id AS run_id, p.policy_number, v.method, y.policy_year::integer AS policy_year,
            (trunc(x.premium) + trunc(2 * (x.premium - trunc(x.premium))))::bigint * {Unit} AS net_premium,
            (trunc(x.reserve) + trunc(2 * (x.reserve - trunc(x.reserve))))::bigint * {Unit} AS terminal_reserve,
            p.currency, s.basis_code
        {Results}
        JOIN ledger.schedules s ON s.id = v.schedule_id AND s.method = v.method
        LEFT JOIN ledger.schedule_refunds f ON f.id = s.id AND f.method = s.method
        CROSS JOIN LATERAL unnest(s.net_premiums, f.net_premiums, s.terminal[2:], s.terminal_per_premium[2:], s.terminal_per_policy[2:])
            WITH ORDINALITY AS y (net_premium, refund_premium, terminal, per_premium, per_policy, policy_year)
        CROSS JOIN LATERAL (
            SELECT coalesce(v.sum_assured, p.sum_assured)::float8 AS sum_assured,
                coalesce(v.gross_premium, p.charged_annual_premium, p.gross_annual_premium)::float8 AS premium) g
        CROSS JOIN LATERAL (
            SELECT y.net_premium * CASE v.method WHEN 'grossPremium' THEN g.premium ELSE g.sum_assured END + coalesce(y.refund_premium * g.premium, 0) AS premium,
                y.terminal * g.sum_assured + coalesce(y.per_premium * g.premium, 0) + coalesce(y.per_policy * 10::float8 ^ p.decimals::float8, 0) AS reserve) x
        """;

    public static IReadOnlyDictionary<string, string> Current { get; } = new Dictionary<string, string>
    {
        ["events"] = Events,
        ["journal"] = Journal,
        ["premiums"] = Premiums,
        ["runs"] = Runs,
        ["run_notes"] = RunNotes,
        ["reserves"] = Reserves,
        ["reserve_schedules"] = ReserveSchedules,
    };
}
