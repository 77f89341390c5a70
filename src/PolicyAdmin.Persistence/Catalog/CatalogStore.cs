using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Catalog;

/// <summary>The catalog, which is the sum of its journal entries. Those never change, so each is read once.</summary>
public sealed class CatalogStore(Database database) : ICatalogStore
{
    private readonly Lock _gate = new();
    private ProductCatalog _latest = ProductCatalog.Empty;

    public ProductCatalog LastSeen => Volatile.Read(ref _latest);

    public async Task<ProductCatalog> CurrentAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await RefreshAsync(connection, cancellation);
    }

    public async Task<ProductCatalog> AsOfAsync(long position, CancellationToken cancellation) => (await CurrentAsync(cancellation)).AsOf(position);

    public async Task<long?> TryAddAsync(CatalogAddition addition, ProductCatalog expected, string actor, CancellationToken cancellation)
    {
        var body = JsonOutput.Write(addition);
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if ((await RefreshAsync(journal.Connection, cancellation)).Position != expected.Position)
            return null;

        journal.Append(EntryTypes.CatalogExtended, actor, body);
        await journal.CommitAsync(cancellation);
        return journal.Position;
    }

    internal async Task<ProductCatalog> CurrentAsync(JournalTransaction journal, CancellationToken cancellation) =>
        LastSeen is var seen && seen.Position == journal.CatalogPosition ? seen : await RefreshAsync(journal.Connection, cancellation);

    private async Task<ProductCatalog> RefreshAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var entries = await connection.QueryAsync(
            $"SELECT position, body FROM ledger.journal WHERE type = '{EntryTypes.CatalogExtended}' AND position > $1 ORDER BY position",
            [LastSeen.Position],
            (Row row) => (row.Position, Addition: JsonOutput.Read<CatalogAddition>(row.Body)),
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

    private sealed record Row(long Position, string Body);
}
