using Npgsql;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence;

/// <summary>What applying a catalog added. It has no position where it added nothing, and a count of remarks only where it added some.</summary>
public sealed record CatalogApplied(
    long? Position, IReadOnlyList<string> BasesAdded, IReadOnlyList<string> ProductsAdded, int EntriesAdded, int? RemarksAdded, IReadOnlyList<string> Warnings);

/// <summary>The catalog, which is the sum of its journal entries. Those never change, so each is read once.</summary>
public sealed class CatalogStore(Database database)
{
    private readonly Lock _gate = new();
    private ProductCatalog _latest = ProductCatalog.Empty;

    /// <summary>The catalog as this process last saw it.</summary>
    internal ProductCatalog LastSeen => Volatile.Read(ref _latest);

    public async Task<ProductCatalog> CurrentAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await RefreshAsync(connection, cancellation);
    }

    public async Task<ProductCatalog> AsOfAsync(long position, CancellationToken cancellation) => (await CurrentAsync(cancellation)).AsOf(position);

    public async Task<CatalogApplied> ApplyAsync(ReadOnlyMemory<byte> json, TableFileReader? files, string actor, CancellationToken cancellation)
    {
        while (true)
        {
            // Reading table files can be slow, so it is done outside the lock, and again if the catalog moved meanwhile.
            var stored = await CurrentAsync(cancellation);
            var change = CatalogChange.Read(json, stored, files);
            if (change.IsEmpty)
                return new CatalogApplied(null, [], [], 0, null, change.Warnings);

            var (addition, body) = (change.Addition, JsonOutput.Write(change.Addition));
            await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
            if ((await RefreshAsync(journal.Connection, cancellation)).Position != stored.Position)
                continue;

            journal.Append(EntryTypes.CatalogExtended, actor, body);
            await journal.CommitAsync(cancellation);
            return new CatalogApplied(
                journal.Position,
                [.. addition.Bases.Select(basis => basis.Code)],
                [.. addition.Products.Select(product => product.Code).Where(code => !stored.Products.ContainsKey(code))],
                addition.Products.Sum(product => product.Pricing.Count + product.Valuation.Count),
                addition.Remarks?.Count,
                change.Warnings);
        }
    }

    internal async Task<ProductCatalog> CurrentAsync(JournalTransaction journal, CancellationToken cancellation) =>
        LastSeen is var seen && seen.Position == journal.CatalogPosition ? seen : await RefreshAsync(journal.Connection, cancellation);

    private async Task<ProductCatalog> RefreshAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var entries = await connection.QueryAsync(
            $"SELECT position, body FROM ledger.journal WHERE type = '{EntryTypes.CatalogExtended}' AND position > $1 ORDER BY position",
            [LastSeen.Position],
            row => (Position: row.GetInt64(0), Addition: JsonOutput.Read<CatalogAddition>(row.GetString(1))),
            cancellation);
        if (entries.Count > 0)
            await database.History.FollowAsync(connection, cancellation);
        lock (_gate)
        {
            foreach (var entry in entries.Where(entry => entry.Position > _latest.Position))
                Volatile.Write(ref _latest, _latest.With(entry.Position, entry.Addition));
            return _latest;
        }
    }
}
