using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>A row or event of a file: its JSON, or the faults that keep it from being an event.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Json">The event; empty where there are faults.</param>
/// <param name="Faults">What could not be read.</param>
/// <param name="SumAssured">Where it issues a policy and the amount can be read.</param>
/// <param name="Product">Its product, where the catalog has it.</param>
/// <param name="Row">The cells, where it is a row.</param>
internal sealed record ImportRecord(long Line, ReadOnlyMemory<byte> Json, IReadOnlyList<Fault> Faults, decimal? SumAssured, ProductFacts? Product, Row? Row = null)
{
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
public abstract class ImportFile : IDisposable
{
    private readonly Stream _stream;

    private protected ImportFile(Stream stream) => _stream = stream;

    public abstract ImportPlan Plan { get; }

    /// <summary>Why its columns cannot be read, where <see cref="ImportOptions.KeepsDoubts"/> let it open. Every record has these as faults.</summary>
    public IReadOnlyList<Fault> Doubts { get; private protected init; } = [];

    /// <summary>The ending for a file of what was refused.</summary>
    public abstract string RefusalsExtension { get; }

    /// <summary>Throws <see cref="InputRefusedException"/> where the file as a whole cannot be read or leaves its forms in doubt.</summary>
    /// <param name="options">The file and how to read it.</param>
    /// <param name="products">The products of the catalog, by code.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static ImportFile Open(ImportOptions options, IReadOnlyDictionary<string, ProductFacts> products, CancellationToken cancellation = default)
    {
        var stream = Limits.Open(options.Path, Limits.LargeFileBytes);
        try
        {
            var isJson = Path.GetExtension(options.Name).ToLowerInvariant() switch
            {
                ".json" or ".jsonl" or ".ndjson" => true,
                _ => TextFile.FirstCharacter(stream) is '{' || (TextFile.FirstCharacter(stream) is '[' && !options.Name.EndsWith("sv", StringComparison.OrdinalIgnoreCase)),
            };
            var codes = new ProductCodes(products);
            return isJson ? new EventFile(stream, options, codes, cancellation) : new PolicySheet(stream, options, codes, cancellation);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        _stream.Dispose();
        GC.SuppressFinalize(this);
    }

    internal abstract IEnumerable<ImportRecord> Records();

    /// <summary>What could only be seen once every record was read.</summary>
    internal virtual IEnumerable<string> ClosingWarnings() => [];

    internal abstract void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst);
}
