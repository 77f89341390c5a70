using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Messaging;
using PolicyAdmin.Messaging.Incoming;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>
/// The whole job on the sample book.
/// It uses the private cluster and the in-memory transport whatever the settings say, so it cannot touch a real book.
/// </summary>
internal static class DemoCommand
{
    private const string PolicyShown = "PA/2020/0001";
    private const string KeyName = "demo";

    private static readonly DateOnly Opening = new(2024, 12, 31);
    private static readonly DateOnly Closing = new(2025, 12, 31);

    public static Command Demo()
    {
        var serve = new Option<bool>("--serve") { Description = "Then serve the sample book, and print the address and a key." };
        var urls = ServiceCommands.UrlsOption();
        var command = Terminal.Command("demo", "Prices and values a sample book, in a database of its own.", "demo").With(serve, urls);
        command.SetAction(async (parsed, cancellation) =>
        {
            // Another version's samples would conflict with these, so the database is named for them.
            var samplesHash = SHA256.HashData(Encoding.UTF8.GetBytes(Sample("catalog.json") + Sample("book.jsonl")));
            var settings = Settings.Load() with { Postgres = null, RabbitMq = null };
            await using var address = await BookAddress.FindAsync(settings, cancellation, $"demo_{Convert.ToHexStringLower(samplesHash)[..8]}");
            await ShowAsync(address, parsed, cancellation);
            if (parsed.GetValue(serve))
                await ServeAsync(address, parsed.GetValue(urls), parsed.GetValue(Terminal.Json) ? Console.Error : Console.Out, cancellation);
        });
        return command;
    }

    private static async Task ShowAsync(BookAddress address, ParseResult parsed, CancellationToken cancellation)
    {
        var builder = Hosting.Worker(address);
        builder.Services.AddInMemoryBus();
        using var host = builder.Build();
        var book = host.Services;
        await book.Get<DatabaseSetup>().MigrateAsync(cancellation);
        await book.Get<CatalogChanges>().ApplyAsync(Encoding.UTF8.GetBytes(Sample("catalog.json")), files: null, BookCommand.Actor, cancellation);
        var ended = await host.WhileRunningAsync(() => PriceAndValueAsync(book, cancellation));

        var run = await book.Get<RunLookup>().CompletedAsync(ended.Id, cancellation);
        var premiums = await new PremiumsReport().RowsAsync(book.Get<ReportQueries>().Of(run), cancellation).ToListAsync(cancellation);
        var schedule = await book.Get<Explanations>().ScheduleAsync(run, PolicyShown, cancellation);
        Terminal.Print(parsed, new { premiums, schedule, run }, _ => Print(premiums, schedule, run));
    }

    private static async Task<Run> PriceAndValueAsync(IServiceProvider book, CancellationToken cancellation)
    {
        var lines = Sample("book.jsonl").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var events = Array.ConvertAll(lines, line => new IncomingEvent(Encoding.UTF8.GetBytes(line), BookCommand.Actor));
        await book.Get<InMemorySender>().SendAsync(events.Select(one => one.Json), cancellation);

        // An event that the consumer has stored would now be a duplicate.
        var intake = book.Get<EventIntake>();
        while (true)
        {
            var outcomes = await intake.CheckAsync(events, cancellation);
            if (outcomes.All(outcome => outcome.Outcome == Outcome.Duplicate))
                break;
            if (outcomes.SelectMany(outcome => outcome.Errors).ToList() is [_, ..] errors)
                throw new InputRefusedException(errors);
            await Task.Delay(50, cancellation);
        }

        await ValueCommand.ValueAsync(book, Opening, cancellation);
        return await ValueCommand.ValueAsync(book, Closing, cancellation);
    }

    private static async Task ServeAsync(BookAddress address, string? urls, TextWriter output, CancellationToken cancellation)
    {
        var key = await NewKeyAsync(address, cancellation);
        await ServiceHost.RunAsync(address, urls, Enum.GetValues<Duty>(), migrates: true, Announce, cancellation);

        void Announce(ICollection<string> addresses)
        {
            output.WriteLine();
            output.WriteLine($"Serving at {string.Join(", ", addresses)} until Ctrl+C.");
            output.WriteLine($"Key: {key}");
        }
    }

    private static async Task<string> NewKeyAsync(BookAddress address, CancellationToken cancellation)
    {
        await using var book = BookServices.For(address);
        var keys = book.Get<ApiKeys>();
        if ((await keys.ListAsync(cancellation)).Any(key => key is { Name: KeyName, RevokedAt: null }))
            await keys.RevokeAsync(KeyName, cancellation);
        return await keys.CreateAsync(KeyName, Role.Admin, cancellation);
    }

    private static void Print(List<PremiumView> premiums, IReadOnlyList<ScheduleRow> schedule, Run run)
    {
        var rows = premiums.Select(row => new object?[]
        {
            row.PolicyNumber, row.Revision, row.ProductCode, row.Currency, row.SumAssured, row.NetAnnualPremium, row.GrossAnnualPremium,
        });
        Terminal.WriteTable("Annual premiums", ["Policy", "Rev", "Product", "Currency", "Sum assured", "Net", "Gross"], rows);
        Console.WriteLine();
        var methods = schedule.Select(row => Terminal.Show(row.Method)).Distinct();
        var years = schedule.GroupBy(row => row.PolicyYear);
        Terminal.WriteTable(
            $"Policy {PolicyShown}: net premiums and terminal reserves by policy year, in {schedule[0].Currency}",
            ["Year", .. methods.SelectMany(method => new[] { $"{method} premium", $"{method} reserve" })],
            years.Select(year => (object?[])[year.Key, .. year.SelectMany(row => new[] { row.NetPremium, row.TerminalReserve })]));
        Console.WriteLine();
        ValueCommand.PrintRun(run);
        Terminal.Warn(ValueCommand.WarningsOf(run));
    }

    private static string Sample(string name)
    {
        var resource = typeof(DemoCommand).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The sample {name} was not built in.");
        using var reader = new StreamReader(resource);
        return reader.ReadToEnd();
    }
}
