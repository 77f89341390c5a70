using System.CommandLine;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Host.Commands.Books;

internal static class ValuationCommands
{
    private const int RunsListed = 1000;

    public static Command Value()
    {
        var date = BookCommand.DateOption("--date", "The day at whose end the policies are valued.");
        date.Required = true;
        return Terminal.Command("value", "Values every policy in force, and waits for the run.", "value --date 2025-12-31").With(date).OnBook(
            async (book, parsed, cancellation) =>
            {
                using var host = Hosting.Worker(book).Build();
                return await host.WhileRunningAsync(() => host.ValueAsync(parsed.GetValue(date).GetValueOrDefault(), cancellation));
            },
            PrintRun,
            run => run.Status == RunStatus.Completed,
            WarningsOf);
    }

    public static Command Report() => Terminal.Command("report", "Reports on runs.", "report summary --run 1").With(Runs(), Summary(), Movement(), Exceptions());

    public static void PrintRun(Run run)
    {
        Console.WriteLine($"Run {run.Id} for {run.Date.Iso()}: {run.Status.JsonName()}{(run.Failure is null ? "" : $", because {run.Failure}")}");
        if (run.Status != RunStatus.Completed)
            return;

        var control = run.Control;
        Terminal.WriteTable(null, ["Currency", "Method", "Policies", "Sum assured", "Reserve"], run.Totals.Select(total =>
            new object?[] { total.Currency, total.Method, total.Policies, total.SumAssured, total.Reserve }));
        Console.WriteLine($"Of {control.Known.Counted("policy", "policies")} known at position {run.CutOff}: "
            + $"{control.Valued:N0} valued, {control.OutOfForce:N0} out of force, {control.Exceptions.Counted("exception")}.");
        Console.WriteLine($"Result hash {run.ResultHash}");
    }

    public static IEnumerable<string> WarningsOf(Run run)
    {
        var control = run.Control;
        var advice = $"see `policyadmin report exceptions --run {run.Id}`";
        foreach (var warning in run.Warnings)
            yield return warning;
        if (control.Warnings > RunReader.WarningsShown)
            yield return $"there are {control.Warnings.Counted("warning")} about single policies; {advice}";
        if (control.Exceptions > 0)
            yield return $"{control.Exceptions.Counted("policy in force is", "policies in force are")} not in these totals; {advice}";
    }

    private static Command Runs() => Terminal.Command("runs", $"Lists the last {RunsListed} runs, newest first.", "report runs").OnRuns(
        async (book, _, cancellation) =>
        {
            var runs = await book.Runs.ListAsync(long.MaxValue, cancellation).Take(RunsListed).ToListAsync(cancellation);
            return new ReportHeading(RunWarnings.OfList(runs, book.Today)).Over(runs);
        },
        ["Run", "Date", "Status", "Policies", "Exceptions", "Started", "By"],
        runs => runs.Select(run => new object?[] { run.Id, run.Date, run.Status, run.Policies, run.Control.Exceptions, run.StartedAt, run.Actor }));

    private static Command Summary()
    {
        var id = BookCommand.RunOption();
        return Terminal.Command("summary", "A run's totals by currency, product, basis, method and issue year.", "report summary --run 1").With(id).OnRuns(
            async (book, parsed, cancellation) =>
            {
                var run = await book.Runs.CompletedAsync(parsed.GetValue(id), cancellation);
                return ReportHeading.Of(run, book).Over(await book.Reports.SummaryAsync(run, cancellation));
            },
            ["Currency", "Product", "Basis", "Method", "Held", "Issued", "Policies", "Sum assured", "Reserve"],
            rows => rows.Select(row =>
                new object?[] { row.Currency, row.ProductCode, row.BasisCode, row.Method, row.Held ? "yes" : "", row.IssueYear, row.Policies, row.SumAssured, row.Reserve }));
    }

    private static Command Movement()
    {
        var fromId = BookCommand.RunOption("--from", "The opening run.");
        var toId = BookCommand.RunOption("--to", "The closing run.");
        return Terminal.Command("movement", "The change in the held reserve from one run to another.", "report movement --from 1 --to 2").With(fromId, toId).OnRuns(
            async (book, parsed, cancellation) =>
            {
                var from = await book.Runs.CompletedAsync(parsed.GetValue(fromId), cancellation);
                var to = await book.Runs.CompletedAsync(parsed.GetValue(toId), cancellation);
                return ReportHeading.OfMovement(from, to, book).Over(await book.Reports.MovementAsync(from, to, cancellation));
            },
            ["Currency", "Step", "Policies", "Sum assured", "Reserve"],
            lines => lines
                .Where(line => line.Step is MovementStep.Opening or MovementStep.Closing || line is not { Policies: 0, SumAssured: 0, Reserve: 0 })
                .Select(line => new object?[] { line.Currency, line.Step, line.Policies, line.SumAssured, line.Reserve }));
    }

    private static Command Exceptions()
    {
        var id = BookCommand.RunOption();
        return Terminal.Command("exceptions", "The policies that a run could not value, then its warnings.", "report exceptions --run 1").With(id).OnRuns(
            async (book, parsed, cancellation) =>
            {
                var run = await book.Runs.CompletedAsync(parsed.GetValue(id), cancellation);
                var notes = book.Runs.NotesAsync(run, NoteKind.Exception, 0, cancellation).Concat(book.Runs.NotesAsync(run, NoteKind.Warning, 0, cancellation));
                return ReportHeading.Of(run, book).Over(await notes.ToListAsync(cancellation));
            },
            ["Kind", "Policy", "Reason"],
            notes => notes.Select(note => new object?[] { note.Kind, note.PolicyNumber, note.Reason }));
    }

    /// <summary>Prints a report as a table under the dates of its runs, and then the warnings about them.</summary>
    private static Command OnRuns<T>(
        this Command command,
        Func<Book, ParseResult, CancellationToken, Task<ReportPage<T>>> read,
        string[] headers,
        Func<IReadOnlyList<T>, IEnumerable<object?[]>> rows) =>
        command.OnBook(read, report => Terminal.WriteTable(TitleOf(report), headers, rows(report.Items)), warnings: report => report.Warnings);

    private static string? TitleOf<T>(ReportPage<T> report) => report switch
    {
        { FromRunId: { } fromId, FromValuationDate: { } fromDate, RunId: { } id, ValuationDate: { } date } =>
            $"From {RunWarnings.Name(fromId, fromDate)} to {RunWarnings.Name(id, date)}",
        { RunId: { } id, ValuationDate: { } date } => $"Run {id} for {date.Iso()}",
        _ => null,
    };
}
