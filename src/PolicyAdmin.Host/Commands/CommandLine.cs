using System.CommandLine;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Host.Commands.Actuarial;
using PolicyAdmin.Host.Commands.Books;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Commands;

/// <summary>The program's commands, and the exit code that each kind of failure gives.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Prices life insurance policies, values their reserves, and keeps a history that can be proved.") { Terminal.Json };
        foreach (var command in Commands())
            root.Add(command);

        // Without this an argument that starts with @ would be taken as a file of further arguments.
        var parsed = root.Parse(Settings.TakeFrom(args), new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            await parsed.InvokeAsync(new InvocationConfiguration { Output = Console.Error });
            return ExitCode.WrongUsage;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(60) });
        }
        catch (InputRefusedException refusal)
        {
            return Fail(parsed, refusal.Faults, ExitCode.Refused);
        }
        catch (Exception error) when (error is not IOException && Database.OutageOf(error) is { } outage)
        {
            return Fail(parsed, [new Fault("", outage.Message)], ExitCode.OutOfReach);
        }
        catch (Exception error) when (error is NotFoundException or InvalidDataException or Npgsql.PostgresException or IOException or UnauthorizedAccessException)
        {
            return Fail(parsed, [new Fault("", error.Message)], ExitCode.Refused);
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
    }

    private static IEnumerable<Command> Commands() =>
    [
        .. BookCommands(),
        .. FileCommands(),
        .. ActuarialCommands(),
    ];

    private static IEnumerable<Command> BookCommands() =>
    [
        DemoCommand.Demo(),
        ServiceCommands.Serve(),
        ServiceCommands.Migrate(),
        KeyCommands.Keys(),
        CatalogCommands.Catalog(),
        ValuationCommands.Value(),
        PolicyCommands.Policy(),
        ValuationCommands.Report(),
        AuditCommands.Audit(),
        RejectionCommands.Rejections(),
    ];

    private static IEnumerable<Command> FileCommands() =>
    [
        Files.ImportCommand.Create(),
        Files.ExportCommand.Create(),
    ];

    private static IEnumerable<Command> ActuarialCommands() =>
    [
        QuoteCommands.Quote(),
        QuoteCommands.Simulate(),
        TableCommands.Table(),
        new Command("fit", "Fits assumptions to data.") { FitMortalityCommand.Create(), FitCirCommand.Create() },
    ];

    private static int Fail(ParseResult parsed, IReadOnlyList<Fault> faults, int exitCode)
    {
        foreach (var fault in faults)
            Console.Error.WriteLine($"error: {fault}");
        if (parsed.GetValue(Terminal.Json))
            Terminal.WriteJson(new { error = string.Join("; ", faults), errors = faults });
        return exitCode;
    }
}
