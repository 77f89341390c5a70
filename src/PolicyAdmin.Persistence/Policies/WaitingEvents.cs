using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Policies;

/// <summary>An event that has stopped waiting never waits again, so each look after the first reads only what waited then and what has come since.</summary>
internal sealed class WaitingEvents(Database database)
{
    private const int PoliciesNamed = 5;

    // OFFSET 0 keeps the planner to an index probe for each event, where it might else read every premium.
    private const string Unissued = $"""
        SELECT * FROM ledger.journal WHERE {EntryTypes.EventsAfterIssue}
            AND NOT EXISTS (SELECT FROM ledger.premiums WHERE premiums.policy_number = journal.policy_number OFFSET 0)
        """;

    private Look _last = new(0, []);

    public async Task<Waiting> AtAsync(long position, CancellationToken cancellation)
    {
        var (through, waiting) = _last;
        var rows = await database.ListAsync(
            ledger => ledger.Journal.FromSqlRaw(Unissued)
                .Where(entry => waiting.Contains(entry.Position) || (entry.Position > through && entry.Position <= position))
                .Select(entry => new { entry.Position, Number = entry.PolicyNumber! }),
            cancellation);
        _last = new Look(position, [.. rows.Select(row => row.Position)]);
        return new Waiting(rows.Count, [.. rows.OrderBy(row => row.Position).Select(row => row.Number).Distinct().Take(PoliciesNamed)]);
    }

    private sealed record Look(long Through, long[] Waiting);
}
