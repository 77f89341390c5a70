namespace PolicyAdmin.Application.Intake.Import;

/// <summary>A row or event of a file: its JSON, or the faults that keep it from being an event.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Json">The event; empty where there are faults.</param>
/// <param name="Faults">What could not be read.</param>
/// <param name="SumAssured">Where it issues a policy and the amount can be read.</param>
/// <param name="Product">Its product, where the catalog has it.</param>
public record ImportRecord(long Line, ReadOnlyMemory<byte> Json, IReadOnlyList<Fault> Faults, decimal? SumAssured, ProductFacts? Product)
{
    /// <summary>About the memory that it takes, in bytes.</summary>
    public virtual int Size => Json.Length;

    /// <inheritdoc cref="SheetRow.Exit"/>
    public ReadOnlyMemory<byte> Exit { get; init; }

    /// <inheritdoc cref="SheetRow.FirstReading"/>
    public ReadOnlyMemory<byte> FirstReading { get; init; }

    /// <inheritdoc cref="SheetRow.IsInForce"/>
    public bool IsInForce { get; init; }

    /// <summary>What the row leaves in doubt.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A row with faults goes to intake only in case the book holds its first reading.</summary>
    public bool GoesToIntake => Faults.Count == 0 || !FirstReading.IsEmpty;

    public IncomingEvent Incoming(string actor) => new(Json, actor)
    {
        Row = Exit.IsEmpty && FirstReading.IsEmpty && !IsInForce
            ? null
            : new SheetRow { Faults = Faults, FirstReading = FirstReading, Exit = Exit, IsInForce = IsInForce },
    };
}

/// <summary>A file of policies or events that has been read through once and found ready to import.</summary>
public abstract class ImportFile(Stream stream) : IDisposable
{
    public abstract ImportPlan Plan { get; }

    /// <summary>
    /// Why its columns cannot be read, where <see cref="ImportOptions.KeepsDoubts"/> let it open.
    /// Every record has these as faults.
    /// </summary>
    public IReadOnlyList<Fault> Doubts { get; protected init; } = [];

    /// <summary>The ending for a file of what was refused.</summary>
    public abstract string RefusalsExtension { get; }

    public void Dispose()
    {
        stream.Dispose();
        GC.SuppressFinalize(this);
    }

    public abstract IEnumerable<ImportRecord> Records();

    /// <summary>What could only be seen once every record was read.</summary>
    public virtual IEnumerable<string> ClosingWarnings() => [];

    public abstract void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst);
}
