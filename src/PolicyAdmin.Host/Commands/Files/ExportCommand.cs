using System.CommandLine;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Files.Exports;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Host.Commands.Files;

internal static class ExportCommand
{
    private const string LatestRun = "By default, the run that counts for the latest date.";

    public static Command Create() => Terminal.Command("export", "Writes results as CSV, Excel or Parquet.", "export reserves --run 1 --out reserves.xlsx").With(
        Export("premiums", "Every premium record, one for each revision of a policy.", "Only the records that this run knew of.", PremiumsAsync),
        OfRun("reserves", "A run's reserves, a row for each policy and method.", (book, run, cancellation) => book.Reserves.ReservesAsync(run, "", cancellation)),
        OfRun("schedules", "A run's schedules, a row for each policy, method and policy year.", (book, run, cancellation) => book.Reserves.SchedulesAsync(run, cancellation)));

    private static async Task<Source<PremiumView>> PremiumsAsync(Book book, Run? run, CancellationToken cancellation)
    {
        var knownAt = run?.CutOff ?? await book.Policies.PositionAsync(cancellation);
        return new(book.Policies.PremiumsAsync(null, knownAt, cancellation), run, run is null ? [] : RunWarnings.Of(run, book.Today));
    }

    private static Command OfRun<T>(string name, string description, Func<Book, Run, CancellationToken, IAsyncEnumerable<T>> read) =>
        Export(name, description, LatestRun, async (book, named, cancellation) =>
        {
            var run = named ?? await book.Runs.LatestAsync(DateOnly.MaxValue, cancellation)
                ?? throw new InputRefusedException("--run", "no run has been completed; make one with `policyadmin value --date DATE`");
            var warnings = RunWarnings.Of(run, book.Today).ToList();
            if (named is null && run.Date > book.Today && await book.Runs.LatestAsync(book.Today, cancellation) is { } past)
                warnings.Add($"run {run.Id} was chosen because its date is the latest; for {past.Date.Iso()}, the latest date up to today, give --run {past.Id}");
            return new Source<T>(read(book, run, cancellation), run, warnings);
        });

    private static Command Export<T>(string name, string description, string runHelp, Func<Book, Run?, CancellationToken, Task<Source<T>>> read)
    {
        var run = new Option<long?>("--run") { Description = runHelp, HelpName = "ID" };
        var output = new Option<string>("--out") { Description = "The file to write, ending in .csv, .xlsx or .parquet.", HelpName = "FILE", Required = true };
        return Terminal.Command(name, description, $"export {name} --out {name}.csv").With(run, output).OnBook(
            async (book, parsed, cancellation) =>
            {
                var named = parsed.GetValue(run) is { } id ? await book.Runs.CompletedAsync(id, cancellation) : null;
                var source = await read(book, named, cancellation);
                var path = parsed.GetRequiredValue(output);
                var rows = await ExportFiles.WriteAsync(ExportTable.Of(name, source.Rows), path, cancellation);
                return new Exported(path, rows, source.Run?.Id, source.Run?.Date, source.Warnings);
            },
            Print,
            warnings: exported => exported.Warnings);
    }

    private static void Print(Exported exported)
    {
        var ofRun = exported is { RunId: { } id, ValuationDate: { } date } ? $" of {RunWarnings.Name(id, date)}" : "";
        Console.WriteLine($"Wrote {exported.Rows.Counted("row")}{ofRun} to {exported.File}");
    }

    private sealed record Source<T>(IAsyncEnumerable<T> Rows, Run? Run, IReadOnlyList<string> Warnings);

    private sealed record Exported(string File, long Rows, long? RunId, DateOnly? ValuationDate, IReadOnlyList<string> Warnings);
}
