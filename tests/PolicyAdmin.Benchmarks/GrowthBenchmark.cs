using System.Text;
using System.Text.Json;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Quotes;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence.Catalog;

namespace PolicyAdmin.Benchmarks;

/// <summary>How much longer ten times the work takes. Each time is the best of the repeats, in this process and on a new database.</summary>
internal sealed class GrowthBenchmark(Rig rig)
{
    private const int LargestBatch = 5000;
    private const int SmallBatch = 50;

    private readonly OrderedDictionary<string, Dictionary<int, double>> _bestSeconds = [];
    private int _size;

    public async Task MeasureAsync()
    {
        await CompareAsync("corrections of one policy", 400, book => OnePolicyAsync(book, GrowthInputs.Corrections(_size)));
        await CompareAsync("lapses and reinstatements of one policy", 400, book => OnePolicyAsync(book, GrowthInputs.Lapses(_size)));
        await CompareAsync("events of all kinds, with the issue last", 400, book => OnePolicyAsync(book, GrowthInputs.Mixed(_size).Reverse()));
        await CompareAsync($"events of all kinds, in batches of {SmallBatch}", 400, SmallBatchesAsync);
        await CompareAsync("products, each with a basis and remarks", 500, ProductsAsync);
        await CompareAsync("small changes to the catalog", 200, CatalogChangesAsync);
        await CompareAsync("rejections", 4000, RejectionsAsync);
        await CompareAsync("policies with similar numbers, each with a warning", 1000, SimilarNumbersAsync);
        await CompareAsync("quotes in a file", 1000, _ => QuotesAsync());
    }

    private static List<IncomingEvent> Incoming(IEnumerable<string> events) =>
        [.. events.Select(json => new IncomingEvent(Encoding.UTF8.GetBytes(json), "bench"))];

    private async Task CompareAsync(string what, int size, Func<Book, Task> work)
    {
        _bestSeconds.Clear();
        for (var round = 0; round < 2 * rig.Repeats; round++)
        {
            // The larger goes first, so that the smaller does not pay for compiling the code.
            _size = round % 2 == 0 ? 10 * size : size;
            var book = await rig.NewBookAsync();
            await work(book);
            await rig.DropAsync(book);
        }

        Rig.Report($"{size:N0} and {10 * size:N0} {what}", "");
        foreach (var (step, seconds) in _bestSeconds)
            Rig.Report($"  {step}", $"{1000 * seconds[size]:N0} ms and {1000 * seconds[10 * size]:N0} ms; ratio {seconds[10 * size] / seconds[size]:F1}");
    }

    private async Task TimeAsync(string step, Func<Task> work)
    {
        GC.Collect();
        var seconds = await Rig.SecondsAsync(work);
        _bestSeconds.TryAdd(step, []);
        _bestSeconds[step][_size] = Math.Min(seconds, _bestSeconds[step].GetValueOrDefault(_size, double.MaxValue));
    }

    private Task TimeSendingAsync(string step, Book book, List<IncomingEvent> events, int batchSize, params Outcome[] expected) => TimeAsync(step, async () =>
    {
        foreach (var batch in events.Chunk(batchSize))
            Assert.All(await book.Intake.SubmitAsync(batch, rig.Cancellation), outcome => Assert.Contains(outcome.Outcome, expected));
    });

    private async Task OnePolicyAsync(Book book, IEnumerable<string> history)
    {
        var events = Incoming(history);
        await TimeSendingAsync("sending", book, events, LargestBatch, Outcome.Accepted, Outcome.Waiting);
        await TimeSendingAsync("sending again", book, events, LargestBatch, Outcome.Duplicate);
        await TimeAsync("reading the policy, a run and its replay", async () =>
        {
            var policy = await book.Policies.HistoryAsync(GrowthInputs.Policy, long.MaxValue, rig.Cancellation);
            policy.On(book.Today, await book.Catalog.CurrentAsync(rig.Cancellation));
            await book.Proofs.ReplayAsync(await RunAsync(book), rig.Cancellation);
        });
    }

    private async Task SmallBatchesAsync(Book book)
    {
        var events = Incoming(GrowthInputs.Mixed(_size));
        await TimeAsync("a dry run", async () =>
        {
            await using var dryRun = await book.Intake.BeginDryRunAsync(rig.Cancellation);
            foreach (var batch in events.Chunk(SmallBatch))
                await dryRun.CheckAsync(batch, Task.CompletedTask, rig.Cancellation);
        });
        await TimeSendingAsync("sending", book, events, SmallBatch, Outcome.Accepted);
        await TimeSendingAsync("sending again", book, events, SmallBatch, Outcome.Duplicate);
    }

