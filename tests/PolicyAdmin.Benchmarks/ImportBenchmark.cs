using System.Diagnostics;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Benchmarks;

/// <summary><c>policyadmin import</c> of a CSV file, from the program's start to its end, beside a COPY of the rows it stores into like tables.</summary>
internal static class ImportBenchmark
{
    private static readonly string[] Tables = ["journal", "premiums"];

    public static async Task MeasureAsync(Rig rig)
    {
        SeededBook.WriteCsv(rig.Folder["book.csv"], SeededBook.Policies(rig.Policies));
        var (copies, peak) = (new List<double>(), 0L);
        var import = await Rig.MedianAsync(rig.Repeats, async repeat =>
        {
            var book = await rig.NewBookAsync();
            using var cli = new Cli(book.Database.ConnectionString);
            var seconds = await Rig.SecondsAsync(async () => peak = Math.Max(peak, await ImportAsync(cli, rig.Folder["book.csv"])));
            Assert.Equal(rig.Policies, await rig.NumberAsync(book, "SELECT count(*) FROM ledger.premiums"));
            foreach (var table in repeat == 0 ? Tables : [])
                await rig.CopyOutAsync(book, $"TABLE ledger.{table}", table);
            await rig.DropAsync(book);

            var empty = await rig.NewBookAsync();
            foreach (var table in Tables)
                await rig.ScalarAsync(empty, $"CREATE TABLE {table} (LIKE ledger.{table} INCLUDING ALL)");
            copies.Add(await Rig.SecondsAsync(async () =>
            {
                foreach (var table in Tables)
                    await rig.CopyInAsync(empty, table, table);
            }));
            await rig.DropAsync(empty);
            return seconds;
        });

        Rig.Report($"import of {rig.Policies:N0} policies", $"{import:F1} s, {peak >> 20} MB");
        Rig.Report("  binary COPY of the rows that it stores", $"{Rig.Median(copies):F1} s; the import takes {import / Rig.Median(copies):F1} times as long");
    }

    /// <summary>Gives the most memory that it was seen to have.</summary>
    private static async Task<long> ImportAsync(Cli cli, string file)
    {
        var start = cli.StartInfo(["import", file, "--json"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var (output, errors, peak) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), 0L);
        for (var exit = process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(500)) != exit; process.Refresh())
        {
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended just now.
            }
        }

        Assert.True(process.ExitCode == 0, await output + await errors);
        return peak;
    }
}
