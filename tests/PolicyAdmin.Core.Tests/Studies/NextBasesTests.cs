using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Core.Tests.Catalog;
using static PolicyAdmin.Core.Tests.Studies.StudyBook;

namespace PolicyAdmin.Core.Tests.Studies;

/// <summary>See <see cref="StudyBook"/> for the rates.</summary>
public sealed class NextBasesTests
{
    [Fact]
    public void Each_basis_gets_the_lapses_of_its_own_policies_and_keeps_the_rest()
    {
        var next = Study(
            StudyKind.Lapses,
            [
                Policy("lapse 2021-05-01"), Policy("lapse 2022-05-01"), Policy(), Policy("death 2021-12-31"),
                Policy("lapse 2022-05-01", "BARE", issued: "2020-01-01"), Policy(product: "BARE", issued: "2020-01-01"),
            ]).Next;

        var bases = Applied(next).Bases;
        Assert.Equal([0.25, 0.5, 0.05], bases["B-study-7"].Basis.Projection.Lapses);
        Assert.Equal(0.03, bases["B-study-7"].Basis.Projection.ExpenseInflation);
        Assert.Equal([0, 0, 0.5], bases["NONE-study-7"].Basis.Projection.Lapses);
        Assert.Equal(
            [
                "from basis B: there is no exposure in policy year 3, so the old basis's rate is kept",
                "from basis B: the lapses have low credibility in policy years 1 to 2",
                "from basis NONE: there is no exposure in policy year 1, so the rate of the nearest year that has some is used",
                "from basis NONE: the lapses have low credibility in policy years 2 to 3; the rate of year 3 goes on for all later years",
            ],
            next.Warnings);
    }

    [Fact]
    public void Each_percent_is_scaled_by_actual_over_expected()
    {
        // 0.1 + (0.05 + 0.1) deaths are expected, and there is one. The life with no sex has no rate, and so no say.
        var next = Study(StudyKind.Deaths, [Policy("death 2021-05-01"), Policy(sex: "male"), Policy("death 2021-05-01", sex: "")]).Next;

        var rules = Applied(next).Bases["B-study-7"].Definition.GetProperty("mortality");
        Assert.Equal(200, rules[0].GetProperty("percent").GetDouble(), 1e-9);
        Assert.Equal(400, rules[1].GetProperty("percent").GetDouble(), 1e-9);
        Assert.Contains("low credibility", Assert.Single(next.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Years_in_which_a_projection_has_no_lapses_do_not_thin_out_the_new_rates()
    {
        // One has a single premium, and one pays its last at the start of the second year.
        var study = Study(StudyKind.Lapses, [Policy("lapse 2021-05-01"), Policy("lapse 2022-05-01"), Policy(premiumYears: 1), Policy(premiumYears: 2)]);

        Assert.Equal(2.0 / 7, study.Total.Rate, 1e-12);
        Assert.Equal([1.0 / 3, 1, 0.05], Applied(study.Next).Bases["B-study-7"].Basis.Projection.Lapses);
        Assert.Contains(study.Next.Warnings, warning => warning.StartsWith("the new lapses leave out 3 policy years", StringComparison.Ordinal));
    }

    [Fact]
    public void The_new_basis_follows_the_newest_one_and_not_that_of_the_period()
    {
        // Of a man, B expects 0.05 deaths in the first year, and NONE expects 0.1.
        var study = Study(StudyKind.Deaths, [Policy("death 2021-05-01", "MOVED", "male")]);

        Assert.Equal(0.05, study.Total.Expected!.Value, 1e-12);
        Assert.Equal("NONE", (string?)Assert.Single(study.Next.Catalog.Bases)["like"]);
        Assert.Equal(1000, (double)study.Next.Catalog.Bases[0]["mortality"]!["percent"]!, 1e-9);
    }

    [Fact]
    public void No_deaths_give_no_basis()
    {
        var next = Study(StudyKind.Deaths, [Policy()]).Next;

        Assert.Empty(next.Catalog.Bases);
        Assert.Contains("0 deaths against 0.3 expected", Assert.Single(next.Warnings), StringComparison.Ordinal);
    }

    private static ProductCatalog Applied(NextBases next) => CatalogTests.Apply(StudyBook.Catalog, JsonOutput.Write(next.Catalog));
}
