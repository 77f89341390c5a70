using System.CommandLine;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Api;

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
            run => run.Status == RunStatus.Completed);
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
        Console.WriteLine($"Of {control.Known} policies known at position {run.CutOff}: {control.Valued} valued, {control.OutOfForce} out of force, {control.Exceptions} exceptions.");
        Console.WriteLine($"Result hash {run.ResultHash}");
        Terminal.Warn(run.Warnings);
        if (control.Exceptions > 0 || control.Warnings > run.Warnings.Count)
            Terminal.Warn([$"{control.Exceptions} policies in force are not in these totals, and there are {control.Warnings} warnings; see `policyadmin report exceptions --run {run.Id}`"]);
    }

    private static Command Runs() => Terminal.Command("runs", $"Lists the last {RunsListed} runs, newest first.", "report runs").OnBook(
        async (book, _, cancellation) => new Page<Run>(await book.Runs.ListAsync(long.MaxValue, cancellation).Take(RunsListed).ToListAsync(cancellation)),
        runs => Terminal.WriteTable(null, ["Run", "Date", "Status", "Policies", "Exceptions", "Started", "By"], runs.Items.Select(run =>
            new object?[] { run.Id, run.Date, run.Status, run.Policies, run.Control.Exceptions, run.StartedAt, run.Actor })));

    private static Command Summary()
    {
        var run = BookCommand.RunOption();
        return Terminal.Command("summary", "A run's totals by currency, product, basis, method and issue year.", "report summary --run 1").With(run).OnBook(
            async (book, parsed, cancellation) => new Page<SummaryRow>(await book.Reports.SummaryAsync(await book.Runs.CompletedAsync(parsed.GetValue(run), cancellation), cancellation)),
            summary => Terminal.WriteTable(null, ["Currency", "Product", "Basis", "Method", "Held", "Issued", "Policies", "Sum assured", "Reserve"], summary.Items.Select(row =>
                new object?[] { row.Currency, row.ProductCode, row.BasisCode, row.Method, row.Held ? "yes" : "", row.IssueYear, row.Policies, row.SumAssured, row.Reserve })));
    }

    private static Command Movement()
    {
        var (from, to) = (BookCommand.RunOption("--from", "The opening run."), BookCommand.RunOption("--to", "The closing run."));
        return Terminal.Command("movement", "The change in the held reserve from one run to another.", "report movement --from 1 --to 2").With(from, to).OnBook(
            async (book, parsed, cancellation) => new Page<MovementLine>(await book.Reports.MovementAsync(
                await book.Runs.CompletedAsync(parsed.GetValue(from), cancellation), await book.Runs.CompletedAsync(parsed.GetValue(to), cancellation), cancellation)),
            movement => Terminal.WriteTable(null, ["Currency", "Step", "Policies", "Sum assured", "Reserve"], movement.Items
                .Where(line => line.Step is MovementStep.Opening or MovementStep.Closing || line is not { Policies: 0, SumAssured: 0, Reserve: 0 })
                .Select(line => new object?[] { line.Currency, line.Step, line.Policies, line.SumAssured, line.Reserve })));
    }

    private static Command Exceptions()
    {
        var id = BookCommand.RunOption();
        return Terminal.Command("exceptions", "The policies that a run could not value, then its warnings.", "report exceptions --run 1").With(id).OnBook(
            async (book, parsed, cancellation) =>
            {
                var run = await book.Runs.CompletedAsync(parsed.GetValue(id), cancellation);
                var notes = book.Runs.NotesAsync(run, NoteKind.Exception, 0, cancellation).Concat(book.Runs.NotesAsync(run, NoteKind.Warning, 0, cancellation));
                return new Page<RunNote>(await notes.ToListAsync(cancellation));
            },
            notes => Terminal.WriteTable(null, ["Kind", "Policy", "Reason"], notes.Items.Select(note => new object?[] { note.Kind, note.PolicyNumber, note.Reason })));
    }
}
