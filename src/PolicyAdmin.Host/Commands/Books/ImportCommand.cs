using System.CommandLine;
using System.Diagnostics;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal sealed class ImportCommand
{
    private static readonly TimeSpan BetweenProgressLines = TimeSpan.FromSeconds(2);

    private readonly Argument<string> _file =
        new("FILE") { Description = "Policies in CSV or Excel, or events in JSON Lines or JSON. It may be gzipped." };
    private readonly Option<string[]> _map =
        new("--map") { Description = "The column that holds a field, by heading or by number from 1. May be repeated.", HelpName = "field=Column" };
    private readonly Option<string[]> _set =
        new("--set") { Description = "One value of a field for every row. May be repeated.", HelpName = "field=value" };
    private readonly Option<string> _sheet = new("--sheet") { Description = "The sheet to read in a workbook." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Check the file and store nothing." };
    private readonly Option<string> _refused =
        new("--refused") { Description = "Where to write what is refused; by default NAME.refused.csv or .jsonl in this folder.", HelpName = "FILE" };
    private readonly FormOptions _forms;

    private ImportCommand(Command command) => _forms = new FormOptions(command.With(_file, _map, _set, _sheet, _dryRun, _refused));

    public static Command Create()
    {
        var command = Terminal.Command(
            "import", "Imports policies or events. Importing a file again changes nothing.", "import policies.xlsx --set productCode=TERM");
        return command.OnBook(new ImportCommand(command).ImportAsync, Print, answer => answer.Refused.Count == 0);
    }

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
        var mapping = plan.Mapping.Select(source => new object?[] { source.Field, source.From, source.ReadAs });
        if (plan.Mapping.Count > 0)
            Terminal.WriteTable(null, ["Field", "From", "Read as"], mapping);
        if (plan.UnusedColumns.Count > 0)
            Console.WriteLine($"Not used: {string.Join(", ", plan.UnusedColumns.Select(Fault.Excerpt))}");
    }

    private static void Print(ImportAnswer answer)
    {
        var currencies = answer.Read.SumAssured.Keys.ToList();
        (string Name, Tally Tally)[] lines =
        [
            ("Read", answer.Read), ("Accepted", answer.Accepted), ("Waiting", answer.Waiting),
            ("Repeated", answer.Repeated), ("Refused", answer.Refused),
        ];
        (string Name, long Count)[] exits = [("Exits stored", answer.Exits.Stored), ("Exits repeated", answer.Exits.Repeated)];
        IEnumerable<object> SumsOf(Tally tally) => currencies.Select(currency => (object)tally.SumAssured.GetValueOrDefault(currency));
        Terminal.WriteTable(
            null,
            ["", "Count", .. currencies.Select(currency => $"Sum assured, {(currency == Tally.UnknownCurrency ? "unknown product" : currency)}")],
            lines.Where(line => line.Tally != answer.Waiting || line.Tally.Count > 0)
                .Select(line => (object?[])[line.Name, line.Tally.Count, .. SumsOf(line.Tally)])
                .Concat(exits.Where(line => line.Count > 0).Select(line => (object?[])[line.Name, line.Count, .. new object?[currencies.Count]])));
        var hint = answer is { Refused.Count: > 0, RefusedFile: null } ? " Add --refused FILE to get every refused row with its reason." : "";
        if (answer.DryRun)
            Console.WriteLine($"This was a dry run: nothing was stored.{hint}");
        if (answer.RefusedFile is not null)
            Console.WriteLine($"What was refused is in {answer.RefusedFile}, with the reasons. Fix it and import it with the same --map and --set.");
    }

    private async Task<ImportAnswer> ImportAsync(IServiceProvider book, ParseResult parsed, CancellationToken cancellation)
    {
        var file = new ImportOptions(parsed.GetRequiredValue(_file))
        {
            Sheet = parsed.GetValue(_sheet),
            Map = parsed.GetValue(_map) ?? [],
            Set = parsed.GetValue(_set) ?? [],
            Forms = _forms.Read(parsed),
        };
        var request = new ImportRequest(file, parsed.GetValue(_dryRun), parsed.GetValue(_refused));
        var warningsShown = 0;
        var imported = await book.Get<PolicyImport>().ImportAsync(request, BookCommand.Actor, ShowPlan, cancellation);
        Terminal.Warn(imported.Warnings.Skip(warningsShown));
        foreach (var fault in imported.Errors)
            Console.Error.WriteLine($"error: {fault}");
        return imported;

        Action<long> ShowPlan(ImportPlan plan)
        {
            if (!parsed.GetValue(Terminal.Json))
                PrintPlan(plan);
            Terminal.Warn(plan.Warnings);
            warningsShown = plan.Warnings.Count;
            return ShowProgress(plan.Records);
        }
    }
}
