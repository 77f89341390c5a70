using System.Runtime.InteropServices;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Estimates;

/// <summary>Feeds the library's projection with the policies of one valuation date. One thread may use it at a time.</summary>
public sealed class Estimator(DateOnly date)
{
    private Flows[] _byMonth = [];

    /// <summary>Why a policy has no estimate on that basis; null where the error is a fault of the program.</summary>
    public static string? WhyRefused(Exception error, CatalogBasis basis) => error switch
    {
        ActuarialException cause => basis.Refusal(cause),
        OverflowException => $"its projected amounts on basis {basis.Code} are too large to store",
        _ => null,
    };

    /// <summary>The library's amounts are in major units, as a basis's expenses are.</summary>
    public PolicyOnDate PolicyOf(Holding holding)
    {
        double scale = Money.Scale(holding.Product.Decimals);
        return new PolicyOnDate(holding.IssueDate, date, holding.SumAssured / scale, holding.GrossPremium / scale);
    }

    /// <summary>Puts the estimates in their slots of <paramref name="calculated"/>, in minor units.</summary>
    /// <param name="projection">That of its cell.</param>
    /// <param name="holding">The policy.</param>
    /// <param name="methods">What the slots are for.</param>
    /// <param name="calculated">The other slots are left as they are. It may have only the first few.</param>
    /// <param name="totals">If given, gets the flows of the best estimate, unless the policy is refused.</param>
    /// <returns>The whole months that are left, which are negative for whole life that has outlived the basis.</returns>
    /// <exception cref="Exception">The policy has no estimate: see <see cref="WhyRefused"/>.</exception>
    public int Fill(Projection projection, Holding holding, MethodList methods, Span<long> calculated, FlowSums? totals = null)
    {
        var policy = PolicyOf(holding);
        double scale = Money.Scale(holding.Product.Decimals);
        var flows = totals is null ? [] : Cleared(projection.MonthsOfFlows(policy));
        var best = (totals is null ? projection.PresentValues(policy) : projection.PresentValues(policy, flows)).NetOutgo;
        for (var slot = 0; slot < calculated.Length; slot++)
        {
            if (methods.Items[slot] == ReserveMethod.BestEstimate)
                calculated[slot] = Rounded(best * scale);
            else if (methods.Items[slot] == ReserveMethod.PrudentEstimate)
                calculated[slot] = Rounded(Math.Max(best, projection.WithMargins.BestEstimate(policy)) * scale);
        }

        if (totals?.TryAdd(MemoryMarshal.Cast<Flows, double>(flows), scale) == false)
            throw TooLarge();
        return projection.Months - policy.NextMonth;
    }

    private static long Rounded(double minorUnits) => Math.Abs(minorUnits) < Money.LargestResult ? Money.Round(minorUnits) : throw TooLarge();

    private static OverflowException TooLarge() => new("An estimate or a flow is too large to store.");

    private Span<Flows> Cleared(int months)
    {
        if (_byMonth.Length < months)
            _byMonth = new Flows[2 * months];
        var flows = _byMonth.AsSpan(0, months);
        flows.Clear();
        return flows;
    }
}
