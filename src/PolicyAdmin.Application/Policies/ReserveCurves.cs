namespace PolicyAdmin.Application.Policies;

/// <summary>One method's premiums from year 1, and its terminal reserves from issue.</summary>
public sealed record ReserveCurve(ReserveMethod Method, IReadOnlyList<decimal> Premiums, IReadOnlyList<decimal> Terminal);

/// <summary>
/// A policy's schedule by several methods, scaled as a run scales it.
/// A method that the basis cannot give leaves a warning, and costs only itself.
/// </summary>
public sealed record ReserveCurves(string Currency, IReadOnlyList<ReserveCurve> Methods, IReadOnlyList<string> Warnings)
{
    public int Years => Methods.Count == 0 ? 0 : Methods[0].Premiums.Count;

    /// <summary>The term where it is in months. The last policy year may then be short.</summary>
    public int? TermMonths { get; init; }

    /// <summary>The first policy year to show. After a change or a death, the earlier years were on other terms.</summary>
    public int FirstYear { get; init; } = 1;

    public static ReserveCurves Of(Holding holding, CatalogBasis basis, IEnumerable<ReserveMethod> methods)
    {
        var curves = new List<ReserveCurve>();
        var warnings = new List<string>();
        foreach (var method in methods.Distinct())
        {
            var schedule = CellSchedule.Compute(new ScheduleRequest(basis, holding, MethodList.Of([method])));
            warnings.AddRange(schedule.Warnings);
            if (schedule.Methods is not [var factors] || !factors.CanScale(holding))
            {
                warnings.Add($"{Words.Of(method)}: {schedule.Refusal ?? "the reserves are too large to show"}");
                continue;
            }

            var rows = factors.Rows(null, holding).ToList();
            var atIssue = holding.Product.Amount(Money.Round(factors.TerminalReserve(0, holding)));
            curves.Add(new ReserveCurve(method, [.. rows.Select(row => row.NetPremium)], [atIssue, .. rows.Select(row => row.TerminalReserve)]));
        }

        return new ReserveCurves(holding.Product.Currency, curves, [.. warnings.Distinct()]) { TermMonths = holding.Cell.Parts.TermMonths };
    }
}
