namespace PolicyAdmin.Migrations;

/// <summary>The views as the first migration makes them. It is released, so those that have changed since keep their old text here.</summary>
internal static class FirstViews
{
    private const string Results = """
        FROM ledger.runs r
        JOIN ledger.run_endings e ON e.run_id = r.id AND e.status = 'completed'
        JOIN ledger.run_blocks b ON b.run_id = r.id
        CROSS JOIN LATERAL (
            SELECT slot, u.premium_position, u.schedule_id, u.policy_year, u.calculated, split_part(b.method_lists[u.method_list], ',', slot) AS method
            FROM generate_series(1, cardinality(b.calculated) / cardinality(b.policy_years)) slot,
                unnest(b.premium_positions, b.schedule_ids, b.policy_years, b.method_list,
                    b.calculated[(slot - 1) * cardinality(b.policy_years) + 1 : slot * cardinality(b.policy_years)])
                    AS u (premium_position, schedule_id, policy_year, method_list, calculated)
            OFFSET 0) v
        JOIN ledger.premiums p ON p.position = v.premium_position AND v.method <> '' AND p.policy_number BETWEEN b.first_policy AND b.last_policy
        """;

    private const string Reserves = $"""
        SELECT r.id AS run_id, r.valuation_date, p.policy_number, v.method, v.slot = 1 AS held, v.policy_year::integer AS policy_year, p.currency,
            v.calculated * {AuditViews.Unit} AS calculated,
            greatest(v.calculated, 0) * {AuditViews.Unit} AS reserve,
            p.product_code, p.revision,
            p.sum_assured * {AuditViews.Unit} AS sum_assured,
            v.calculated AS calculated_minor_units
        {Results}
        """;

    private const string ReserveSchedules = $"""
        SELECT r.id AS run_id, p.policy_number, v.method, y.policy_year::integer AS policy_year,
            (trunc(x.premium) + trunc(2 * (x.premium - trunc(x.premium))))::bigint * {AuditViews.Unit} AS net_premium,
            (trunc(x.reserve) + trunc(2 * (x.reserve - trunc(x.reserve))))::bigint * {AuditViews.Unit} AS terminal_reserve,
            p.currency, s.basis_code
        {Results}
        JOIN ledger.schedules s ON s.id = v.schedule_id AND s.method = v.method
        CROSS JOIN LATERAL unnest(s.net_premiums, s.terminal[2:], s.terminal_per_premium[2:], s.terminal_per_policy[2:])
            WITH ORDINALITY AS y (net_premium, terminal, per_premium, per_policy, policy_year)
        CROSS JOIN LATERAL (SELECT coalesce(p.charged_annual_premium, p.gross_annual_premium)::float8 AS premium) g
        CROSS JOIN LATERAL (
            SELECT y.net_premium * CASE WHEN y.per_premium IS NULL THEN p.sum_assured::float8 ELSE g.premium END AS premium,
                y.terminal * p.sum_assured::float8 + coalesce(y.per_premium * g.premium, 0) + coalesce(y.per_policy * 10::float8 ^ p.decimals::float8, 0) AS reserve) x
        """;

    public static IReadOnlyDictionary<string, string> All { get; } = new Dictionary<string, string>(AuditViews.Current)
    {
        ["reserves"] = Reserves,
        ["reserve_schedules"] = ReserveSchedules,
    };
}
