namespace PolicyAdmin.Application.Intake.Import;

/// <summary>A number of rows or events, and the sum assured of the issues among them in each currency.</summary>
public sealed class Tally
{
    /// <summary>The key for amounts whose product is not in the catalog.</summary>
    public const string UnknownCurrency = "unknown";

    private readonly SortedDictionary<string, decimal> _sumAssured = new(StringComparer.Ordinal);

    public long Count { get; private set; }

    public IReadOnlyDictionary<string, decimal> SumAssured => _sumAssured;

    internal void Add(ImportRecord record)
    {
        Count++;
        if (record.SumAssured is not { } amount)
            return;

        var currency = record.Product?.Currency ?? UnknownCurrency;
        var decimals = record.Product?.Decimals ?? 0;

        // The spare zero of "500.000" would give the total three decimals, which look like one more group of thousands.
        var rounded = decimal.Round(amount, decimals);
        _sumAssured[currency] = _sumAssured.GetValueOrDefault(currency, Money.FromMinorUnits(0, decimals)) + (rounded == amount ? rounded : amount);
    }
}

/// <summary>What became of the exits that rows gave by their status and exit date. A refused exit counts as a refused row.</summary>
public sealed class ExitTally
{
    public long Stored { get; private set; }

    /// <summary>The policy had the same exit already.</summary>
    public long Repeated { get; private set; }

    internal void Add(Outcome outcome)
    {
        if (outcome is Outcome.Accepted or Outcome.Waiting)
            Stored++;
        else if (outcome == Outcome.Duplicate)
            Repeated++;
    }
}

/// <summary>What became of a file. Every record read is accepted, waiting, repeated or refused.</summary>
public sealed class ImportReport
{
    private const int MostShown = 20;

    private readonly List<Fault> _errors = [];
    private readonly WarningList _warnings = new();

    public Tally Read { get; } = new();

    public Tally Accepted { get; } = new();

    /// <summary>Stored, but for a policy that had not been issued by then.</summary>
    public Tally Waiting { get; } = new();

    public Tally Repeated { get; } = new();

    public Tally Refused { get; } = new();

    public ExitTally Exits { get; } = new();

    /// <summary>The first few faults; the file of refusals has them all.</summary>
    public IReadOnlyList<Fault> Errors => _errors;

    /// <summary>A warning that is repeated comes once, with its count.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    internal void Add(ImportRecord record, EventOutcome outcome)
    {
        Read.Add(record);
        var tally = outcome.Outcome switch
        {
            Outcome.Accepted => Accepted,
            Outcome.Waiting => Waiting,
            Outcome.Duplicate => Repeated,
            Outcome.Rejected or Outcome.Conflict => Refused,
        };
        tally.Add(record);
        if (outcome.Errors.Count > 0 && _errors.Count < MostShown)
            _errors.AddRange(outcome.Errors.Select(fault => fault with { Line = record.Line }));
        if (outcome.ExitOutcome is { } exit)
            Exits.Add(exit);
        if (outcome.Warnings.Count + record.Warnings.Count == 0)
            return;
        foreach (var warning in record.Warnings.Concat(outcome.Warnings).Distinct())
            _warnings.Add(warning, record.Line);
    }

    internal void Close(IEnumerable<string> warnings) => Warnings = [.. _warnings.Lines(), .. warnings];
}
