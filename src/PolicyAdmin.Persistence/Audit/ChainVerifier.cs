using System.Data;
using System.Security.Cryptography;
using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Recomputes the chain from every stored row, and names each place where it does not hold.</summary>
/// <param name="database">The database to check.</param>
/// <param name="views">The query that each view of the schema <c>audit</c> must have, by name.</param>
public sealed class ChainVerifier(Database database, IReadOnlyDictionary<string, string> views) : IChain
{
    private const int MostBreaches = 100;
    private const string Head = "SELECT position, encode(hash, 'hex') AS hash, recorded_at FROM ledger.journal_head";

    private static readonly byte[] Origin = new byte[SHA256.HashSizeInBytes];

    public async Task<Digest> DigestAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await HeadAsync(connection, cancellation) ?? throw new InvalidDataException("The journal has lost its head. Run `policyadmin audit verify`.");
    }

    public async Task<Verification> VerifyAsync(Digest? digest, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);

        // Otherwise a function or operator planted in another schema could answer in place of PostgreSQL's own.
        await connection.ExecuteAsync("SET LOCAL search_path = pg_catalog", [], cancellation);
        var head = await HeadAsync(connection, cancellation);
        var breaches = new List<Breach>();
        var cursors = new List<RecordCursor>();
        try
        {
            foreach (var table in ChainedTable.Attached.Prepend(ChainedTable.Journal))
                cursors.Add(await RecordCursor.OpenAsync(table, connection, cancellation));

            var (entries, last) = await WalkAsync(cursors[0], cursors[1..], digest, breaches, cancellation);
            if (head is null)
                breaches.Add(new Breach(null, "the row of ledger.journal_head was removed or doubled"));
            else if ((head.Position, head.Hash) != (last.Position, last.Hash))
                breaches.Add(new Breach(Math.Max(head.Position, last.Position), $"the journal ends at position {last.Position} with {last.Hash}, but its head says {head.Position} with {head.Hash}"));
            if (digest?.Position > last.Position)
                breaches.Add(new Breach(digest.Position, $"the digest was taken here, but the journal ends at position {last.Position}: its tail was cut off"));

            breaches.AddRange(await SchemaCheck.RunAsync(connection, views, cancellation));
            return new Verification(entries, last, breaches);
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn)
        {
            return new Verification(0, head ?? new Digest(0, ""), [new Breach(null, $"a table of history was altered: {error.MessageText}")]);
        }
    }

    private static async Task<Digest?> HeadAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        await connection.QueryAsync<Digest>(Head, [], cancellation) is [var head] ? head : null;

    private static async Task<(long Entries, Digest Last)> WalkAsync(
        RecordCursor journal, List<RecordCursor> attached, Digest? digest, List<Breach> breaches, CancellationToken cancellation)
    {
        void Report(long position, string problem)
        {
            if (breaches.Count < MostBreaches)
                breaches.Add(new Breach(position, problem));
        }

        void CheckDigest(long position, byte[] hash)
        {
            if (digest?.Position == position && digest.Hash != Convert.ToHexStringLower(hash))
                Report(position, "the hash here is not the digest's: the chain was rebuilt at or before this place, or the digest is of another database");
        }

        async ValueTask SkipStraysAsync(RecordCursor cursor, long? before)
        {
            for (; cursor.Current?.Position is { } stray && !(stray >= before); await cursor.MoveAsync(cancellation))
                Report(stray, $"a row of ledger.{cursor.Table.Name} belongs to no journal entry");
        }

        using var sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (entries, last, previous) = (0L, 0L, Origin);
        CheckDigest(0, Origin);
        for (; journal.Current is { Position: var position } entry; await journal.MoveAsync(cancellation))
        {
            sha256.AppendData(previous);
            sha256.AppendData(entry.Bytes);
            var tables = "";
            foreach (var cursor in attached)
            {
                await SkipStraysAsync(cursor, position);
                if (cursor.Current?.Position == position)
                    tables += $", ledger.{cursor.Table.Name}";
                for (; cursor.Current is { } row && row.Position == position; await cursor.MoveAsync(cancellation))
                    sha256.AppendData(row.Bytes);
            }

            // Going on from the stored hash keeps one altered entry from condemning all that follow.
            var (computed, stored) = (sha256.GetHashAndReset(), entry.Hash);
            if (position > last + 1)
                Report(last + 1, position == last + 2 ? "the journal entry was removed" : $"the journal entries from here to {position - 1} were removed");
            else if (position <= last)
                Report(position, $"{entry.Description} was added at a position that is not the next");
            else if (!computed.AsSpan().SequenceEqual(stored))
                Report(position, $"{entry.Description} does not give its hash: a row of it was changed, added or removed (it has rows in ledger.journal{tables})");
            CheckDigest(position, stored);
            (entries, last, previous) = (entries + 1, position, stored);
        }

        foreach (var cursor in attached)
            await SkipStraysAsync(cursor, null);
        return (entries, new Digest(last, Convert.ToHexStringLower(previous)));
    }
}
