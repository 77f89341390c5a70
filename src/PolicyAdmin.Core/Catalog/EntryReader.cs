using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads the pricing and valuation entries of a catalog file's products.</summary>
/// <param name="stored">The catalog so far.</param>
/// <param name="findBasis">Finds a basis that is stored, or that the file has added.</param>
/// <param name="basesInFile">The codes of the file's bases, even those that have faults.</param>
/// <param name="remarks">Takes the entries' remarks.</param>
/// <param name="warnings">Takes the warnings.</param>
internal sealed class EntryReader(
    ProductCatalog stored, Func<string, CatalogBasis?> findBasis, IReadOnlySet<string> basesInFile, RemarkReader remarks, List<string> warnings)
{
    private readonly ExpenseCurrencies _currencies = new(stored);
    private readonly CurveUses _curves = new(stored);

    public PricingEntry? ReadPricing(JsonFields fields, Product? product)
    {
        var from = fields.Required("from").Date();
        var basis = ReadBasisInUse(fields.Required("basis"), product);
        var limits = ProductLimits.Read(fields["limits"], product?.Benefit, warnings);
        if (basis is { Basis.ZillmerRate: null } && product?.CashValue?.Method == ReserveMethod.Zillmer)
            fields.Refuse("basis", $"the cashValue method zillmer needs a zillmerRate, and basis {basis.Code} has none");
        var entry = from is null || basis is null ? null : new PricingEntry(from.Value, basis.Code) { Limits = limits };
        remarks.Read(fields, entry is null || product is null ? null : new RemarkSubject(Product: product.Code, Pricing: entry));
        fields.RefuseUnknown();
        return entry;
    }

    public ValuationEntry? ReadValuation(JsonFields fields, Product? product)
    {
        var from = fields.Required("from").Date();
        var issuedFrom = fields["issuedFrom"].Date();
        var basis = ReadBasisInUse(fields.Required("basis"), product);
        var methods = ReadMethods(fields, product, basis);
        var projectionBasis = fields["projectionBasis"].IsPresent ? ReadBasisInUse(fields["projectionBasis"], product) : basis;
        if (product is not null && basis is not null && projectionBasis is not null)
            CheckEstimates(fields, product, basis, projectionBasis, methods);
        var floor = fields["floor"].Choice<ReserveFloor>();
        if (floor == ReserveFloor.CashValue && product is { CashValue: null })
            fields.Refuse("floor", $"the floor cashValue needs a cashValue, and product {product.Code} has none");
        var entry = from is null || basis is null || methods.Length == 0
            ? null
            : new ValuationEntry(from.Value, issuedFrom, basis.Code, MethodList.Of(methods))
            {
                Floor = floor == ReserveFloor.Zero ? null : floor,
                ProjectionBasis = projectionBasis == basis ? null : projectionBasis?.Code,
            };
        remarks.Read(fields, entry is null || product is null ? null : new RemarkSubject(Product: product.Code, Valuation: entry));
        fields.RefuseUnknown();
        return entry;
    }

    private static ReserveMethod[] ReadMethods(JsonFields fields, Product? product, CatalogBasis? basis)
    {
        if (fields["methods"].Items(least: 1, most: Enum.GetValues<ReserveMethod>().Length) is not { } items)
            return product?.WhyNot(ReserveMethod.Illinois) is null ? [ReserveMethod.Illinois, ReserveMethod.Prospective] : [ReserveMethod.Prospective];

        ReserveMethod[] methods = [.. items.Select(item => item.Choice<ReserveMethod>()).OfType<ReserveMethod>()];
        if (methods.Distinct().Count() < methods.Length)
            fields["methods"].Expected("each method once");
        if (basis is { Basis.ZillmerRate: null } && methods.Contains(ReserveMethod.Zillmer))
            fields.Refuse("methods", $"zillmer needs a zillmerRate, and basis {basis.Code} has none");
        foreach (var reason in methods.Select(method => product?.WhyNot(method)).OfType<string>())
            fields.Refuse("methods", reason);
        return methods;
    }

    private void CheckEstimates(JsonFields fields, Product product, CatalogBasis basis, CatalogBasis projectionBasis, ReserveMethod[] methods)
    {
        var clashes = methods.Select(method => (Basis: method.IsEstimate() ? projectionBasis : basis, Method: method))
            .Where(use => !_curves.TryAdd(use.Basis, use.Method));
        foreach (var code in clashes.Select(use => use.Basis.Code).Distinct())
            fields.Refuse("methods", $"{CurveUses.WhyNotBoth(code)}; give the estimates a projectionBasis of their own");

        if (projectionBasis != basis && !methods.Any(method => method.IsEstimate()))
            Warn($"its projectionBasis {projectionBasis.Code} is not used, since its methods have neither bestEstimate nor prudentEstimate");
        if (methods.Contains(ReserveMethod.PrudentEstimate) && projectionBasis.Basis.Projection.Margins == new Shocks())
            Warn($"basis {projectionBasis.Code} has no margins, so prudentEstimate will equal bestEstimate");

        void Warn(string doubt) => warnings.Add($"product {product.Code}: {doubt}");
    }

    private CatalogBasis? ReadBasisInUse(JsonField field, Product? product)
    {
        if (field.Text()?.Trim() is not { } code)
            return null;

        var basis = findBasis(code);
        if (basis is null && !basesInFile.Contains(code))
            field.Expected("the code of a basis in this file or in the stored catalog");
        if (basis is null || product is null || !ExpenseCurrencies.HasPerPolicy(basis))
            return basis;

        if (_currencies.Of(code) is not { } currency)
        {
            if (_currencies.DoubtAbout(basis, product.Currency) is { } doubt)
                warnings.Add(doubt);
            _currencies.Add(basis, product.Currency);
        }
        else if (currency != product.Currency)
        {
            field.Refuse($"{code} has perPolicy expenses in {currency}, so it cannot serve a product in {product.Currency}");
        }

        return basis;
    }
}
