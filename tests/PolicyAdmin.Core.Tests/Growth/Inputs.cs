using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Growth;

/// <summary>Events and catalogs, made from numbers.</summary>
internal static class Inputs
{
    public const string Policy = "P";

    public static readonly DateOnly Today = new(2025, 6, 30);

    public static readonly ProductCatalog Catalog = ProductCatalog.Empty.Apply(1, [0], _ => "END");

    public static TermsStated Terms(int revision, DateOnly issueDate, int termYears = 30, string number = Policy, string product = "END") => new(
        $"{number}:{revision}", number, revision,
        new PolicyTerms(product, issueDate, 1000, "IDR", termYears, termYears, 1, null, [new InsuredLife(null, 30, null, null, 100, null)]));

    /// <summary>The lifecycle of a level policy on one life.</summary>
    public static Lifecycle LifecycleOf(DateOnly issueDate, int? termYears, Benefit benefit, IReadOnlyList<PolicyEvent> events, StatusRules rules)
    {
        var product = Catalog.Products["END"] with { Benefit = benefit };
        var cell = Cell.Of(Terms(0, issueDate).Terms with { TermYears = termYears, PremiumYears = termYears }, product);
        return new Lifecycle(new Holding(1, Policy, product, issueDate, cell, 1000, 10) { Events = events }, rules);
    }

    public static IntakeBatch NewBatch(ProductCatalog catalog) =>
        new(catalog, new Pricer(), new StoredState(catalog.Position, 0, [], [], [], []), Today, isStrict: false);

    public static EventOutcome Take(this IntakeBatch batch, PolicyEvent sent, SheetRow? row = null) => batch.Take(
        new PreparedEvent(
            new IncomingEvent(Encoding.UTF8.GetBytes(sent.EventId), "test") { Row = row },
            new EventReading(sent, sent.EventId, sent.PolicyNumber, []),
            EventContent.Write(sent),
            Price: null));

    /// <summary>Adds for each number a basis, and a product with an entry that uses it, all with remarks.</summary>
    public static ProductCatalog Apply(this ProductCatalog catalog, long position, int[] numbers, Func<int, string> productCode)
    {
        var json = JsonOutput.Write(new
        {
            bases = numbers.Select(number => new
            {
                code = $"B{number}",
                mortality = new { kind = "deMoivre", omega = 100 },
                interest = new { kind = "fixed", rate = 0.05 },
                remarks = $"Basis {number}",
            }),
            products = numbers.Select(number => new
            {
                code = productCode(number),
                currency = "IDR",
                benefit = "endowment",
                pricing = new[] { new { from = "1990-01-01", basis = $"B{number}" } },
                remarks = $"Product {number}",
            }),
        });
        return catalog.With(position, CatalogChange.Read(Encoding.UTF8.GetBytes(json), catalog, null).Addition);
    }
}
