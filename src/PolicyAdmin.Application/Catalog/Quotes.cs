namespace PolicyAdmin.Application.Catalog;

/// <summary>What a surrender pays as a policy year ends, and the paid-up sum that it buys while premiums are left.</summary>
public sealed record YearEndValue(int Year, decimal CashValue, decimal? PaidUpSum);

public sealed record PricedQuote(Product Product, PremiumRecord Record, Cell Cell, ReserveCurves Curves, IReadOnlyList<YearEndValue> CashValues);

/// <summary>Prices a policy without storing it. A quote with a basis of its own needs no book, so those methods are static.</summary>
[UseCase(Permission.Quote)]
public sealed class Quotes(ICatalogStore catalogs)
{
    /// <inheritdoc cref="Quoting.Answer"/>
    public static object Answer(ReadOnlyMemory<byte> json, TableFileReader? files, bool isFile) => Quoting.Answer(json, files, isFile);

    /// <inheritdoc cref="Quoting.Simulate"/>
    public static object Simulate(ReadOnlyMemory<byte> json, TableFileReader? files, int paths, long seed) => Quoting.Simulate(json, files, paths, seed);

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
        var holding = Holding.Of(record, catalog);
        var curves = ReserveCurves.Of(holding, basis, methods);
        var warnings = stated.Terms.Insureds
            .SelectMany(life => UnusualLives.Of(life.Age ?? 0, life.MortalityPercent, life.RiskClass, basis.RiskClasses))
            .Union(price.Warnings)
            .Union(curves.Warnings);
        return (new PricedQuote(product, record, holding.Cell, curves with { Warnings = [.. warnings] }, CashValuesOf(holding)), []);
    }

    /// <summary>Up to the last year that has one. None where they are too large to show.</summary>
    private static List<YearEndValue> CashValuesOf(Holding holding)
    {
        if (holding.CashValues() is not { } rule)
            return [];

        var values = rule.ByYear(holding.SumAssured, holding.GrossPremium).ToList();
        var sums = rule.PaidUpSumsByYear(holding.SumAssured, holding.GrossPremium);
        var years = values.Max() < Money.LargestResult ? Math.Max(0, values.FindLastIndex(value => value > 0)) : 0;
        return [.. Enumerable.Range(1, years).Select(year => new YearEndValue(year, Amount(values[year]), year < sums.Count ? Amount(sums[year]) : null))];

        decimal Amount(double minorUnits) => holding.Product.Amount(Money.Round(minorUnits));
    }
}
