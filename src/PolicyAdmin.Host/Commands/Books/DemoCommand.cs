using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Messaging;
using PolicyAdmin.Messaging.Incoming;
using PolicyAdmin.Persistence.Access;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>The whole job on the sample book. It uses the private cluster and the in-memory transport whatever the settings say, so it cannot touch a real book.</summary>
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
            var (catalog, events) = (Sample("catalog.json"), Sample("book.jsonl"));
            var database = $"demo_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(catalog + events)))[..8]}";
            await using var book = await Book.LocateAsync(Settings.Load() with { Postgres = null, RabbitMq = null }, cancellation, database);
            await book.MigrateAsync(cancellation);
            await book.Catalog.ApplyAsync(Encoding.UTF8.GetBytes(catalog), files: null, Book.Actor, cancellation);

            var run = await book.Runs.CompletedAsync((await PriceAndValueAsync(book, events, cancellation)).Id, cancellation);
            var premiums = await book.Policies.PremiumsAsync(null, run.CutOff, cancellation).ToListAsync(cancellation);
            var schedule = await book.Reports.ScheduleAsync(run, PolicyShown, cancellation);
            Terminal.Print(parsed, new { premiums, schedule, run }, _ => Print(premiums, schedule, run));
            if (parsed.GetValue(serve))
                await ServeAsync(book, parsed.GetValue(urls), parsed.GetValue(Terminal.Json) ? Console.Error : Console.Out, cancellation);
        });
        return command;
    }

    private static async Task<Run> PriceAndValueAsync(Book book, string lines, CancellationToken cancellation)
    {
        var builder = Hosting.Worker(book);
        builder.Services.AddInMemoryBus();
        using var host = builder.Build();
        return await host.WhileRunningAsync(async () =>
        {
            List<IncomingEvent> events = [.. lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => new IncomingEvent(Encoding.UTF8.GetBytes(line), Book.Actor))];
            await host.Services.GetRequiredService<InMemorySender>().SendAsync(events.Select(one => one.Json), cancellation);

            // An event that the consumer has stored would now be a duplicate.
            while (await book.Intake.CheckAsync(events, cancellation) is var outcomes && outcomes.Any(outcome => outcome.Outcome != Outcome.Duplicate))
            {
                if (outcomes.SelectMany(outcome => outcome.Errors).ToList() is [_, ..] errors)
                    throw new InputRefusedException(errors);
                await Task.Delay(50, cancellation);
            }

            await host.ValueAsync(Opening, cancellation);
            return await host.ValueAsync(Closing, cancellation);
        });
    }

    private static async Task ServeAsync(Book book, string? urls, TextWriter output, CancellationToken cancellation)
    {
        if ((await book.Keys.ListAsync(cancellation)).Any(key => key is { Name: KeyName, RevokedAt: null }))
            await book.Keys.RevokeAsync(KeyName, cancellation);
        var key = await book.Keys.CreateAsync(KeyName, Role.Admin, cancellation);
        await Service.RunAsync(book, urls, Enum.GetValues<Duty>(), migrates: true, Announce, cancellation);

        void Announce(ICollection<string> addresses)
        {
            output.WriteLine();
            output.WriteLine($"Serving at {string.Join(", ", addresses)} until Ctrl+C.");
            output.WriteLine($"Key: {key}");
        }
    }

    private static void Print(List<PremiumView> premiums, IReadOnlyList<ScheduleRow> schedule, Run run)
    {
        Terminal.WriteTable("Annual premiums", ["Policy", "Rev", "Product", "Currency", "Sum assured", "Net", "Gross"], premiums.Select(row =>
            new object?[] { row.PolicyNumber, row.Revision, row.ProductCode, row.Currency, row.SumAssured, row.NetAnnualPremium, row.GrossAnnualPremium }));
        Console.WriteLine();
        Terminal.WriteTable(
            $"Policy {PolicyShown}: net premiums and terminal reserves by policy year, in {schedule[0].Currency}",
            ["Year", .. schedule.Select(row => Terminal.Show(row.Method)).Distinct().SelectMany(method => new[] { $"{method} premium", $"{method} reserve" })],
            schedule.GroupBy(row => row.PolicyYear).Select(year => (object?[])[year.Key, .. year.SelectMany(row => new[] { row.NetPremium, row.TerminalReserve })]));
        Console.WriteLine();
        ValuationCommands.PrintRun(run);
        Terminal.Warn(ValuationCommands.WarningsOf(run));
    }

    private static string Sample(string name)
    {
        using var reader = new StreamReader(typeof(DemoCommand).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"The sample {name} was not built in."));
        return reader.ReadToEnd();
    }
}
