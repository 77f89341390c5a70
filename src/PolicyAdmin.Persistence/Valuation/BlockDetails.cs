using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Packs and unpacks what a block's policies have beyond their premium records: changes in mid-term, and floors.</summary>
internal static class BlockDetails
{
    public static readonly string Select = $"SELECT {ChainedTable.RunBlockDetails.Columns} FROM ledger.run_block_details";

    /// <summary>Null where the block needs none.</summary>
    public static RunBlockDetail? Pack(long runId, ValuedPolicy[] policies)
    {
        var hasAltered = Array.Exists(policies, policy => policy.Holding.IsAltered);
        var hasFloors = Array.Exists(policies, policy => policy.Floor != ReserveFloor.Zero);
        if (!hasAltered && !hasFloors)
            return null;

        return new RunBlockDetail(
            0, 0, runId, policies[^1].PolicyNumber,
            Column(hasAltered, policy => policy.Holding.SumAssured),
            Column(hasAltered, policy => policy.Holding.GrossPremium),
            Column(hasAltered, policy => StateOf(policy.Holding.Cell.Parts)),
            Column(hasFloors, policy => (short)policy.Floor),
            Column(Array.Exists(policies, policy => policy.Floor == ReserveFloor.CashValue), policy => policy.CashValue));

        T[]? Column<T>(bool isNeeded, Converter<ValuedPolicy, T> value) => isNeeded ? Array.ConvertAll(policies, value) : null;
    }

    /// <summary>The policy at that index of the block, with its details.</summary>
    public static ValuedPolicy AddTo(this RunBlockDetail details, ValuedPolicy policy, int index)
    {
        var holding = policy.Holding;
        if (details is { SumsAssured: { } sums, GrossPremiums: { } premiums, States: { } states })
        {
            var parts = holding.Cell.Parts with { IsPaidUp = states[index] % 2 == 1, Dead = new DeadLives(states[index] / 2) };
            holding = holding.Altered(sums[index], premiums[index], parts);
        }

        return policy with { Holding = holding, Floor = (ReserveFloor)(details.Floors?[index] ?? 0), CashValue = details.CashValues?[index] ?? 0 };
    }

    public static void Attach(this JournalTransaction journal, RunBlockDetail details) => journal.Attach(ChainedTable.RunBlockDetails)
        .Int64(details.RunId).Text(details.LastPolicy)
        .Array(details.SumsAssured).Array(details.GrossPremiums).Array(details.States).Array(details.Floors).Array(details.CashValues);

    private static short StateOf(CellParts parts) => (short)((parts.IsPaidUp ? 1 : 0) + (2 * parts.Dead.Bits));
}
