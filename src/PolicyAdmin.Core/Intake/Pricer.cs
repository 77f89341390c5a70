using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>A premium, or the faults that keep the terms from having one.</summary>
public sealed record Price(PremiumRecord? Record, IReadOnlyList<Fault> Faults, IReadOnlyList<string> Warnings);

/// <summary>Prices a policy's terms on its product's basis.</summary>
public sealed class Pricer
{
    private readonly BoundedCache<(CatalogBasis Basis, string Cell), ContractValues> _values = new(capacity: 20_000);

    /// <summary>
    /// Prices a correction on the catalog as it stood at the issue, so that fixing a typo brings no new rates.
    /// Where that one has no price for the product and date, <paramref name="later"/> gives it.
    /// </summary>
    public Price PriceRevision(TermsStated stated, ProductCatalog atIssue, ProductCatalog later) =>
        Price(stated, atIssue.Products.GetValueOrDefault(stated.Terms.ProductCode)?.PricingOn(stated.Terms.IssueDate) is null ? later : atIssue);

    public Price Price(TermsStated stated, ProductCatalog catalog)
    {
        var code = stated.Terms.ProductCode;
        if (!catalog.Products.TryGetValue(code, out var product))
            return new Price(null, [new Fault("productCode", $"found \"{code}\", an unknown product; {KnownProducts(catalog)}")], []);

        // A quote's terms, and those that a sender may have meant, come here as they were read.
        var terms = stated.Terms.WithDefaultsOf(product);
        var faults = Misfits(terms, product).ToList();
        if (product.PricingOn(terms.IssueDate) is not { } entry)
        {
            faults.Add(new Fault("issueDate", $"found {terms.IssueDate.Iso()}, but product {product.Code} is priced only from {product.Pricing.Min(first => first.From).Iso()}"));
            return new Price(null, faults, []);
        }

        var misplaced = MisplacedFields(terms, product).ToList();
        faults.AddRange([.. misplaced, .. entry.Limits?.FaultsOf(terms, product) ?? []]);
        if (misplaced.Count > 0)
            return new Price(null, faults, []);

        try
        {
            var basis = catalog.Bases[entry.Basis];
            var cell = Cell.Of(terms, product);
            var values = ValuesOf(cell.On(basis, terms.IssueDate), product, basis);
            if (faults.Count == 0)
                return new Price(Record(stated, product, basis, cell, values), [], values.Warnings);
        }
        catch (ActuarialException refusal)
        {
            faults.Add(new Fault(FieldOf(refusal, terms), refusal.Message));
        }
        catch (OverflowException)
        {
            faults.Add(new Fault("sumAssured", $"found {Money.Format(terms.SumAssured)}, for which the premium on basis {entry.Basis} is too large to store"));
        }

        return new Price(null, faults, []);
    }

    /// <summary>The net premium plus the loading, so that with no expenses the two round to the same cent.</summary>
    internal static double GrossInMinorUnits(ContractValues values, decimal sumAssured, int decimals)
    {
        var net = values.For(1, grossPremium: 0).NetPremium;
        var loading = values.GrossPremium((double)sumAssured) - (net * (double)sumAssured);
        return (net * Money.ToMinorUnits(sumAssured, decimals)) + (loading * Money.Scale(decimals));
    }

    private static PremiumRecord Record(TermsStated stated, Product product, CatalogBasis basis, Cell cell, ContractValues values)
    {
        var terms = stated.Terms;
        var sumAssured = Money.ToMinorUnits(terms.SumAssured, product.Decimals);
        var gross = GrossInMinorUnits(values, terms.SumAssured, product.Decimals);
        long? charged = terms.ChargedAnnualPremium is { } amount ? Money.ToMinorUnits(amount, product.Decimals) : null;
        return new PremiumRecord
        {
            PolicyNumber = stated.PolicyNumber,
            Revision = stated.Revision,
            ProductCode = product.Code,
            BasisCode = basis.Code,
            Currency = product.Currency,
            Decimals = (short)product.Decimals,
            IssueDate = terms.IssueDate,
            Cell = cell.Key,
            SumAssured = sumAssured,
            NetAnnualPremium = Money.Round(values.For(sumAssured, charged ?? Money.Round(gross)).NetPremium * sumAssured),
            GrossAnnualPremium = Money.Round(gross),
            Instalment = Money.Round(gross / terms.PaymentsPerYear),
            ChargedAnnualPremium = charged,
        };
    }

