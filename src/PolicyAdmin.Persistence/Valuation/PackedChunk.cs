using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>All that is kept of a chunk's results while it is valued: its blocks, and its lines of the result hash.</summary>
internal sealed record PackedChunk(List<RunBlock> Blocks, List<RunBlockDetail> Details, PooledBytes Lines)
{
    public static async Task<PackedChunk> OfAsync(long runId, IAsyncEnumerable<List<ValuedPolicy>> pages)
    {
        var chunk = new PackedChunk([], [], new PooledBytes());
        var unpacked = new List<ValuedPolicy>();
        await foreach (var page in pages)
        {
            foreach (var policy in page)
            {
                ResultHash.WriteLines(chunk.Lines, policy.PolicyNumber, policy.Holding.Product.Currency, policy.Methods, policy.Calculated);
                unpacked.Add(policy);
                if (unpacked.Count == BlockRows.PoliciesInBlock)
                    Pack();
            }
        }

        if (unpacked.Count > 0)
            Pack();
        return chunk;

        void Pack()
        {
            ValuedPolicy[] policies = [.. unpacked];
            chunk.Blocks.Add(BlockRows.Pack(runId, policies));
            if (BlockDetails.Pack(runId, policies) is { } details)
                chunk.Details.Add(details);
            unpacked.Clear();
        }
    }
}
