namespace PolicyAdmin.Application.Intake.Import;

/// <summary>The kinds of product whose rows are read in different ways.</summary>
public enum ProductKind
{
    Endowment,
    WholeLife,
    Term,

    /// <summary>Term cover for what is owed on a loan.</summary>
    Loan,
    Annuity,
}

/// <summary>What an import needs to know of a product in the catalog.</summary>
public sealed record ProductFacts(string Currency, int Decimals, ProductKind Kind, AgeBasis AgeBasis = AgeBasis.LastBirthday)
{
    public bool IsWholeLife => Kind == ProductKind.WholeLife;

    /// <summary>An annuity's deferral, where the row gives none.</summary>
    public int DeferredYears { get; init; }

    /// <summary>Whether a policy on several lives goes on after the first death.</summary>
    public bool EndsOnLastDeath { get; init; }
}