    private async Task ProductsAsync(Book book)
    {
        var catalog = GrowthInputs.Catalog(Enumerable.Range(0, _size), number => $"P{number}");
        await TimeAsync("applying", () => book.Get<CatalogChanges>().ApplyAsync(catalog, null, "bench", rig.Cancellation));
        await TimeAsync("applying again", () => book.Get<CatalogChanges>().ApplyAsync(catalog, null, "bench", rig.Cancellation));
        await TimeLoadingAsync(book);
        var issues = Incoming(Enumerable.Range(0, _size).Select(number => GrowthInputs.Terms($"A{number}", product: $"P{number}")));
        await TimeSendingAsync("a policy of each", book, issues, LargestBatch, Outcome.Accepted);
        var unknown = Incoming(Enumerable.Range(0, _size).Select(number => GrowthInputs.Terms($"B{number}", product: "NONE")));
        await TimeSendingAsync("as many of an unknown product", book, unknown, LargestBatch, Outcome.Rejected);
        await TimeAsync("a run and its summary", async () => await book.ReportAsync(new SummaryReport(), await RunAsync(book)));
    }

    private async Task CatalogChangesAsync(Book book)
    {
        await TimeAsync("applying", async () =>
        {
            for (var number = 0; number < _size; number++)
                await book.Get<CatalogChanges>().ApplyAsync(GrowthInputs.Catalog([number], _ => $"P{number % 100}"), null, "bench", rig.Cancellation);
        });
        await TimeLoadingAsync(book);
    }

    private Task TimeLoadingAsync(Book book) =>
        TimeAsync("loading and showing", async () => (await new CatalogStore(book.Database).CurrentAsync(rig.Cancellation)).ToDocument());

    private async Task RejectionsAsync(Book book)
    {
        const int BatchOfBroker = 500;
        List<IncomingEvent> IssuesOf(string product) => Incoming(Enumerable.Range(0, _size).Select(number => GrowthInputs.Terms($"A{number}", product: product)));

        await TimeSendingAsync("sending", book, IssuesOf("NONE"), BatchOfBroker, Outcome.Rejected);
        await TimeSendingAsync("sending again", book, IssuesOf("NONE"), BatchOfBroker, Outcome.Rejected);
        await TimeAsync("listing", async () => Assert.Equal(_size, await book.Rejections.ListAsync(0, false, rig.Cancellation).CountAsync()));
        await TimeAsync("retrying", () => book.Get<RejectionRetries>().RetryAsync(null, "bench", rig.Cancellation));
        await TimeSendingAsync("closing them by later events", book, IssuesOf("WL"), BatchOfBroker, Outcome.Accepted);
    }

    private async Task SimilarNumbersAsync(Book book)
    {
        var issues = Incoming(Enumerable.Range(0, _size).Select(number => GrowthInputs.Terms(GrowthInputs.SimilarNumber(number))));
        await TimeSendingAsync("sending", book, issues, SmallBatch, Outcome.Accepted);
        await TimeAsync("counting and listing the warnings", async () =>
        {
            await book.Get<IWarningStore>().CountAsync(rig.Cancellation);
            Assert.Equal(_size - 1, await book.Get<IWarningStore>().ListAsync(null, 0, rig.Cancellation).CountAsync());
        });
    }

    private Task QuotesAsync()
    {
        var quotes = GrowthInputs.Quotes(_size);
        return TimeAsync("answering", () =>
            JsonSerializer.SerializeAsync(Stream.Null, Quoting.Answer(quotes, null, isFile: true), JsonOutput.Options));
    }

    private async Task<Run> RunAsync(Book book)
    {
        var id = (await book.Get<IRunWriter>().StartAsync(new DateOnly(2024, 12, 31), RunTrigger.Requested, "bench", 50_000, rig.Cancellation))!.Value;
        await book.RunSteps.ValueChunkAsync(id, 0, rig.Cancellation);
        await book.RunSteps.CompleteIfWholeAsync(id, rig.Cancellation);
        return await book.Runs.CompletedAsync(id, rig.Cancellation);
    }
}
