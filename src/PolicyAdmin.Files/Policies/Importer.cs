using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Files.Policies;

/// <summary>Sends a file's events to intake in batches.</summary>
/// <param name="submit">Stores a batch, or for a dry run only checks it.</param>
/// <param name="actor">Who is importing.</param>
public sealed class Importer(Func<IReadOnlyList<IncomingEvent>, CancellationToken, Task<IReadOnlyList<EventOutcome>>> submit, string actor)
{
    private const int BatchSize = 5_000;
    private const int BatchBytes = 16 << 20;

    /// <summary>Where to write what is refused. The file is made only if something is.</summary>
    public string? RefusalsPath { get; init; }

    /// <summary>Told the number of records done, after each batch.</summary>
    public Action<long>? Progress { get; init; }

    public async Task<ImportReport> RunAsync(ImportFile file, CancellationToken cancellation)
    {
        var report = new ImportReport();
        using var records = file.Records().GetEnumerator();
        var reading = Task.Run(() => NextBatch(records), CancellationToken.None);
        FileStream? refusals = null;
        try
        {
            while (await reading is { Count: > 0 } batch)
            {
                cancellation.ThrowIfCancellationRequested();
                reading = Task.Run(() => NextBatch(records), CancellationToken.None);
                foreach (var (record, outcome) in batch.Zip(await OutcomesAsync(batch, cancellation)))
                {
                    report.Add(record, outcome);
                    if (outcome.Outcome is Outcome.Rejected or Outcome.Conflict && RefusalsPath is not null)
                        file.WriteRefused(refusals ??= File.Create(RefusalsPath), record, string.Join("; ", outcome.Errors), isFirst: report.Refused.Count == 1);
                }

                Progress?.Invoke(report.Read.Count);
            }
        }
        finally
        {
            // The file may not be closed under a batch that is still being read.
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            refusals?.Dispose();
        }

        report.Close(file.ClosingWarnings());
        return report;
    }

    private static List<ImportRecord> NextBatch(IEnumerator<ImportRecord> records)
    {
        var batch = new List<ImportRecord>();
        for (var bytes = 0; batch.Count < BatchSize && bytes < BatchBytes && records.MoveNext(); bytes += records.Current.Json.Length + (records.Current.Row?.Cells.Sum(cell => cell.Text.Length) ?? 0))
            batch.Add(records.Current);
        return batch;
    }

    private async Task<List<EventOutcome>> OutcomesAsync(List<ImportRecord> batch, CancellationToken cancellation)
    {
        var events = batch.Where(record => record.Faults.Count == 0).Select(record => new IncomingEvent(record.Json, actor)).ToList();
        var (outcomes, next) = (events.Count == 0 ? [] : await submit(events, cancellation), 0);
        return batch.ConvertAll(record => record.Faults.Count == 0 ? outcomes[next++] : new EventOutcome(null, Outcome.Rejected, null, record.Faults, []));
    }
}
