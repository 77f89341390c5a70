using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;
using Service = PolicyAdmin.Integration.Tests.Support.Service;

namespace PolicyAdmin.Benchmarks;

/// <summary>Runs on a running service, from the request to <c>completed</c>; then what they cost to keep and to read.</summary>
internal sealed class RunBenchmark(Rig rig, Book book, HttpClient client)
{
    private const string DatabaseSize = "SELECT pg_database_size(current_database())";

    private static readonly DateOnly FirstDate = new(2026, 1, 1);
    private static readonly string[] ByPolicyYear = ["policyYear"];

    private int _runs;

    public static Task MeasureAsync(Rig rig, int runs) => OnServiceAsync(rig, ownCells: false, async benchmark =>
    {
        Rig.Report($"first run over {rig.Policies:N0} policies, which also stores the schedules", $"{await benchmark.RunAsync():F2} s");
        await benchmark.MeasureRunsAsync();
        await benchmark.MeasureReadsAsync();
        await benchmark.MeasureReportsAsync();
        await benchmark.MeasureHistoryAsync(runs);
        await benchmark.MeasureLatencyAsync();
    });

    public static Task MeasureOwnCellsAsync(Rig rig) => OnServiceAsync(rig, ownCells: true, async benchmark =>
        Rig.Report($"{rig.Policies:N0} policies, each a cell of its own: the first run, and the next", $"{await benchmark.RunAsync():F1} s, {await benchmark.RunAsync():F1} s"));

    public static Task MeasureEstimatesAsync(Rig rig) => OnServiceAsync(rig, ownCells: false, benchmark => benchmark.MeasureEstimatesAsync());

    private static async Task OnServiceAsync(Rig rig, bool ownCells, Func<RunBenchmark, Task> measure)
    {
        var book = await rig.NewBookAsync();
        await rig.LoadAsync(book, SeededBook.Policies(rig.Policies, ownCells));
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        await using (var service = await Service.StartAsync(cli))
        {
            using var client = service.Client(await book.Keys.CreateAsync("bench", Role.Admin, rig.Cancellation));
            await measure(new RunBenchmark(rig, book, client));
            Rig.Report("  cells, and the service's peak memory", $"{await rig.NumberAsync(book, "SELECT max(id) FROM ledger.schedules"):N0}, {Rig.PeakMemory(service.Id)}");
        }

        await rig.DropAsync(book);
    }

    private Task<double> RunAsync() => JobAsync("/v1/valuations", new { date = FirstDate.AddDays(_runs++).Iso() });

    private Task<double> JobAsync(string route, object request) => Rig.SecondsAsync(async () =>
    {
        using var response = (await client.PostAsJsonAsync(route, request, rig.Cancellation)).EnsureSuccessStatusCode();
        string? status;
        while ((status = (string?)(await client.GetFromJsonAsync<JsonNode>(response.Headers.Location, rig.Cancellation))!["status"]) == "running")
            await Task.Delay(100, rig.Cancellation);
        Assert.Equal("completed", status);
    });

    private async Task MeasureEstimatesAsync()
    {
        (await client.PostAsync("/v1/catalog", new StringContent(SeededBook.Estimates), rig.Cancellation)).EnsureSuccessStatusCode().Dispose();
        Rig.Report($"first run over {rig.Policies:N0} policies by bestEstimate and illinois", $"{await RunAsync():F2} s");
        var run = await MeasureRunsAsync(withTextbook: false);
        var whatIf = await JobAsync("/v1/what-ifs", new { runId = 1, standard = true });
        Rig.Report("the standard what-if", $"{whatIf:F1} s; {whatIf / run:F1} times as long as the run");
        var study = await JobAsync("/v1/studies", new { kind = "lapses", from = "2017-01-01", to = "2025-12-31", by = ByPolicyYear });
        Rig.Report("a study of lapses; cash flows split by year of issue", $"{study:F1} s; {await GetAsync("/v1/valuations/1/cash-flows?split=issueYear"):F1} s");
    }

