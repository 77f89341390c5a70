using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace PolicyAdmin.Application.Reports.Definitions;

/// <summary>The total of one group's policies by one method. <paramref name="Group"/> is null for those that have none.</summary>
public sealed record GroupTotal(
    string Currency,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Group,
    ReserveMethod Method,
    bool Held,
    long Policies,
    decimal SumAssured,
    decimal Reserve);

/// <summary>Adds up a run's policies by the group of the revision that it valued.</summary>
public sealed class SummaryByGroupReport : Report<GroupTotal>
{
    private const int PoliciesAtOnce = 4000;

    public override string Name => "summaryByGroup";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run];

    public override string Download => "Totals by group and method";

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Currency", row => row.Currency),
        Column("Group", row => row.Group),
        Column("Method", row => row.Method),
        Column("Held", row => row.Held ? "yes" : ""),
        Count("Policies", row => row.Policies),
        Amount("Sum assured", row => row.SumAssured),
        Amount("Reserve", row => row.Reserve),
    ];

    public override async IAsyncEnumerable<GroupTotal> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var totals = new Dictionary<Key, Sums>();
        await foreach (var policies in query.Book.Reserves.PoliciesAsync(query.Run, "", cancellation).Chunk(PoliciesAtOnce))
        {
            var positions = Array.ConvertAll(policies, policy => policy.Holding.PremiumPosition);
            var groups = await query.Book.Policies.GroupsAsync(positions, cancellation);
            foreach (var policy in policies)
                Add(totals, policy, groups.GetValueOrDefault(policy.Holding.PremiumPosition));
        }

        var ordered = totals
            .OrderBy(total => total.Key.Currency, StringComparer.Ordinal)
            .ThenBy(total => total.Key.Group, StringComparer.Ordinal)
            .ThenBy(total => (!total.Key.Held, total.Key.Method));
        foreach (var (key, sums) in ordered)
            yield return new GroupTotal(key.Currency, key.Group, key.Method, key.Held, sums.Policies, sums.SumAssured, sums.Reserve);
    }

    private static void Add(Dictionary<Key, Sums> totals, ValuedPolicy policy, string? group)
    {
        var product = policy.Holding.Product;
        var sumAssured = product.Amount(policy.Holding.SumAssured);
        for (var slot = 0; slot < policy.Calculated.Length; slot++)
        {
            var key = new Key(product.Currency, group, policy.Methods.Items[slot], Held: slot == 0);
            var sums = totals.GetValueOrDefault(key);
            totals[key] = new Sums(sums.Policies + 1, sums.SumAssured + sumAssured, sums.Reserve + product.Amount(policy.Reserve(slot)));
        }
    }

    private readonly record struct Key(string Currency, string? Group, ReserveMethod Method, bool Held);

    private readonly record struct Sums(long Policies, decimal SumAssured, decimal Reserve);
}
