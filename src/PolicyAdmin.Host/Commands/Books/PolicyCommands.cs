using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class PolicyCommands
{
    private const int RunsShown = 12;

    public static Command Policy() => Terminal.Command("policy", "One policy.", "policy show PA/2020/0001").With(Show(), Explain());

    private static Argument<string> NumberArgument() => new("NUMBER") { Description = "The policy's number." };

    private static Command Show()
    {
        var number = NumberArgument();
        var asOf = BookCommand.DateOption("--as-of", "The day whose status is shown; by default today.");
        var knownAt = new Option<string>("--known-at")
        {
            Description = "Show only what was known at this instant or journal position.",
            HelpName = "WHEN",
        };
        var command = Terminal.Command("show", "A policy's terms, events, premiums and reserves.", "policy show PA/2020/0001 --as-of 2024-12-31");
        return command.With(number, asOf, knownAt).OnBook(
            async (book, parsed, cancellation) =>
            {
                var policies = book.Get<PolicyLookup>();
                var position = await policies.KnownAtAsync(parsed.GetValue(knownAt), cancellation);
                return await policies.FileAsync(parsed.GetRequiredValue(number), parsed.GetValue(asOf), position, cancellation);
            },
            file => Print(file.Policy, file.Events, file.Premiums, file.Reserves.Rows),
            warnings: file => file.Reserves.Warnings,
            asJson: file => Terminal.Joined(file.Policy, new { file.Events, file.Premiums, Reserves = file.Reserves.Rows }));
    }

    private static Command Explain()
    {
        var number = NumberArgument();
        var id = BookCommand.RunOption();
        var command = Terminal.Command("explain", "How one policy's reserve in a run came about.", "policy explain PA/2020/0001 --run 1");
        return command.With(number, id).OnBook(
            async (book, parsed, cancellation) =>
            {
                var run = await book.Get<RunLookup>().CompletedAsync(parsed.GetValue(id), cancellation);
                return await book.Get<Explanations>().ExplainAsync(run, parsed.GetRequiredValue(number), cancellation);
            },
            Print,
            warnings: explained => explained.Warnings);
    }

    private static void Print(
        PolicyView policy, IReadOnlyList<EventView> events, IReadOnlyList<PremiumView> premiums, IReadOnlyList<ReserveRow> reserves)
    {
        PrintTerms(policy, events);
        var rows = premiums.Select(row => new object?[]
        {
            row.Revision, row.BasisCode, row.SumAssured, row.NetAnnualPremium, row.GrossAnnualPremium,
            row.Instalment, row.ChargedAnnualPremium, row.Margin,
        });
        Terminal.WriteTable("Premiums", ["Revision", "Basis", "Sum assured", "Net", "Gross", "Instalment", "Charged", "Margin"], rows);
        var runs = reserves.GroupBy(row => row.RunId).ToList();
        if (runs.Count > 0)
        {
            Terminal.WriteTable(
                runs.Count > RunsShown ? $"Reserves in the last {RunsShown} of {runs.Count} runs; --json has all" : "Reserves",
                ["Run", "Date", "Year", "Method", "Held", "Calculated", "Reserve"],
                runs.TakeLast(RunsShown).SelectMany(rows => rows).Select(row =>
                    new object?[] { row.RunId, row.ValuationDate, row.PolicyYear, row.Method, row.Held ? "yes" : "", row.Calculated, row.Reserve }));
        }
    }

    private static void Print(ExplainedReserve explained)
    {
        var why = explained.Explanation;
        PrintTerms(why.Policy, why.Events);
        Console.WriteLine($"Run {explained.RunId} for {explained.ValuationDate.Iso()}, engine {why.EngineVersion}, "
            + $"basis {why.BasisCode} with hash {why.BasisHash}");
        Console.WriteLine($"Age at issue {string.Join(" and ", why.AgesAtIssue)}; t = {(why.PolicyYear - 1).Counted("completed year")}; "
            + $"s = {why.DaysElapsed}/{why.DaysInYear}; k = {why.InstalmentsDue} of m = {why.Policy.PaymentsPerYear.Counted("instalment")} due");
        (string Name, Func<MethodExplanation, decimal> Figure)[] steps =
        [
            ("P, net level premium", method => method.NetLevelPremium), ("α, first year's premium", method => method.FirstYearPremium),
            ("β, renewal premium", method => method.RenewalPremium), ("V(t)", method => method.OpeningTerminalReserve),
            ("Fixed expenses, taken off V(t)", method => method.FixedExpenses), ("V(t+1)", method => method.ClosingTerminalReserve),
            ("π, this year's premium", method => method.PremiumOfYear), ("Unearned, π·(k/m − s)", method => method.UnearnedPremium),
            ("Unrounded", method => method.Unrounded), ("Rounded", method => method.Calculated), ("Reserve, not below 0", method => method.Reserve),
        ];
        Terminal.WriteTable(
            null,
            [explained.Currency, .. why.Methods.Select(method => method.Method.JsonName() + (method.Held ? " (held)" : ""))],
            steps.Select(step => (object?[])[step.Name, .. why.Methods.Select(step.Figure)]));
        foreach (var method in why.Methods)
            Terminal.WriteLines($"{method.Method.JsonName()}: {method.Rule}", $"  {method.Formula} = {Money.Format(method.Unrounded)}");
        Console.WriteLine(why.Rounding);
        Terminal.Warn(why.Warnings);
    }

    private static void PrintTerms(PolicyView policy, IReadOnlyList<EventView> events)
    {
        Console.WriteLine($"Policy {policy.PolicyNumber}, revision {policy.Revision}: {policy.Status.JsonName()} at the end of {policy.AsOf.Iso()}");
        Console.WriteLine($"{policy.ProductCode} for {policy.Currency} {Terminal.Show(policy.SumAssured)}, issued {policy.IssueDate.Iso()}, "
            + $"{(policy.EndDate is { } end ? $"ending {end.Iso()}" : "for life")}; "
            + $"{policy.PaymentsPerYear.Counted("payment")} a year for {policy.PremiumYears?.Counted("year") ?? "life"}");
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