    /// <summary>Gives the time of a run.</summary>
    private async Task<double> MeasureRunsAsync(bool withTextbook = true)
    {
        await rig.CopyOutAsync(book, "SELECT run_id, policy_number, method, policy_year, currency, calculated, reserve FROM audit.reserves WHERE run_id = 1 ORDER BY 2, 3", "results");
        var (copies, growths, plainSize) = (new List<double>(), new List<double>(), 0L);
        var run = await Rig.MedianAsync(rig.Repeats, async _ =>
        {
            await rig.ScalarAsync(book, """
                CREATE TABLE plain (run_id bigint, policy_number text, method text, policy_year int, currency text, calculated numeric, reserve numeric, PRIMARY KEY (run_id, policy_number, method))
                """);
            copies.Add(await Rig.SecondsAsync(() => rig.CopyInAsync(book, "results", "plain")));
            plainSize = await rig.NumberAsync(book, "SELECT pg_total_relation_size('plain')");
            await rig.ScalarAsync(book, "DROP TABLE plain; CHECKPOINT");

            var before = await rig.NumberAsync(book, DatabaseSize);
            var seconds = await RunAsync();
            growths.Add(await rig.NumberAsync(book, DatabaseSize) - before);
            return seconds;
        });
        var valued = await rig.NumberAsync(book, "SELECT policies FROM audit.runs WHERE run_id = 1");

        Rig.Report($"a further run, which values {valued:N0} of them", $"{run:F2} s");
        Rig.Report("  binary COPY of the same results", $"{Rig.Median(copies):F2} s; the run takes {run / Rig.Median(copies):F2} times as long");
        if (withTextbook)
        {
            var textbook = await TextbookValuation.SecondsForEachPolicyAsync(rig, book, FirstDate) * valued;
            Rig.Report("  the textbook way, scaled from a sample", $"{textbook:F0} s; the run is {textbook / run:F0} times as fast");
        }

        Rig.Report("  database growth for each policy valued, beside those plain rows", $"{Rig.Median(growths) / valued:F1} bytes, {plainSize / valued} bytes");
        return run;
    }

    private async Task MeasureReadsAsync()
    {
        var numbers = SeededBook.Policies(rig.Policies).Where((policy, index) => index % Math.Max(1, rig.Policies / 41) == 0 && policy.Lapse is null).Select(policy => policy.Number).ToList();
        async Task<string> MillisecondsAsync(Func<string, string> route) =>
            $"{1000 * await Rig.MedianAsync(numbers.Count, index => GetAsync(route(Uri.EscapeDataString(numbers[index])))):F1} ms";

        Rig.Report(
            $"after {_runs} runs: a policy, a page of policies, a page of reserves, a history",
            $"{await MillisecondsAsync(number => $"/v1/policies/{number}")}, {await MillisecondsAsync(_ => "/v1/policies")}, "
            + $"{await MillisecondsAsync(_ => $"/v1/valuations/{_runs}/reserves")}, {await MillisecondsAsync(number => $"/v1/policies/{number}/reserves")}");
        var plan = JsonNode.Parse((string)(await rig.ScalarAsync(book, $"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) SELECT * FROM audit.reserves WHERE policy_number = '{numbers[1]}'"))!)![0]!;
        var pages = (long)plan["Plan"]!["Shared Hit Blocks"]! + (long)plan["Plan"]!["Shared Read Blocks"]!;
        Rig.Report("  that history from audit.reserves: time, and pages touched for each run", $"{(double)plan["Execution Time"]!:F1} ms, {pages / _runs}");
    }

    private async Task MeasureReportsAsync() => Rig.Report(
        "a run's summary, a movement, and the sum of a whole run in audit.reserves",
        $"{await Rig.MedianAsync(rig.Repeats, _ => GetAsync("/v1/valuations/1/summary")):F1} s, "
        + $"{await Rig.MedianAsync(rig.Repeats, _ => GetAsync("/v1/valuations/2/movement?from=1")):F1} s, "
        + $"{await Rig.MedianAsync(rig.Repeats, _ => Rig.SecondsAsync(() => rig.ScalarAsync(book, "SELECT sum(reserve) FROM audit.reserves WHERE run_id = 1 AND held"))):F1} s");

    private async Task MeasureHistoryAsync(int runs)
    {
        if (runs <= _runs)
            return;

        var times = new List<double>();
        while (_runs < runs)
            times.Add(await RunAsync());
        await MeasureReadsAsync();
        Rig.Report("  the last runs", $"{Rig.Median(times.TakeLast(rig.Repeats)):F2} s");
    }

    private async Task MeasureLatencyAsync()
    {
        const int Senders = 8;
        async Task<string> PostUntilAsync(Task end, string series)
        {
            var latencies = new System.Collections.Concurrent.ConcurrentBag<double>();
            var seconds = await Rig.SecondsAsync(() => Parallel.ForEachAsync(
                SeededBook.Policies(int.MaxValue, series: series).TakeWhile(_ => !end.IsCompleted),
                new ParallelOptions { MaxDegreeOfParallelism = Senders, CancellationToken = rig.Cancellation },
                async (policy, token) => latencies.Add(1000 * await Rig.SecondsAsync(async () => (await client.PostAsync("/v1/events", new StringContent(policy.Issue), token)).EnsureSuccessStatusCode().Dispose()))));
            await end;
            return $"{Rig.Percentile(latencies, 50):F1} ms, {Rig.Percentile(latencies, 99):F0} ms, at {latencies.Count / seconds:N0} a second";
        }

        await PostUntilAsync(Task.Delay(3000), "WARM");
        Rig.Report($"POST /v1/events from {Senders} senders: 50th and 99th percentile", await PostUntilAsync(Task.Delay(5000), "IDLE"));
        Rig.Report("  while runs are going", await PostUntilAsync(Rig.MedianAsync(rig.Repeats, _ => RunAsync()), "BUSY"));
    }

    private Task<double> GetAsync(string route) => Rig.SecondsAsync(() => client.GetStringAsync(route, rig.Cancellation));
}
