using System.CommandLine;
using System.CommandLine.Parsing;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>The command and the export of each report, from its definition.</summary>
internal static class ReportCommands
{
    private const string LatestRun = "By default, the run that counts for the latest date.";

    public static Command Report() => Group("report", "Reports on runs.", "report summary --run 1");

    public static Command Warnings() => Group("warnings", "What intake warned of in the events that it stored.", "warnings count");

    public static Command Export()
    {
        var group = Terminal.Command("export", "Writes results as CSV, Excel or Parquet.", "export reserves --run 1 --out reserves.xlsx");
        foreach (var report in AllReports.List.OrderBy(report => report.Name, StringComparer.Ordinal))
        {
            if (report.Export is { } export)
                group.Add(ExportCommand(report, export));
        }

        return group;
    }

    private static Command Group(string name, string description, string example)
    {
        var group = Terminal.Command(name, description, example);
        foreach (var report in AllReports.List)
        {
            if (report.Command is { } printed && printed.Group == name)
                group.Add(PrintCommand(report, printed));
        }

        return group;
    }

    private static Command PrintCommand(Report named, ReportCommand printed)
    {
        var command = Terminal.Command(printed.Name, printed.Help, $"{printed.Group} {printed.Name} {printed.Example}".TrimEnd());
        AddOptions(command, named.Parameters, optionalRunHelp: null);
        return command.OnBook(
            async (book, parsed, cancellation) =>
            {
                var arguments = ArgumentsOf(parsed, named);
                var report = named.For(arguments);
                var query = await book.Get<ReportQueries>().OfAsync(arguments, cancellation);
                var heading = await report.HeadingAsync(query, printed.MostRows, cancellation);
                var rows = report.ReadAsync(query, cancellation).Take(printed.MostRows);

                // A long list with no heading is printed as it is read.
                var isStreamed = heading is null && report.IsPaged;
                return new Printed(report, heading, isStreamed ? rows.ToBlockingEnumerable(cancellation) : await rows.ToListAsync(cancellation));
            },
            PrintTable,
            warnings: result => result.Heading?.Warnings ?? [],
            asJson: result => result.Heading?.Over([.. result.Rows]) ?? (object)new WholeList<object>(result.Rows));
    }

    private static Command ExportCommand(Report report, ReportExport export)
    {
        var command = Terminal.Command(report.Name, export.Help, $"export {report.Name} --out {report.Name}.csv");
        AddOptions(command, report.Parameters, optionalRunHelp: export.OptionalRun ?? LatestRun);
        var output = new Option<string>("--out")
        {
            Description = "The file to write, ending in .csv, .xlsx or .parquet.",
            HelpName = "FILE",
            Required = true,
        };
        return command.With(output).OnBook(
            async (book, parsed, cancellation) =>
            {
                var arguments = ArgumentsOf(parsed, report);
                var asked = report.For(arguments);
                var query = await book.Get<ReportQueries>().OfExportAsync(asked, arguments, cancellation);
                var heading = asked.IsOfRun ? await asked.HeadingAsync(query, int.MaxValue, cancellation) : query.Heading;
                var table = ExportTable.Of(asked.Name, asked.RowType, asked.ReadAsync(query, cancellation));
                var path = parsed.GetRequiredValue(output);
                var rows = await book.Get<IFileFormats>().WriteFileAsync(table, path, cancellation);
                return new Exported(path, rows, query.Heading.Run?.Id, query.Heading.Run?.Date, heading?.Warnings ?? []);
            },
            Print,
            warnings: exported => exported.Warnings);
    }

    private static void AddOptions(Command command, IEnumerable<ReportParameter> parameters, string? optionalRunHelp)
    {
        foreach (var parameter in parameters)
        {
            command.Add(parameter.Kind switch
            {
                ParameterKind.Text => new Option<string>(parameter.Option) { Description = parameter.Help },
                ParameterKind.Run when optionalRunHelp is not null =>
                    new Option<long?>(parameter.Option) { Description = optionalRunHelp, HelpName = "ID" },
                ParameterKind.Run or ParameterKind.OpeningRun => (Option)BookCommand.RunOption(parameter.Option, parameter.Help),
            });
        }
    }

    private static ReportArguments ArgumentsOf(ParseResult parsed, Report report)
    {
        var arguments = new ReportArguments();
        foreach (var parameter in report.Parameters)
        {
            if (parameter.Kind == ParameterKind.Text)
                arguments.Texts[parameter] = parsed.GetValue<string>(parameter.Option);
            else if (parsed.GetResult(parameter.Option) is OptionResult given && given.GetValueOrDefault<long?>() is { } id)
                arguments.RunIds[parameter.Kind] = id;
        }

        return arguments;
    }

    private static void PrintTable(Printed result)
    {
        var report = result.Report;
        var title = result.Heading switch
        {
            { From: { } from, Run: { } to } => $"From {from.Name()} to {to.Name()}",
            { Run: { } run } => $"Run {run.Id} for {run.Date.Iso()}",
            _ => null,
        };
        var columns = report.Columns;
        var rows = report.ForPeople(result.Rows).Select(row => columns.Select(column => column.ValueOf(row)).ToArray());
        Terminal.WriteTable(title, [.. columns.Select(column => column.Heading)], rows);
    }

    private static void Print(Exported exported)
    {
        var ofRun = exported is { RunId: { } id, ValuationDate: { } date } ? $" of {RunWarnings.Name(id, date)}" : "";
        Console.WriteLine($"Wrote {exported.Rows.Counted("row")}{ofRun} to {exported.File}");
    }

    private sealed record Printed(Report Report, ReportHeading? Heading, IEnumerable<object> Rows);

    private sealed record Exported(string File, long Rows, long? RunId, DateOnly? ValuationDate, IReadOnlyList<string> Warnings);
}
