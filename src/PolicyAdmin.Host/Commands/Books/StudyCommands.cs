using System.CommandLine;
using System.Text.Json;
using PolicyAdmin.Application.Studies;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class StudyCommands
{
    private const string Period = "--from 2020-01-01 --to 2024-12-31";

    public static Command Study() =>
        Terminal.Command("study", "Compares the book's deaths or lapses with its bases.", $"study lapses {Period}").With(
            Of(StudyKind.Deaths, "Counts the deaths on single lives, against those expected.", "--by sex"),
            Of(StudyKind.Lapses, "Counts surrenders and the lapses that were not reinstated, against those expected.", "--by policyYear"));

    private static Command Of(StudyKind kind, string description, string example)
    {
        var from = BookCommand.DateOption("--from", "The period's first day. The study takes the policy years that begin in the period.");
        var to = BookCommand.DateOption("--to", "The period's last day.");
        from.Required = true;
        to.Required = true;
        var by = StrictOption.Choices<StudyGrouping>("--by", "What to group the rows by. Repeat it for more than one. The age is attained.");
        var onAnniversary = StrictOption.Choice<AnniversaryRule>(
            "--on-anniversary", "Where a lapse or a surrender falls when it is dated on an anniversary. By default, on the day before.");
        var output = new Option<string>("--out")
        {
            Description = "Write what the study found as new bases, in a file for `catalog apply`.",
            HelpName = "FILE",
        };

        var name = kind.JsonName();
        var command = Terminal.Command(name, description, $"study {name} {Period} {example}").With(from, to, by, onAnniversary, output);
        command.SetAction((parsed, cancellation) =>
        {
            var request = new StudyRequest(
                kind, parsed.GetValue(from) ?? default, parsed.GetValue(to) ?? default,
                parsed.GetValue(by) ?? [], parsed.GetValue(onAnniversary) ?? AnniversaryRule.DayBefore);
            return RunAsync(parsed, request.Checked("--to"), parsed.GetValue(output), cancellation);
        });
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, StudyRequest request, string? path, CancellationToken cancellation)
    {
        if (path is not null)
            RequirePlaceFor(path);
        var study = await CommandJobs.WithWorkersAsync(book => StudyAsync(book, request, cancellation), cancellation);
        if (study is not { Total: { } total, Catalog: { } catalog })
            throw new InputRefusedException("", $"study {study.Id} failed: {study.Failure}");

        if (path is not null && catalog.Bases.Count > 0)
            await File.WriteAllTextAsync(path, JsonSerializer.Serialize(catalog, Terminal.Indented) + "\n", cancellation);
        Terminal.Print(parsed, study, _ => StudyPrinter.Print(study, total));
        Terminal.Warn(study.Warnings);
        if (path is null)
            return ExitCode.Done;

        Terminal.Warn(study.CatalogWarnings ?? []);
        var codes = string.Join(", ", catalog.Bases.Select(basis => basis["code"]));
        await Console.Error.WriteLineAsync(catalog.Bases.Count > 0
            ? $"Wrote {codes} to {path}. No figure changes until you apply it and name it in a valuation entry."
            : $"error: --out: {path} was not written, since the study gives no new basis; the warnings say why");
        return catalog.Bases.Count > 0 ? ExitCode.Done : ExitCode.Refused;
    }

    private static async Task<Study> StudyAsync(IServiceProvider book, StudyRequest request, CancellationToken cancellation)
    {
        var started = await book.Get<StudyStarts>().StartAsync(request, BookCommand.Actor, cancellation);
        await CommandJobs.WaitAsync(book, "study", started, cancellation);
        return await book.Get<StudyLookup>().GetAsync(started.Id, cancellation);
    }

    /// <summary>Before the work, which may be long.</summary>
    private static void RequirePlaceFor(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputRefusedException("--out", $"found \"{Fault.Excerpt(path)}\"; expected the name of a file");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is var folder && !Directory.Exists(folder))
            throw new InputRefusedException("--out", $"there is no folder {folder}");
    }
}
