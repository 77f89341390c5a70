using System.CommandLine;
using System.Diagnostics;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;

namespace PolicyAdmin.Host.Commands.Files;

internal sealed class ImportCommand
{
    private static readonly TimeSpan BetweenProgressLines = TimeSpan.FromSeconds(2);

    private readonly Argument<string> _file = new("FILE") { Description = "Policies in CSV or Excel, or events in JSON Lines or JSON. It may be gzipped." };
    private readonly Option<string[]> _map = new("--map") { Description = "The column that holds a field, by heading or by number from 1. May be repeated.", HelpName = "field=Column" };
    private readonly Option<string[]> _set = new("--set") { Description = "One value of a field for every row. May be repeated.", HelpName = "field=value" };
    private readonly Option<string> _sheet = new("--sheet") { Description = "The sheet to read in a workbook." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Check the file and store nothing." };
    private readonly Option<string> _refused = new("--refused") { Description = "Where to write what is refused; by default NAME.refused.csv or .jsonl in this folder.", HelpName = "FILE" };
    private readonly FormOptions _forms;

    private ImportCommand(Command command) => _forms = new FormOptions(command.With(_file, _map, _set, _sheet, _dryRun, _refused));

    public static Command Create()
    {
        var command = Terminal.Command("import", "Imports policies or events. Importing a file again changes nothing.", "import policies.xlsx --set productCode=TERM");
        return command.OnBook(new ImportCommand(command).ImportAsync, Print, answer => answer.Refused.Count == 0);
    }

    /// <summary>A name that no file has, since an earlier file of refusals may be half fixed.</summary>
    private static string UnusedName(string input, string extension) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => $"{Path.GetFileNameWithoutExtension(input).Split(".refused")[0]}.refused{(number == 1 ? "" : $"-{number}")}{extension}")
        .First(name => !Path.Exists(name));

    private static Action<long> ShowProgress(long total)
    {
        var quiet = Stopwatch.StartNew();
        return done =>
        {
            if (quiet.Elapsed < BetweenProgressLines)
                return;
            Console.Error.WriteLine($"{done:N0} of {total:N0} ({100 * done / total}%)");
            quiet.Restart();
        };
    }

    private static void PrintPlan(ImportPlan plan)
    {
        Console.WriteLine($"Reading {plan.Records.Counted(plan.Mapping.Count == 0 ? "event" : "row")} from {plan.Format}");
        if (plan.Mapping.Count > 0)
            Terminal.WriteTable(null, ["Field", "From", "Read as"], plan.Mapping.Select(source => new object?[] { source.Field, source.From, source.ReadAs }));
        if (plan.UnusedColumns.Count > 0)
            Console.WriteLine($"Not used: {string.Join(", ", plan.UnusedColumns.Select(Fault.Excerpt))}");
    }

    private static void Print(Answer answer)
    {
        var currencies = answer.Read.SumAssured.Keys.ToList();
        (string Name, Tally Tally)[] lines = [("Read", answer.Read), ("Accepted", answer.Accepted), ("Waiting", answer.Waiting), ("Repeated", answer.Repeated), ("Refused", answer.Refused)];
        (string Name, long Count)[] exits = [("Exits stored", answer.Exits.Stored), ("Exits repeated", answer.Exits.Repeated)];
        Terminal.WriteTable(
            null,
            ["", "Count", .. currencies.Select(currency => $"Sum assured, {(currency == Tally.UnknownCurrency ? "unknown product" : currency)}")],
            lines.Where(line => line.Tally != answer.Waiting || line.Tally.Count > 0)
                .Select(line => (object?[])[line.Name, line.Tally.Count, .. currencies.Select(currency => (object)line.Tally.SumAssured.GetValueOrDefault(currency))])
                .Concat(exits.Where(line => line.Count > 0).Select(line => (object?[])[line.Name, line.Count, .. new object?[currencies.Count]])));
        if (answer.DryRun)
            Console.WriteLine($"This was a dry run: nothing was stored.{(answer is { Refused.Count: > 0, RefusedFile: null } ? " Add --refused FILE to get every refused row with its reason." : "")}");
        if (answer.RefusedFile is not null)
            Console.WriteLine($"What was refused is in {answer.RefusedFile}, with the reasons. Fix it and import it with the same --map and --set.");
    }

    private async Task<Answer> ImportAsync(Book book, ParseResult parsed, CancellationToken cancellation)
    {
        var options = new ImportOptions(parsed.GetRequiredValue(_file))
        {
            Sheet = parsed.GetValue(_sheet),
            Map = parsed.GetValue(_map) ?? [],
            Set = parsed.GetValue(_set) ?? [],
            Forms = _forms.Read(parsed),
            KeepsDoubts = true,
        };
        var products = (await book.Catalog.CurrentAsync(cancellation)).Products.ToDictionary(
            product => product.Key,
            product => new ProductFacts(
                product.Value.Currency, product.Value.Decimals, product.Value.Benefit == Benefit.WholeLife, product.Value.AgeBasis));
        using var file = ImportFile.Open(options, products, cancellation);
        await Importer.RefuseDoubtsUnlessStoredAsync(file, book.Intake.CheckAsync, cancellation);
        var (plan, dryRun) = (file.Plan, parsed.GetValue(_dryRun));
        var refusedFile = NamedRefusals(parsed) ?? (dryRun ? null : UnusedName(options.Name, file.RefusalsExtension));
        if (!parsed.GetValue(Terminal.Json))
            PrintPlan(plan);
        Terminal.Warn(plan.Warnings);

        await using var trial = dryRun ? await book.Intake.BeginDryRunAsync(cancellation) : null;
        SubmitBatch submit = trial is null ? book.Intake.SubmitAsync : trial.CheckAsync;
        var importer = new Importer(submit, Book.Actor) { RefusalsPath = refusedFile, Progress = ShowProgress(plan.Records) };
        var report = await importer.RunAsync(file, cancellation);
        Terminal.Warn(report.Warnings);
        foreach (var fault in report.Errors)
            Console.Error.WriteLine($"error: {fault}");
        return new Answer(
            dryRun, plan.Format, plan.Mapping, plan.UnusedColumns, report.Read, report.Accepted, report.Waiting, report.Repeated, report.Refused,
            report.Refused.Count > 0 ? refusedFile : null, report.Errors, [.. plan.Warnings, .. report.Warnings], report.Exits);
    }

    private string? NamedRefusals(ParseResult parsed) => parsed.GetValue(_refused) switch
    {
        null => null,
        var path when string.IsNullOrWhiteSpace(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) =>
            throw new InputRefusedException("--refused", $"found \"{Fault.Excerpt(path)}\"; expected a name in a folder that exists"),
        var path when Path.GetFullPath(path) == Path.GetFullPath(parsed.GetRequiredValue(_file)) =>
            throw new InputRefusedException("--refused", "names the file being imported; expected another name"),
        var path => path,
    };

    private sealed record Answer(
        bool DryRun, string Format, IReadOnlyList<FieldSource> Mapping, IReadOnlyList<string> UnusedColumns, Tally Read, Tally Accepted, Tally Waiting, Tally Repeated, Tally Refused,
        string? RefusedFile, IReadOnlyList<Fault> Errors, IReadOnlyList<string> Warnings, ExitTally Exits);
}
