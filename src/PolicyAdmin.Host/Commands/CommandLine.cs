using System.CommandLine;
using PolicyAdmin.Host.Commands.Actuarial;
using PolicyAdmin.Host.Commands.Books;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.LocalDatabase;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Commands;

/// <summary>The program's commands, and the exit code that each kind of failure gives.</summary>
internal static class CommandLine
{
    /// <summary>In the order of the help. Those that need no database stand last.</summary>
    private static readonly Func<Command>[] Commands =
    [
        DemoCommand.Demo,
        ServiceCommands.Serve,
        ServiceCommands.Migrate,
        KeyCommands.Keys,
        CatalogCommands.Catalog,
        ImportCommand.Create,
        ValueCommand.Create,
        WhatIfCommand.Create,
        PolicyCommands.Policy,
        ReportCommands.Report,
        ReportCommands.Export,
        StudyCommands.Study,
        AuditCommands.Audit,
        RejectionCommands.Rejections,
        ErrorQueueCommands.ErrorQueue,
        ReportCommands.Warnings,
        QuoteCommands.Quote,
        QuoteCommands.Simulate,
        TableCommands.Table,
        Fit,
    ];

    /// <summary>All the commands; or, for a quick start, only the last ones, back to the one that is <paramref name="wanted"/>.</summary>
    public static RootCommand Root(string? wanted = null)
    {
        var root = new RootCommand("Prices life insurance policies, values their reserves, and keeps a history that can be proved.");
        root.Add(Terminal.Json);
        for (var index = Commands.Length - 1; index >= 0; index--)
        {
            root.Subcommands.Insert(0, Commands[index]());
            if (root.Subcommands[0].Name == wanted)
                break;
        }

        return root;
    }

    public static async Task<int> RunAsync(string[] args)
    {
        var words = Settings.TakeFrom(args);

        // Without this an argument that starts with @ would be taken as a file of further arguments.
        var parsed = Root(wanted: words.FirstOrDefault()).Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            // The parser's messages have line breaks of their own, and the arguments are the only other text in them.
            var errors = args.Any(argument => argument.Any(ControlCharacters.Includes)) ? Console.Error : StandardStreams.RawError;
            await parsed.InvokeAsync(new InvocationConfiguration { Output = errors, Error = errors });
            return ExitCode.WrongUsage;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
            };
            return await parsed.InvokeAsync(invocation);
        }
        catch (InputRefusedException refusal)
        {
            return Fail(parsed, refusal.Faults, ExitCode.Refused);
        }
        catch (Exception error) when (OutageOf(error) is { } outage)
        {
            return Fail(parsed, [new Fault("", outage.Message.ReplaceLineEndings(" "))], ExitCode.OutOfReach);
        }
        catch (Exception error)
            when (error is NotFoundException or InvalidDataException or Npgsql.PostgresException or IOException or UnauthorizedAccessException)
        {
            return Fail(parsed, [new Fault("", error.Message)], ExitCode.Refused);
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }

    private static Command Fit() => Terminal.Command("fit", "Fits assumptions to data.", "fit mortality SULT --law makeham")
        .With(FitMortalityCommand.Create(), FitCirCommand.Create());

    private static Exception? OutageOf(Exception error) => error switch
    {
        LocalDatabaseException => error,
        IOException => null,
        _ => Database.OutageOf(error),
    };

    private static int Fail(ParseResult parsed, IReadOnlyList<Fault> faults, int exitCode)
    {
        foreach (var fault in faults)
            Console.Error.WriteLine($"error: {fault}");
        if (parsed.GetValue(Terminal.Json))
            Terminal.WriteJson(new { error = string.Join("; ", faults), errors = faults });
        return exitCode;
    }
}
