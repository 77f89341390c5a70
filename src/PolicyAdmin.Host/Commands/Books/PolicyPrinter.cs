using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>What <c>policy show</c> and <c>policy explain</c> print for people.</summary>
internal static class PolicyPrinter
{
    private const int RunsShown = 12;

    public static void Print(PolicyFile file)
    {
        PrintTerms(file.Policy, file.Product, file.Events);
        var rows = file.Premiums.Select(row => new object?[]
        {
            row.Revision, row.BasisCode, row.SumAssured, row.NetAnnualPremium, row.GrossAnnualPremium,
            row.Instalment, row.ChargedAnnualPremium, row.Margin,
        });
        Terminal.WriteTable("Premiums", ["Revision", "Basis", "Sum assured", "Net", "Gross", "Instalment", "Charged", "Margin"], rows);
        if (file is { Entry: { } entry, ProjectionBasis: { } projectionBasis })
        {
            Terminal.WriteTable(
                $"Valuation entry for {file.Policy.AsOf.Iso()}",
                ["Basis", "Methods"],
                ProductInWords.MethodsByBasis(entry).Select(use => new object?[] { use.Basis, use.Methods }));
            EstimatePrinter.PrintProjections([projectionBasis]);
        }

        var runs = file.Reserves.Rows.GroupBy(row => row.RunId).ToList();
        if (runs.Count > 0)
        {
            Terminal.WriteTable(
                runs.Count > RunsShown ? $"Reserves in the last {RunsShown} of {runs.Count} runs; --json has all" : "Reserves",
                ["Run", "Date", "Year", "Method", "Held", "Calculated", "Reserve"],
                runs.TakeLast(RunsShown).SelectMany(rows => rows).Select(row =>
                    new object?[] { row.RunId, row.ValuationDate, row.PolicyYear, row.Method, row.Held ? "yes" : "", row.Calculated, row.Reserve }));
        }
    }

    public static void Print(ExplainedReserve explained, Product product)
    {
        var why = explained.Explanation;
        PrintTerms(why.Policy, product, why.Events);
        PrintBasesAndTime(explained);
        Terminal.WriteTable(
            null,
            [explained.Currency, .. why.Methods.Select(method => method.Method.JsonName() + (method.Held ? " (held)" : ""))],
            Steps(why).Where(step => why.Methods.Any(method => step.Figure(method) is not null))
                .Select(step => (object?[])[step.Name, .. why.Methods.Select(step.Figure)]));
        foreach (var method in why.Methods)
            Terminal.WriteLines($"{method.Method.JsonName()}: {method.Rule}", $"  {method.Formula} = {Money.Format(method.Unrounded)}");
        Console.WriteLine(why.Rounding);
        EstimatePrinter.PrintMonths(explained);
        Terminal.Warn(why.Warnings);
    }

    /// <summary>An estimate uses neither the entry's basis nor the time within the policy year.</summary>
    private static void PrintBasesAndTime(ExplainedReserve explained)
    {
        var why = explained.Explanation;
        var hasSchedules = why.Methods.Any(method => !method.Method.IsEstimate());
        var run = $"Run {explained.RunId} for {explained.ValuationDate.Iso()}, engine {why.EngineVersion}";
        Console.WriteLine(hasSchedules ? $"{run}, basis {why.BasisCode} with hash {why.BasisHash}" : run);
        if (why.ProjectionBasisCode is not null)
            Console.WriteLine($"Estimates are on the projection basis {why.ProjectionBasisCode} with hash {why.ProjectionBasisHash}");

        var time = hasSchedules
            ? $"t = {(why.PolicyYear - 1).Counted("completed year")}; s = {why.DaysElapsed}/{why.DaysInYear}; "
                + $"k = {why.InstalmentsDue} of m = {why.Policy.PaymentsPerYear.Counted("instalment")} due"
            : $"policy year {why.PolicyYear}";
        Console.WriteLine($"Age at issue {string.Join(" and ", why.AgesAtIssue)}; {time}");
    }

    /// <summary>A step that the policy does not have gives null.</summary>
    private static (string Name, Func<MethodExplanation, decimal?> Figure)[] Steps(Explanation why) =>
    [
        ("P, net level premium", method => method.NetLevelPremium),
        ("α, first year's premium", method => method.FirstYearPremium),
        ("β, renewal premium", method => method.RenewalPremium),
        ("V(t)", method => method.OpeningTerminalReserve),
        ("Fixed expenses, taken off V(t)", method => method.FixedExpenses),
        ("V(t+1)", method => method.ClosingTerminalReserve),
        ("π, this year's premium", method => method.PremiumOfYear),
        ("Unearned, π·(k/m − s)", method => method.UnearnedPremium),
        ("This year's payments", method => method.PaymentsOfYear),
        ("Of those, due so far", method => method.PaymentsDue),
        .. EstimateInWords.PresentValues,
        ("Unrounded", method => method.Unrounded),
        ("Rounded", method => method.Calculated),
        ("Cash value", _ => why.CashValue),
        (NameOfReserve(why.Floor), method => method.Reserve),
    ];

    private static string NameOfReserve(ReserveFloor floor) => floor switch
    {
        ReserveFloor.Zero => "Reserve, not below 0",
        ReserveFloor.CashValue => "Reserve, not below the cash value",
        ReserveFloor.None => "Reserve, with no floor",
    };

    private static void PrintTerms(PolicyView policy, Product product, IReadOnlyList<EventView> events)
    {
        var status = Words.Of(policy.Status).ToLowerInvariant();
        Console.WriteLine($"Policy {policy.PolicyNumber}, revision {policy.Revision}: {status} at the end of {policy.AsOf.Iso()}");
        var facts = new PolicyInWords(policy, product).Facts().ToList();
        var width = facts.Max(fact => fact.Name.Length) + 1;
        Terminal.WriteLines(facts.Select(fact => $"{$"{fact.Name}:".PadRight(width)} {fact.Text}"));
        Terminal.WriteTable(null, ["Born", "Age", "Sex", "Class", "Mortality %", "Reference"], policy.Insureds.Select(life =>
            new object?[] { life.BirthDate, life.Age, life.Sex, life.RiskClass, life.MortalityPercent, life.Reference }));
        Terminal.WriteTable("Events", ["Position", "Recorded", "By", "Id", "Type", "Detail"], events.Select(one => new object?[]
        {
            one.Position, one.RecordedAt, one.Actor, one.EventId, one.Type,
            one.Detail,
        }));
        Terminal.Warn(policy.Warnings);
    }
}
