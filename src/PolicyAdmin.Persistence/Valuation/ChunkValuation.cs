using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Values a range of policies a page at a time, and keeps only their packed results and their lines of the result hash.</summary>
internal static class ChunkValuation
{
    public static async Task<(List<RunBlock> Blocks, PooledBytes Lines)> ValueAsync(
        Database database, Valuer valuer, ProductCatalog catalog, long runId, long cutOff, NumberRange range, CancellationToken cancellation)
    {
        var later = (await HoldingRows.EventsAfterIssueAsync(database, range, cutOff, cancellation)).GroupBy(one => one.PolicyNumber).ToDictionary(group => group.Key, group => group.ToList());
        var (blocks, lines, unpacked) = (new List<RunBlock>(), new PooledBytes(), new List<ValuedPolicy>());
        await foreach (var holdings in HoldingRows.PagesAsync(database, range, cutOff, catalog, Valuer.PoliciesAtOnce, cancellation))
        {
            foreach (var holding in holdings)
            {
                if (later.Remove(holding.PolicyNumber, out var events))
                    holding.StatusEvents = events;
            }

            foreach (var policy in await valuer.ValueAsync(holdings, cancellation))
            {
                ResultHash.WriteLines(lines, policy.PolicyNumber, policy.Holding.Product.Currency, policy.Methods, policy.Calculated);
                unpacked.Add(policy);
                if (unpacked.Count == BlockRows.PoliciesInBlock)
                    Pack();
            }
        }

        if (unpacked.Count > 0)
            Pack();
        if (later.Count > 0)
        {
            await using var connection = await database.OpenAsync(cancellation);
            var issued = new SimilarNumbers(await SimilarNumberRows.FindAsync(connection, "ledger.journal", [.. later.Keys], cutOff, cancellation));
            foreach (var waiting in later.Values.SelectMany(events => events))
                valuer.AddWaiting(waiting, issued);
        }

        return (blocks, lines);

        void Pack()
        {
            blocks.Add(BlockRows.Pack(runId, [.. unpacked]));
            unpacked.Clear();
        }
    }
}
