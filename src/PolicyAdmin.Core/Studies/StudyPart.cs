namespace PolicyAdmin.Core.Studies;

/// <summary>The values that records are grouped by. Those that the study does not ask for are null.</summary>
public readonly record struct StudyGroup(int? PolicyYear, int? Age, string? Sex, string? Product);

/// <summary>A group's policies in one currency. Two products may keep the same currency to different decimals.</summary>
public readonly record struct StudyCell(StudyGroup Group, string Currency, int Decimals);

public sealed record CellSums(StudyCell Cell, StudySums ByCount, StudySums BySumAssured);

/// <summary>By count, one policy year of the policies whose newest valuation entry has that basis.</summary>
public sealed record BasisSums(string Basis, int PolicyYear, StudySums ByCount);

/// <summary>The policies that lack an expected rate for one reason, and the first of them.</summary>
public sealed record MissingRates(string Reason, long Policies, string FirstPolicy);

/// <summary>What a study found in some of the policies.</summary>
/// <param name="Cells">The sums for its rows.</param>
/// <param name="Bases">The sums for its next bases.</param>
/// <param name="Missing">Why rates are missing.</param>
/// <param name="OnSeveralLives">The policies that a study of deaths left out.</param>
/// <param name="UncountedExits">See <see cref="PolicyExposure.HasUncountedExit"/>.</param>
/// <param name="WithoutGain">The records that its next lapses leave out: see <see cref="ExposedYear.GainsByLapse"/>.</param>
/// <param name="FirstIssue">Among the policies that have a record.</param>
/// <param name="FirstExit">See <see cref="PolicyExposure.Exit"/>.</param>
public sealed record StudyPart(
    IReadOnlyList<CellSums> Cells, IReadOnlyList<BasisSums> Bases, IReadOnlyList<MissingRates> Missing,
    long OnSeveralLives, long UncountedExits, long WithoutGain, DateOnly? FirstIssue, DateOnly? FirstExit);
