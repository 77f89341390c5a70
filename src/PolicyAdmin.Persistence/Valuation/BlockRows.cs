using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Packs a run's results into <see cref="RunBlock"/> rows, and unpacks them.</summary>
internal static class BlockRows
{
    /// <summary>So many fill PostgreSQL's pieces of 1,996 bytes with every array. With 1,024 the remainders waste a fifth of each page.</summary>
    public const int PoliciesInBlock = 988;

    public static readonly string Select = $"SELECT {ChainedTable.RunBlocks.Columns} FROM ledger.run_blocks";

    public static RunBlock Pack(long runId, ValuedPolicy[] policies)
    {
        var lists = policies.Select(policy => policy.Methods).Distinct().ToList();
        var calculated = new long[policies.Length * lists.Max(list => list.Items.Length)];
        for (var index = 0; index < policies.Length; index++)
        {
            for (var slot = 0; slot < policies[index].Calculated.Length; slot++)
                calculated[(slot * policies.Length) + index] = policies[index].Calculated[slot];
        }

        return new RunBlock(
            0, 0, runId, policies[0].PolicyNumber, policies[^1].PolicyNumber, [.. lists.Select(list => list.Text)],
            Array.ConvertAll(policies, policy => policy.Holding.PremiumPosition), Array.ConvertAll(policies, policy => policy.ScheduleId),
            Array.ConvertAll(policies, policy => (short)policy.PolicyYear), Array.ConvertAll(policies, policy => (short)(lists.IndexOf(policy.Methods) + 1)), calculated);
    }

    /// <summary>The blocks' policies, matched with their holdings, which are in the same order and may include some that the run did not value.</summary>
    public static IEnumerable<ValuedPolicy> Unpack(IEnumerable<RunBlock> blocks, List<RunBlockDetail> details, List<Holding> holdings, DateOnly date)
    {
        var detailsByBlock = details.ToDictionary(row => row.LastPolicy);
        foreach (var (holding, block, index, methods, calculated) in Match(blocks, holdings, holding => holding.PremiumPosition))
        {
            var entry = holding.Product.ValuationOn(date, holding.IssueDate) ?? throw Misfit(block, index);
            var policy = new ValuedPolicy(holding, entry.Basis, methods, block.ScheduleIds[index], block.PolicyYears[index], calculated)
            {
                ProjectionBasisCode = entry.ProjectionBasis,
            };
            yield return details.Count > 0 && detailsByBlock.TryGetValue(block.LastPolicy, out var found) ? found.AddTo(policy, index) : policy;
        }
    }

    public static void Hash(IEnumerable<RunBlock> blocks, List<PolicyName> names, ResultHash hash)
    {
        foreach (var result in Match(blocks, names, name => name.Position))
            hash.Add(result.Policy.PolicyNumber, result.Policy.Currency, result.Methods, result.Calculated);
    }

    public static void Attach(this JournalTransaction journal, RunBlock block) => journal.Attach(ChainedTable.RunBlocks)
        .Int64(block.RunId).Text(block.FirstPolicy).Text(block.LastPolicy).Array(block.MethodLists)
        .Array(block.PremiumPositions).Array(block.ScheduleIds).Array(block.PolicyYears).Array(block.MethodList).Array(block.Calculated);

    private static IEnumerable<(T Policy, RunBlock Block, int Index, MethodList Methods, long[] Calculated)> Match<T>(IEnumerable<RunBlock> blocks, List<T> policies, Func<T, long> positionOf)
    {
        var next = 0;
        foreach (var block in blocks)
        {
            var lists = Array.ConvertAll(block.MethodLists, MethodList.Parse);
            for (var index = 0; index < block.PremiumPositions.Length; index++)
            {
                while (positionOf(next < policies.Count ? policies[next] : throw Misfit(block, index)) != block.PremiumPositions[index])
                    next++;

                var methods = lists[block.MethodList[index] - 1];
                var calculated = new long[methods.Items.Length];
                for (var slot = 0; slot < calculated.Length; slot++)
                    calculated[slot] = block.Calculated[(slot * block.PremiumPositions.Length) + index];
                yield return (policies[next], block, index, methods, calculated);
            }
        }
    }

    private static InvalidDataException Misfit(RunBlock block, int index) =>
        new($"Run {block.RunId} does not fit the premium record at position {block.PremiumPositions[index]}. Run `policyadmin audit verify`.");
}
