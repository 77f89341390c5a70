using PolicyAdmin.Actuarial;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Quotes;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Application.Catalog;

public sealed record PricedQuote(Product Product, PremiumRecord Record, int PaymentsPerYear, ReserveCurves Curves);

/// <summary>Prices a policy without storing it. A quote with a basis of its own needs no book: see <see cref="Quoting"/>.</summary>
[UseCase(Permission.Quote)]
public sealed class Quotes(ICatalogStore catalogs)
{
    public Task<ProductCatalog> ProductsAsync(CancellationToken cancellation) => catalogs.CurrentAsync(cancellation);

    /// <summary>The premium that an issue event would get, with its reserves on the pricing basis; or the event's faults.</summary>
    public static (PricedQuote? Quote, IReadOnlyList<Fault> Faults) Price(
        ReadOnlyMemory<byte> issue, IEnumerable<ReserveMethod> methods, ProductCatalog catalog)
    {
        var reading = EventReader.Read(issue);
        if (reading.Event is not TermsStated stated)
            return (null, reading.Faults);
        var price = new Pricer().Price(stated, catalog);
        if (price.Record is not { } record)
            return (null, price.Faults);

        var product = catalog.Products[record.ProductCode];
        var basis = catalog.Bases[record.BasisCode];
        var cell = Cell.Parse(record.Cell);
        var holding = new Holding(0, "", product, record.IssueDate, cell, record.SumAssured, record.GrossAnnualPremium);
        var curves = ReserveCurves.Of(holding, basis, methods);
        var warnings = stated.Terms.Insureds
            .SelectMany(life => UnusualLives.Of(life.Age ?? 0, life.MortalityPercent, life.RiskClass, basis.RiskClasses))
            .Union(price.Warnings)
            .Union(curves.Warnings);
        return (new PricedQuote(product, record, cell.PaymentsPerYear, curves with { Warnings = [.. warnings] }), []);
    }
}
