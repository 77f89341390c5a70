using System.Text.Json.Serialization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Contracts;

namespace PolicyAdmin.Core.Valuation;

public enum RunStatus
{
    Running,
    Completed,
    Failed,
}

public enum RunTrigger
{
    Scheduled,
    Requested,
}

public enum NoteKind
{
    /// <summary>The policy is in force and could not be valued.</summary>
    Exception,
    Warning,
}

/// <summary>A valuation: a pure function of its date, its cut-off and the engine's version. Its figures are 0 or empty until it is completed.</summary>
public sealed record Run
{
    /// <summary>Raise it with any change that can alter a factor or a reserve: stored schedules are reused only within one version.</summary>
    public const string CurrentEngineVersion = "2";

    public required long Id { get; init; }

    public required DateOnly Date { get; init; }

    public required RunStatus Status { get; init; }

    /// <summary>The number of policies valued.</summary>
    public long Policies => Control.Valued;

    public required IReadOnlyList<ValuationTotal> Totals { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public required string? ResultHash { get; init; }

    /// <summary>The last journal position that the run knows of.</summary>
    public required long CutOff { get; init; }

    public required string EngineVersion { get; init; }

    public required RunTrigger Trigger { get; init; }

    public required ControlTotals Control { get; init; }

    /// <summary>Those of the bases, and the first few of single policies, all of which <see cref="ControlTotals.Warnings"/> counts.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public required string? Failure { get; init; }

    public required string Actor { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public required DateTimeOffset? EndedAt { get; init; }

    public required int Chunks { get; init; }

    public required int ChunksDone { get; init; }

    /// <summary>Those that valued a policy.</summary>
    public IEnumerable<ReserveMethod> Methods() => Totals.Select(total => Enum.Parse<ReserveMethod>(total.Method, ignoreCase: true));

    public bool HasEstimates() => Methods().Any(method => method.IsEstimate());
}

/// <summary>Every policy known at the cut-off is valued, out of force or an exception.</summary>
public sealed record ControlTotals(long Known = 0, long Valued = 0, long OutOfForce = 0, long Exceptions = 0, long Warnings = 0);

/// <summary>An exception or a warning of a run.</summary>
public sealed record RunNote(NoteKind Kind, string PolicyNumber, string Reason);

public sealed record ReserveRow(
    long RunId, DateOnly ValuationDate, string PolicyNumber, ReserveMethod Method, bool Held, int PolicyYear, string Currency, decimal Calculated, decimal Reserve);

/// <summary>One policy year of a schedule: its net premium, and the terminal reserve at its end.</summary>
public sealed record ScheduleRow(long? RunId, string PolicyNumber, ReserveMethod Method, int PolicyYear, string Currency, decimal NetPremium, decimal TerminalReserve);
