namespace PolicyAdmin.Application.Intake.Import;

/// <summary>Stores a batch once <paramref name="earlier"/> has succeeded, or for a dry run only checks it.</summary>
public delegate Task<IReadOnlyList<EventOutcome>> SubmitBatch(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation);

/// <summary>Sends a file's events to intake in batches, in order. Each is read and priced while the one before it is stored.</summary>
public sealed class Importer(SubmitBatch submit, string actor)
{
    private const int BatchSize = 5_000;
    private const int BatchBytes = 16 << 20;

    /// <summary>Where to write what is refused. The file is made only if something is.</summary>
    public string? RefusalsPath { get; init; }

    /// <summary>Told the number of records done, after each batch.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>A file in doubt may go on only if release 0.1.0, which had no such doubt, stored all of it. Its rows are then duplicates.</summary>
    /// <param name="file">The file.</param>
    /// <param name="check">Gives outcomes, and stores nothing.</param>
    /// <param name="cancellation">Stops the check.</param>
    public static async Task RefuseDoubtsUnlessStoredAsync(
        ImportFile file,
        Func<IReadOnlyList<IncomingEvent>, CancellationToken, Task<IReadOnlyList<EventOutcome>>> check,
        CancellationToken cancellation)
    {
        if (file.Doubts.Count == 0)
            return;
        foreach (var batch in file.Records().Chunk(BatchSize))
        {
            if (!batch.All(record => record.GoesToIntake))
                throw new InputRefusedException(file.Doubts);
            var outcomes = await check([.. batch.Select(record => record.Incoming(actor: ""))], cancellation);
            if (outcomes.Any(outcome => outcome.Outcome != Outcome.Duplicate))
                throw new InputRefusedException(file.Doubts);
        }
    }

    public async Task<ImportReport> RunAsync(ImportFile file, CancellationToken cancellation)
    {
        var report = new ImportReport();
        using var records = file.Records().GetEnumerator();
        var sending = Task.FromResult<List<(ImportRecord, EventOutcome)>>([]);
        FileStream? refusals = null;
        try
        {
            for (var isLast = false; !isLast;)
            {
                cancellation.ThrowIfCancellationRequested();
                var batch = NextBatch(records);
                var earlier = sending;
                isLast = batch.Count == 0;
                sending = Task.Run(() => SendAsync(batch, earlier, cancellation), CancellationToken.None);
                foreach (var (record, outcome) in await earlier)
                {
                    report.Add(record, outcome);
                    if (RefusalsPath is null || outcome.Outcome is not (Outcome.Rejected or Outcome.Conflict))
                        continue;
                    var isFirst = refusals is null;
                    refusals ??= File.Create(RefusalsPath);
                    file.WriteRefused(refusals, record, string.Join("; ", outcome.Errors), isFirst);
                }

                if (report.Read.Count > 0)
                    Progress?.Invoke(report.Read.Count);
            }
        }
        finally
        {
            // Nothing may be stored after this returns.
            await ((Task)sending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            refusals?.Dispose();
        }

        report.Close(file.ClosingWarnings());
        return report;
    }

    private static List<ImportRecord> NextBatch(IEnumerator<ImportRecord> records)
    {
        var batch = new List<ImportRecord>();
        for (var bytes = 0; batch.Count < BatchSize && bytes < BatchBytes && records.MoveNext(); bytes += records.Current.Size)
            batch.Add(records.Current);
        return batch;
    }

    private async Task<List<(ImportRecord, EventOutcome)>> SendAsync(List<ImportRecord> batch, Task earlier, CancellationToken cancellation)
    {
        var events = batch.Where(record => record.GoesToIntake).Select(record => record.Incoming(actor)).ToList();
        var outcomes = events.Count == 0 ? [] : await submit(events, earlier, cancellation);
        var next = 0;

        // A batch with nothing to store must still pass on a failure before it.
        await earlier;
        return batch.ConvertAll(record => (record, OutcomeOf(record)));

        EventOutcome OutcomeOf(ImportRecord record) =>
            record.GoesToIntake ? outcomes[next++] : new EventOutcome(null, Outcome.Rejected, null, record.Faults, []);
    }
}
