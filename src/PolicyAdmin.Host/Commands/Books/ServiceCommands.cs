using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class ServiceCommands
{
    public static Option<string> UrlsOption() =>
        new("--urls") { Description = "Where to listen; by default http://127.0.0.1:5080.", HelpName = "URL" };

    public static Command Serve()
    {
        var urls = UrlsOption();
        var noMigrate = new Option<bool>("--no-migrate") { Description = "Wait for `migrate` rather than bring the database up to date." };
        var only = new Option<Duty[]>("--only") { Description = "Do only this work; repeat it for several.", HelpName = "api|intake|valuation" };
        var command = Terminal.Command("serve", "Runs the API, the consumer and the scheduler.", "serve --urls http://127.0.0.1:5080");
        command.With(urls, noMigrate, only);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var address = await BookAddress.FindAsync(Settings.Load(), cancellation);
            var duties = parsed.GetValue(only) is [_, ..] chosen ? chosen : Enum.GetValues<Duty>();
            var migrates = !parsed.GetValue(noMigrate);
            await ServiceHost.RunAsync(address, parsed.GetValue(urls), duties, migrates, onListening: null, cancellation);
        });
        return command;
    }

    public static Command Migrate()
    {
        var command = Terminal.Command("migrate", "Brings the database up to date.", "migrate");
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var address = await BookAddress.FindAsync(Settings.Load(), cancellation);
            await using var book = BookServices.For(address);
            Terminal.Print(parsed, new { Applied = await book.Get<DatabaseSetup>().MigrateAsync(cancellation) }, result =>
                Console.WriteLine(result.Applied.Count == 0 ? "The database was up to date." : $"Applied {string.Join(", ", result.Applied)}."));
        });
        return command;
    }
}