    private static IEnumerable<Fault> Misfits(PolicyTerms terms, Product product)
    {
        if (terms.Currency is { } currency && currency != product.Currency)
            yield return new Fault("currency", $"found {currency}; expected {product.Currency}, the currency of product {product.Code}");
        if (Money.Misfit(terms.SumAssured, product.Decimals) is { } sumMisfit)
            yield return new Fault("sumAssured", $"{sumMisfit} in {product.Currency}");
        if (terms.ChargedAnnualPremium is { } charged && Money.Misfit(charged, product.Decimals) is { } chargeMisfit)
            yield return new Fault("chargedAnnualPremium", $"{chargeMisfit} in {product.Currency}");

        foreach (var (index, life) in terms.Insureds.Index())
        {
            if (life is { BirthDate: not null, Age: { } age } && Cell.AgeAtIssue(life, terms, product) is var fromBirthDate && fromBirthDate != age)
                yield return new Fault($"insureds[{index}].age", $"found {age}, but birthDate gives {fromBirthDate} ({product.AgeBasis.JsonName()}); expected them to agree");
        }
    }

    /// <summary>A field that the product has no use for would be left out of the price with no word.</summary>
    private static IEnumerable<Fault> MisplacedFields(PolicyTerms terms, Product product)
    {
        if (terms is { TermMonths: not null, TermYears: not null })
            yield return new Fault("termMonths", "termMonths cannot go with termYears; expected one of them");
        if (terms.LoanRate is not null && !product.HasLoan)
            yield return new Fault("loanRate", $"loanRate needs a cover of the kind loan, and product {product.Code} has none");
        if (terms.LoanRate is null && product.HasLoan)
            yield return new Fault("loanRate", $"is required, since the cover of product {product.Code} is a loan with no rate of its own");
        if (product.Annuity is not null)
            yield break;
        if (terms.DeferredYears is not null)
            yield return ForAnnuities("deferredYears");
        if (terms.GuaranteedYears is not null)
            yield return ForAnnuities("guaranteedYears");

        Fault ForAnnuities(string field) => new(field, $"{field} needs the benefit annuity, and that of product {product.Code} is {product.Benefit.JsonName()}");
    }

    private static string FieldOf(ActuarialException refusal, PolicyTerms terms) => refusal.Parameter switch
    {
        "termYears" or "termMonths" or "premiumYears" or "paymentsPerYear" => refusal.Parameter,
        "annuity.deferredYears" or "annuity.guaranteedYears" => refusal.Parameter["annuity.".Length..],
        "survivalBenefits" when terms.TermYears is not null => "termYears",
        "survivalBenefits" or "cashValue" or "returnOfPremium" => "productCode",
        "age" or "sex" or "riskClass" or "mortalityPercent" => $"insureds{(terms.Insureds.Count == 1 ? "[0]" : "")}.{refusal.Parameter}",
        _ => "insureds",
    };

    private static string KnownProducts(ProductCatalog catalog) => catalog.Products.Count == 0
        ? "the catalog is empty, so run `policyadmin catalog apply` first"
        : $"expected one of {string.Join(", ", catalog.Products.Keys.Take(20))}{(catalog.Products.Count > 20 ? ", …" : "")}";

    private ContractValues ValuesOf(Cell cell, Product product, CatalogBasis basis)
    {
        if (_values.Find((basis, cell.Key)) is { } known)
            return known;

        // A policy that its product's table of cash values has no row for is refused now, and not on the day of its surrender.
        var values = basis.Basis.Value(cell.Contract(product));
        values.CashValues();

        // The values of such a plan take several times the memory of a level one's.
        return _values.Add((basis, cell.Key), values, size: product.HasNoFeatures && cell.Parts == default ? 1 : 3 * cell.Lives);
    }
}
