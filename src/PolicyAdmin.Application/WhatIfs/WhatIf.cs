using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.WhatIfs;

namespace PolicyAdmin.Application.WhatIfs;

/// <summary>A basis that a what-if used, and the run's bases that it took the place of.</summary>
public sealed record BasisOfWhatIf(string Code, string Hash, IReadOnlyList<string> Replaces);

/// <summary>A what-if as users see it. It has figures only once it is completed, and they are never the figures for its date.</summary>
public sealed record WhatIf(
    long Id, AnalysisStatus Status, AnalysisProgress Progress, string? Failure,
    long RunId, DateOnly ValuationDate, IReadOnlyList<string> Shocks, IReadOnlyList<BasisOfWhatIf> Bases,
    string Actor, DateTimeOffset StartedAt, DateTimeOffset? EndedAt,
    IReadOnlyList<WhatIfTotal>? Totals, IReadOnlyList<WhatIfTotal>? Products, long? Exceptions, IReadOnlyList<string> Warnings);
