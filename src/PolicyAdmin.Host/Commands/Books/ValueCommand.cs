using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class ValueCommand
{
    public static Command Create()
    {
        var date = BookCommand.DateOption("--date", "The day at whose end the policies are valued.");
        date.Required = true;
        var command = Terminal.Command("value", "Values every policy in force, and waits for the run.", "value --date 2025-12-31").With(date);
        command.SetAction(async (parsed, cancellation) =>
        {
            var day = parsed.GetValue(date).GetValueOrDefault();
            var run = await CommandJobs.WithWorkersAsync(book => ValueAsync(book, day, cancellation), cancellation);
            Terminal.Print(parsed, run, PrintRun);
            Terminal.Warn(WarningsOf(run));
            return run.Status == RunStatus.Completed ? ExitCode.Done : ExitCode.Refused;
        });
        return command;
    }

    /// <summary>Starts a run, and shows its progress until it ends. The book's workers must be running.</summary>
    public static async Task<Run> ValueAsync(IServiceProvider book, DateOnly date, CancellationToken cancellation)
    {
        var run = await book.Get<RunStarts>().StartAsync(date, BookCommand.Actor, cancellation);
        return await CommandJobs.WaitAsync(book, run, cancellation);
    }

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
        if (control.Warnings > IRunReader.WarningsShown)
            yield return $"there are {control.Warnings.Counted("warning")} about single policies; {advice}";
        if (control.Exceptions > 0)
            yield return $"{control.Exceptions.Counted("policy in force is", "policies in force are")} not in these totals; {advice}";
    }
}
