namespace PolicyAdmin.Core.Catalog;

/// <summary>A note for people. It affects no figure and no hash of a basis, so it can be added to what is already stored.</summary>
public sealed record Remark(RemarkSubject On, string Text);

/// <summary>What a remark is about: a basis, a product, an entry of a product or, with none of them, the whole catalog.</summary>
public sealed record RemarkSubject(string? Basis = null, string? Product = null, PricingEntry? Pricing = null, ValuationEntry? Valuation = null)
{
    public static RemarkSubject WholeCatalog { get; } = new();

    public override string ToString() => this switch
    {
        { Basis: not null } => $"basis {Basis}",
        { Pricing: { } entry } => $"product {Product}, pricing from {entry.From.Iso()} on {entry.Basis}",
        { Valuation: { IssuedFrom: { } issued } entry } => $"product {Product}, valuation from {entry.From.Iso()} on {entry.Basis}, issued from {issued.Iso()}",
        { Valuation: { } entry } => $"product {Product}, valuation from {entry.From.Iso()} on {entry.Basis}",
        { Product: not null } => $"product {Product}",
        _ => "the catalog",
    };
}
