using System.CommandLine;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Files.Exports;

namespace PolicyAdmin.Host.Commands.Files;

internal static class ExportCommand
{
    private const string LatestRun = "By default, the run that counts for the latest date.";

    public static Command Create() => Terminal.Command("export", "Writes results as CSV, Excel or Parquet.", "export reserves --run 1 --out reserves.xlsx").With(
        Export("premiums", "Every premium record, one for each revision of a policy.", "Only the records that this run knew of.", async (book, run, cancellation) =>
            (run?.Id, book.Policies.PremiumsAsync(null, run?.CutOff ?? await book.Policies.PositionAsync(cancellation), cancellation))),
        OfRun("reserves", "A run's reserves, a row for each policy and method.", (book, run, cancellation) => book.Reserves.ReservesAsync(run, "", cancellation)),
        OfRun("schedules", "A run's schedules, a row for each policy, method and policy year.", (book, run, cancellation) => book.Reserves.SchedulesAsync(run, cancellation)));

    private static Command OfRun<T>(string name, string description, Func<Book, Run, CancellationToken, IAsyncEnumerable<T>> read) =>
        Export(name, description, LatestRun, async (book, named, cancellation) =>
        {
            var run = named ?? await book.Runs.LatestAsync(cancellation) ?? throw new InputRefusedException("--run", "no run has been completed; make one with `policyadmin value --date DATE`");
            return ((long?)run.Id, read(book, run, cancellation));
        });

    private static Command Export<T>(string name, string description, string runHelp, Func<Book, Run?, CancellationToken, Task<(long? RunId, IAsyncEnumerable<T> Rows)>> read)
    {
        var run = new Option<long?>("--run") { Description = runHelp, HelpName = "ID" };
        var output = new Option<string>("--out") { Description = "The file to write, ending in .csv, .xlsx or .parquet.", HelpName = "FILE", Required = true };
        return Terminal.Command(name, description, $"export {name} --out {name}.csv").With(run, output).OnBook(
            async (book, parsed, cancellation) =>
            {
                var (runId, rows) = await read(book, parsed.GetValue(run) is { } id ? await book.Runs.CompletedAsync(id, cancellation) : null, cancellation);
                var path = parsed.GetRequiredValue(output);
                return new Exported(path, await ExportFiles.WriteAsync(ExportTable.Of(name, rows), path, cancellation), runId);
            },
            exported => Console.WriteLine($"Wrote {exported.Rows:N0} rows{(exported.RunId is null ? "" : $" of run {exported.RunId}")} to {exported.File}"));
    }

    private sealed record Exported(string File, long Rows, long? RunId);
}
