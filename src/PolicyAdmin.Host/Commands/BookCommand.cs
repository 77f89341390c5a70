using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands;

/// <summary>What the commands that work on the database share.</summary>
internal static class BookCommand
{
    /// <summary>Who the journal names for what a command does.</summary>
    public static string Actor => $"cli:{Environment.UserName}";

    public static Command With(this Command command, params Symbol[] parts)
    {
        foreach (var part in parts)
        {
            switch (part)
            {
                case Option option:
                    command.Add(option);
                    break;
                case Argument argument:
                    command.Add(argument);
                    break;
                case Command subcommand:
                    command.Add(subcommand);
                    break;
            }
        }

        return command;
    }

    /// <summary>
    /// Opens the book, does the work, and prints its result. The exit code is 1 where <paramref name="passed"/> says that it did not.
    /// The result's <paramref name="warnings"/> go to standard error, with <c>--json</c> too.
    /// </summary>
    public static Command OnBook<T>(
        this Command command,
        Func<IServiceProvider, ParseResult, CancellationToken, Task<T>> work,
        Action<T> forPeople,
        Func<T, bool>? passed = null,
        Func<T, IEnumerable<string>>? warnings = null,
        Func<T, object>? asJson = null)
    {
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var address = await BookAddress.FindAsync(Settings.Load(), cancellation);
            await using var book = BookServices.For(address);
            await book.Get<DatabaseSetup>().PrepareForCommandAsync(cancellation);
            var result = await work(book, parsed, cancellation);
            Terminal.Print(parsed, asJson is null ? result : asJson(result), _ => forPeople(result));
            Terminal.Warn(warnings?.Invoke(result) ?? []);
            return passed?.Invoke(result) == false ? ExitCode.Refused : ExitCode.Done;
        });
        return command;
    }

    public static Option<long> RunOption(string name = "--run", string description = "The run's id.") =>
        new(name) { Description = description, HelpName = "ID", Required = true };

    public static Option<DateOnly?> DateOption(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "DATE",
        CustomParser = given =>
        {
            var date = Dates.Parse(given.Tokens[0].Value);
            if (date is null)
                given.AddError($"{name}: found \"{Fault.Excerpt(given.Tokens[0].Value)}\"; expected {Dates.Expectation}");
            return date;
        },
    };
}
