using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

public enum CoverKind
{
    ByYear,
    Growing,
    Linear,
    Loan,
}

/// <summary>A death benefit that changes, as it is stored. A product's loan may leave its rate to each policy.</summary>
public sealed record CoverDefinition(CoverKind Kind, IReadOnlyList<double>? Shares = null, double? Rate = null, double? Step = null)
{
    /// <summary>Null where it has recorded a fault.</summary>
    internal static CoverDefinition? Read(JsonFields fields, bool needsLoanRate)
    {
        if (fields.Required("kind").Choice<CoverKind>() is not { } kind)
            return null;

        var faults = fields.FaultCount;
        var cover = kind switch
        {
            CoverKind.ByYear => new CoverDefinition(kind, Shares: fields.Required("shares").YearlyFigures()),
            CoverKind.Growing => new CoverDefinition(kind, Rate: fields.Required("rate").Figure()),
            CoverKind.Linear => new CoverDefinition(kind, Step: fields.Required("step").Figure()),
            CoverKind.Loan => new CoverDefinition(kind, Rate: (needsLoanRate ? fields.Required("rate") : fields["rate"]).Figure()),
        };
        fields.RefuseUnknown();
        return fields.FaultCount == faults && fields.Checked(() => cover.ToCover(cover.Rate ?? 0)) is not null ? cover : null;
    }

    internal Cover ToCover(double? loanRate) => Kind switch
    {
        CoverKind.ByYear => Cover.ByYear(Shares ?? []),
        CoverKind.Growing => Cover.Growing(Rate ?? double.NaN),
        CoverKind.Linear => Cover.Linear(Step ?? double.NaN),
        CoverKind.Loan => Cover.Loan(loanRate ?? Rate ?? double.NaN),
    };
}
