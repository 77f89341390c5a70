using System.Diagnostics;
using System.Text;
using Npgsql;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Benchmarks;

/// <summary>A private PostgreSQL with fsync on, and the ways to measure and report.</summary>
internal sealed class Rig(TempFolder folder, PrivateCluster cluster, int policies, int repeats, CancellationToken cancellation) : IAsyncDisposable
{
    public int Policies => policies;

    public int Repeats => repeats;

    public TempFolder Folder => folder;

    public CancellationToken Cancellation => cancellation;

    public static async Task<Rig> StartAsync(int policies, int repeats, CancellationToken cancellation)
    {
        var folder = new TempFolder();
        return new Rig(folder, await PrivateCluster.OpenAsync(folder["postgres"], cancellation), policies, repeats, cancellation);
    }

    public static void Report(string what, string figure) => Console.WriteLine($"{what,-74} {figure}");

    public static double Median(IEnumerable<double> values) => Percentile(values, 50);

    public static double Percentile(IEnumerable<double> values, int percent) => values.Order().ToList() is var sorted ? sorted[Math.Min(sorted.Count - 1, sorted.Count * percent / 100)] : 0;

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static async Task<double> MedianAsync(int count, Func<int, Task<double>> measure)
    {
        var figures = new List<double>();
        for (var index = 0; index < count; index++)
            figures.Add(await measure(index));
        return Median(figures);
    }

    /// <summary>The most memory that a process has had resident, on Linux.</summary>
    public static string PeakMemory(int processId)
    {
        using var process = Process.GetProcessById(processId);
        return $"{process.PeakWorkingSet64 >> 20} MB";
    }

    /// <summary>A new database with the seeded catalog.</summary>
    public async Task<Book> NewBookAsync()
    {
        var book = new Book(Settings.Load(), await cluster.ConnectionStringAsync($"bench_{Guid.NewGuid():N}", cancellation));
        await book.MigrateAsync(cancellation);
        await book.Get<CatalogChanges>().ApplyAsync(Encoding.UTF8.GetBytes(SeededBook.Catalog), null, "bench", cancellation);
        return book;
    }

    public async Task DropAsync(Book book)
    {
        await book.DisposeAsync();
        await using var server = NpgsqlDataSource.Create(await cluster.ConnectionStringAsync("postgres", cancellation));
        await using var drop = server.CreateCommand($"DROP DATABASE {new NpgsqlConnectionStringBuilder(book.Database.ConnectionString).Database} WITH (FORCE)");
        await drop.ExecuteNonQueryAsync(cancellation);
    }

    public async Task LoadAsync(Book book, IEnumerable<SeededPolicy> seeded)
    {
        var batches = seeded.SelectMany(policy => new[] { policy.Issue, policy.Lapse }).OfType<string>().Chunk(5000);
        await Parallel.ForEachAsync(batches, new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = cancellation }, async (batch, token) =>
            Assert.DoesNotContain(await book.Intake.SubmitAsync([.. batch.Select(json => new IncomingEvent(Encoding.UTF8.GetBytes(json), "bench"))], token), one => one.Errors.Count > 0));

        // As autovacuum leaves it by nightfall.
        await ScalarAsync(book, "VACUUM ANALYZE");
        await ScalarAsync(book, "CHECKPOINT");
    }

    public async Task<object?> ScalarAsync(Book book, string sql)
    {
        await using var connection = await book.Database.OpenAsync(cancellation);
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync(cancellation);
    }

    public async Task<long> NumberAsync(Book book, string sql) => Convert.ToInt64(await ScalarAsync(book, sql), null);

    /// <summary>Saves a query's rows in COPY's binary form, so that a baseline spends no time on making them.</summary>
    public async Task CopyOutAsync(Book book, string query, string file)
    {
        await using var connection = await book.Database.OpenAsync(cancellation);
        await using var rows = await connection.BeginRawBinaryCopyAsync($"COPY ({query}) TO STDOUT BINARY", cancellation);
        await using var saved = File.Create(folder[file]);
        await rows.CopyToAsync(saved, cancellation);
    }

    public async Task CopyInAsync(Book book, string file, string table)
    {
        await using var connection = new NpgsqlConnection($"{book.Database.ConnectionString};Command Timeout=0");
        await connection.OpenAsync(cancellation);
        await using var saved = File.OpenRead(folder[file]);
        await using var rows = await connection.BeginRawBinaryCopyAsync($"COPY {table} FROM STDIN BINARY", cancellation);
        await saved.CopyToAsync(rows, 1 << 20, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await cluster.DisposeAsync();
        folder.Dispose();
    }
}
