using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;

namespace PolicyAdmin.Core.Tests.Policies;

/// <summary>Policies with one key share their factors, so whatever changes a factor must change the key.</summary>
public sealed class CellTests
{
    private static readonly PolicyTerms Terms = Samples.Terms.Other;
    private static readonly Product Product = Samples.Products.Other;

    // The keys are those of release 0.1.0's stored book.
    [Theory]
    [InlineData("WL\t\t\t1\t18\tfemale\t\t100", null, null, 1, "18 Female 100")]
    [InlineData("END\t25\t15\t1\t35\tmale\t\t150", 25, 15, 1, "35 Male 150")]
    [InlineData("TERM\t20\t20\t12\t40\tmale\t\t100", 20, 20, 12, "40 Male 100")]
    [InlineData("SAVE\t10\t10\t1\t30\t\t\t100", 10, 10, 1, "30  100")]
    [InlineData("JOINT\t30\t30\t1\t30\tmale\t\t100\t25\tfemale\t\t100", 30, 30, 1, "30 Male 100, 25 Female 100")]
    public void A_stored_key_keeps_its_meaning(string key, int? term, int? premiumYears, int payments, string lives)
    {
        var cell = Cell.Parse(key);
        var product = StoredCatalogTests.Catalog.Products[cell.ProductCode];
        var contract = cell.Contract(product);
        var insureds = contract.Status.Lives
            .Select(life => new InsuredLife(null, life.Age, life.Sex, life.RiskClass, life.MortalityPercent, null))
            .ToList();
        var terms = new PolicyTerms(product.Code, default, 1, null, term, premiumYears, payments, null, insureds);

        Assert.Equal(new Plan(product.Benefit, term, premiumYears, payments, product.ClaimTiming), contract.Plan);
        Assert.Equal(lives, string.Join(", ", insureds.Select(life => $"{life.Age} {life.Sex} {life.MortalityPercent}")));
        Assert.Equal(key, Cell.Of(terms, product).Key);
    }

    [Fact]
    public void A_class_may_look_like_a_named_part() => Assert.Equal(
        "grade=2",
        Cell.Parse("END\t10\t10\t1\t30\t\tgrade=2\t100").Contract(StoredCatalogTests.Catalog.Products["END"]).Status.Lives[0].RiskClass);

    [Theory]
    [InlineData("")]
    [InlineData("END\t10\t10\t1")]
    [InlineData("END\t10\t10\t1\t30\t\t")]
    [InlineData("END\t10\t10\t\t30\t\t\t100")]
    [InlineData("END\t30m\t1\t1\t30\t\t\t100")]
    [InlineData("END\t10\t10\t1\t\t\t\t100")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\tbonus=5")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\tpaidUp=1\tissueYear=2020")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\ttermMonths=2.5")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\t")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\ta=1\tb=2\tc=3\td=4")]
    [InlineData("END\t10\t10\t1\t30\t\t\t100\t30\t\t\t100\t30\t\t\t100\t30\t\t\t100\ta=1\tb=2\tc=3\td=4")]
    public void A_key_of_another_form_is_refused(string key) => Assert.Throws<InvalidDataException>(() => Cell.Parse(key));

    [Fact]
    public void Every_field_of_a_plan_and_of_a_life_comes_from_the_key_or_the_product()
    {
        var one = Cell.Of(Samples.Terms.One, Samples.Products.One).Contract(Samples.Products.One);
        var other = Cell.Of(Terms, Product).Contract(Product);
        var withFeatures = Samples.Features.AddTo(other.Plan, new CellParts { TermMonths = 30 });

        Assert.DoesNotContain(Samples.FieldsOf(typeof(Plan)), field => Equals(field.GetValue(one.Plan), field.GetValue(withFeatures)));
        Assert.Empty(Samples.FieldsAlike(one.Status.Lives[0], other.Status.Lives[0]));
    }

    [Fact]
    public void Every_field_of_the_terms_is_in_the_key_or_changes_no_factor() => Assert.Equal(
        ["SumAssured", "Currency", "ChargedAnnualPremium", "Group"],
        WithoutEffect(Samples.AnyTerms, terms => Cell.Of(terms, Product with { Code = terms.ProductCode }).Key));

    [Fact]
    public void Every_field_of_an_insured_is_in_the_key_or_changes_no_factor() => Assert.Equal(
        ["Reference"],
        WithoutEffect(Samples.Lives, life => Cell.Of(Terms with { Insureds = [life] }, Product).Key));

    [Fact]
    public void Every_field_of_a_product_reaches_the_contract_or_changes_no_factor() => Assert.Equal(
        ["Name", "Currency", "Decimals", "Pricing", "Valuation", "Remarks"],
        WithoutEffect(Samples.Products, product =>
        {
            var cell = Cell.Of(Terms, product);
            return cell.Key + JsonOutput.Write(cell.Contract(product));
        }).Except(Samples.FieldsOf(typeof(PlanFeatures)).Select(field => field.Name)));

    [Fact]
    public void Every_feature_reaches_the_plan() => Assert.Empty(
        WithoutEffect((new PlanFeatures(), Samples.Features), features => JsonOutput.Write(features.AddTo(Plan.Endowment(10), default))));

    [Fact]
    public void Every_named_part_is_read_back_from_the_key()
    {
        const string Key = "P\t\t1\t1\t30\t\t\t100\ttermMonths=30\tloanRate=0.125\tdeferredYears=0\tguaranteedYears=5\tissueYear=2021\tpaidUp=1\tdead=2";
        var parts = new CellParts
        {
            TermMonths = 30,
            LoanRate = 0.125,
            DeferredYears = 0,
            GuaranteedYears = 5,
            IssueYear = 2021,
            IsPaidUp = true,
            Dead = default(DeadLives).With(1),
        };

        Assert.Empty(Samples.FieldsAlike(parts, default(CellParts)));
        Assert.Equal(parts, Cell.Parse(Key).Parts);
        Assert.Equal(Key, Cell.Parse("P\t\t1\t1\t30\t\t\t100").With(parts).Key);
    }

    private static IEnumerable<string> WithoutEffect<T>((T One, T Other) pair, Func<T, string> result) =>
        from field in Samples.FieldsOf(typeof(T))
        where result(pair.One.With(field, pair.Other)) == result(pair.One)
        where result(pair.Other.With(field, pair.One)) == result(pair.Other)
        select field.Name;
}
