using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Each cell's factors, computed by the first worker that needs them and then used by all, in every later run.</summary>
public sealed class StoredSchedules(Database database) : IScheduleSource
{
    private const string Columns = """
        id, basis_code, cell, method, pays_continuously, net_premiums, terminal, terminal_per_premium, terminal_per_policy, warnings,
        (SELECT r.net_premiums FROM ledger.schedule_refunds r WHERE r.id = schedules.id AND r.method = schedules.method) AS refund_premiums
        """;

    private readonly BoundedCache<ScheduleKey, CellSchedule> _cache = new(CellSchedule.CacheBytes);

    public async Task<IReadOnlyList<CellSchedule>> GetAsync(IReadOnlyList<ScheduleRequest> requests, CancellationToken cancellation)
    {
        var cached = requests.Select(request => request.Methods.Items.IsEmpty ? CellSchedule.None : _cache.Find(request.Key)).ToList();
        var missing = requests.Where((_, index) => cached[index] is null).DistinctBy(request => request.Key).ToList();
        var fetched = missing.Count == 0 ? [] : await FetchAsync(missing, cancellation);
        foreach (var (key, schedule) in fetched)
            _cache.Add(key, schedule, schedule.Bytes);
        return [.. cached.Select((schedule, index) => schedule ?? fetched[requests[index].Key])];
    }

    /// <summary>The factors that these policies were valued with, in their order.</summary>
    internal async Task<IReadOnlyList<CellSchedule>> UsedByAsync(IReadOnlyList<ValuedPolicy> policies, CancellationToken cancellation)
    {
        int[] ids = [.. policies.Select(policy => policy.ScheduleId).Distinct()];
        var found = await database.QueryAsync<Row>($"SELECT {Columns} FROM ledger.schedules WHERE id = ANY($1)", [ids], cancellation);
        var rows = found.ToLookup(row => row.Id);
        return [.. policies.Select(policy => Assemble(rows[policy.ScheduleId], policy.Methods.WithSchedules)
            ?? throw new InvalidDataException($"The schedule of policy {policy.PolicyNumber} is missing. Run `policyadmin audit verify`."))];
    }

    private static (string Basis, string Cell) Place(ScheduleRequest request) => (request.Basis.Code, request.Cell.Key);

    private static async Task<Dictionary<(string Basis, string Cell), List<Row>>> FindAsync(NpgsqlConnection connection, IEnumerable<ScheduleRequest> requests, CancellationToken cancellation)
    {
        var found = requests.Select(Place).Distinct().ToDictionary(place => place, _ => new List<Row>());
        var rows = await connection.QueryAsync<Row>(
            $"""
            SELECT found.* FROM unnest($1, $2) AS wanted (its_basis, its_cell),
            LATERAL (SELECT {Columns} FROM ledger.schedules WHERE cell = its_cell AND basis_code = its_basis AND engine_version = $3 OFFSET 0) found
            """,
            [found.Keys.Select(place => place.Basis).ToArray(), found.Keys.Select(place => place.Cell).ToArray(), Run.CurrentEngineVersion],
            cancellation);
        foreach (var row in rows)
            found[(row.BasisCode, row.Cell)].Add(row);
        return found;
    }

    /// <summary>Null unless the rows hold every method asked for.</summary>
    private static CellSchedule? Assemble(IEnumerable<Row> rows, MethodList methods)
    {
        if (methods.Items.IsEmpty)
            return CellSchedule.None;

        var chosen = methods.Items.Select(method => rows.FirstOrDefault(row => row.Factors.Method == method)).OfType<Row>().ToList();
        return chosen.Count < methods.Items.Length ? null : new CellSchedule(chosen[0].Id, [.. chosen.Select(row => row.Factors)], [.. chosen.SelectMany(row => row.Warnings).Distinct()]);
    }

    private async Task<Dictionary<ScheduleKey, CellSchedule>> FetchAsync(List<ScheduleRequest> requests, CancellationToken cancellation)
    {
        Dictionary<(string, string), List<Row>> stored;
        await using (var connection = await database.OpenAsync(cancellation))
        {
            stored = await FindAsync(connection, requests, cancellation);
            await database.History.FollowAsync(connection, cancellation);
        }

        var schedules = requests.ToDictionary(request => request.Key, request => Assemble(stored[Place(request)], request.Methods) ?? CellSchedule.Compute(request));
        if (requests.FindAll(request => schedules[request.Key] is { Id: 0, Refusal: null }) is [_, ..] computed)
            await StoreAsync(computed, schedules, cancellation);
        return schedules;
    }

    private async Task StoreAsync(List<ScheduleRequest> computed, Dictionary<ScheduleKey, CellSchedule> schedules, CancellationToken cancellation)
    {
        // Another worker may have stored some meanwhile, and then its factors are the ones that count.
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        var stored = await FindAsync(journal.Connection, computed, cancellation);
        var lastId = await journal.Connection.ScalarAsync<int>("SELECT coalesce(max(id), 0) FROM ledger.schedules", [], cancellation);
        var added = new List<Row>();
        foreach (var request in computed)
        {
            var (rows, schedule) = (stored[Place(request)], schedules[request.Key]);
            var id = rows.Count > 0 ? rows[0].Id : checked(++lastId);
            foreach (var factors in schedule.Methods.Where(factors => !rows.Exists(row => row.Factors.Method == factors.Method)))
            {
                rows.Add(new Row(id, request.Basis.Code, request.Cell.Key, factors, [.. schedule.Warnings]));
                added.Add(rows[^1]);
            }

            schedules[request.Key] = Assemble(rows, request.Methods) ?? throw new InvalidOperationException("A computed schedule lacks a method.");
        }

        if (added.Count == 0)
            return;

        journal.Append(EntryTypes.SchedulesStored, RunWriter.Worker, JsonOutput.Write(new { Schedules = added.Count }));
        foreach (var (id, basis, cell, factors, warnings) in added)
        {
            journal.Attach(ChainedTable.Schedules).Int32(id).Text(Run.CurrentEngineVersion).Text(basis).Text(cell).Text(factors.Method.JsonName()).Bool(factors.PaysContinuously)
                .Array(factors.NetPremiums).Array(factors.Terminal).Array(factors.TerminalPerPremium).Array(factors.TerminalPerPolicy).Array(warnings);
        }

        foreach (var row in added.Where(row => row.Factors.RefundPremiums is not null))
            journal.Attach(ChainedTable.ScheduleRefunds).Int32(row.Id).Text(row.Factors.Method.JsonName()).Array(row.Factors.RefundPremiums);
        await journal.CommitAsync(cancellation);
    }

    private sealed record Row(int Id, string BasisCode, string Cell, MethodFactors Factors, string[] Warnings);
}
