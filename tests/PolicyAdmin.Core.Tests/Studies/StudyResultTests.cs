using System.Text;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Core.Valuation;
using static PolicyAdmin.Core.Studies.StudyGrouping;
using static PolicyAdmin.Core.Studies.StudyKind;
using static PolicyAdmin.Core.Tests.Studies.StudyBook;

namespace PolicyAdmin.Core.Tests.Studies;

/// <summary>See <see cref="StudyBook"/> for the rates. The 14th of March is day 73, a fifth of the year.</summary>
public sealed class StudyResultTests
{
    [Fact]
    public void A_row_has_its_rate_interval_and_credibility()
    {
        var policies = Enumerable.Range(0, 100).Select(index => Policy(index < 20 ? "death 2022-05-01" : "", issued: "2022-01-01"));
        var total = Study(Deaths, [.. policies]).Total;

        // √(0.2 × 0.8 ÷ 100) = 0.04, and √(20 ÷ 0.8) = 5.
        Assert.Equal((20, 100, 0.2), (total.Actual, total.Exposure, total.Rate));
        Assert.Equal(10, total.Expected!.Value, 1e-12);
        Assert.Equal(2, total.ActualToExpected!.Value, 1e-12);
        Assert.Equal(0.2 - 0.07839856, total.Interval.Lower, 1e-12);
        Assert.Equal(0.2 + 0.07839856, total.Interval.Upper, 1e-12);
        Assert.Equal(5 / 39.19928, total.Credibility, 1e-12);

        // Equal sums weigh nothing more.
        var amounts = Assert.Single(total.BySumAssured);
        Assert.Equal((20_000m, 100_000m, 10_000m), (amounts.Actual, amounts.Exposure, amounts.Expected));
        Assert.Equal(total.Interval.Upper, amounts.Interval.Upper, 1e-12);
        Assert.Equal(total.Credibility, amounts.Credibility, 1e-12);
    }

    [Fact]
    public void Unequal_sums_are_less_credible_and_an_interval_stays_within_0_and_1()
    {
        var total = Study(Deaths, [Policy("death 2021-05-01"), Policy(sum: 300_000, issued: "2022-01-01")]).Total;

        // (1 + 3)² ÷ (1 + 9) = 1.6 years, with a quarter of them exits.
        var amounts = Assert.Single(total.BySumAssured);
        Assert.Equal((0.5, 0.25), (total.Rate, amounts.Rate));
        Assert.Equal(new RateInterval(0, 1), total.Interval);
        Assert.Equal(0.25 + (1.959964 * Math.Sqrt(0.1875 / 1.6)), amounts.Interval.Upper, 1e-12);
        Assert.Equal(Math.Sqrt(0.4 / 0.75) / 39.19928, amounts.Credibility, 1e-12);
    }

    [Fact]
    public void Rows_are_in_the_order_of_the_groupings_and_expect_the_rate_of_each_life()
    {
        Holding[] policies = [Policy("lapse 2022-03-14", sex: "male"), Policy("death 2022-05-01"), Policy("lapse 2021-03-14", rating: 200)];

        Assert.Equal(
            ["female 30: 0 of 1.2, 0.14", "female 31: 1 of 1, 0.2", "male 30: 0 of 1, 0.05", "male 31: 0 of 0.2, 0.02"],
            Study(Deaths, policies, [Sex, Age]).Rows.Select(row => $"{row.Sex} {row.Age}: {Figures(row)}"));
        Assert.Equal(
            ["1 A: 1 of 3, 0.6", "2 A: 1 of 1.331507, 0.133151"],
            Study(Lapses, policies, [PolicyYear, Product]).Rows.Select(row => $"{row.PolicyYear} {row.Product}: {Figures(row)}"));
    }

    [Theory]
    [InlineData("A", "2021-01-01", 0.3)]
    [InlineData("A", "2018-01-01", 0.1)]
    [InlineData("BEST", "2021-01-01", 0.8)]
    [InlineData("LATER", "2021-01-01", 0.8)]
    public void Lapses_are_expected_by_the_projection_basis_at_the_end_of_the_period(string product, string issued, double expected) =>
        Assert.Equal(expected, Study(Lapses, [Policy(product: product, issued: issued)]).Total.Expected!.Value, 1e-12);

    [Theory]
    [InlineData(Lapses, "BARE", "female", "basis NONE has no lapses")]
    [InlineData(Deaths, "EURO", "", "basis B has no mortality")]
    public void Nothing_is_expected_of_a_row_in_which_a_rate_is_missing(StudyKind kind, string product, string sex, string reason)
    {
        var result = Study(kind, [Policy(), Policy(product: product, sex: sex)], [Product]);

        Assert.Equal([true, false], result.Rows.Select(row => row.Expected is not null));
        Assert.Contains("\"expected\":null,\"actualToExpected\":null", JsonOutput.Write(result.Total), StringComparison.Ordinal);
        Assert.Contains(reason, Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Currencies_stay_apart_and_decimals_do_not_matter() => Assert.Equal(
        ["EUR 0.00 2000.00", "USD 500.00 2500.00"],
        Study(Deaths, [Policy(), Policy(product: "EURO"), Policy("death 2021-05-01", "WHOLE", sum: 500)])
            .Total.BySumAssured.Select(amounts => $"{amounts.Currency} {amounts.Actual} {amounts.Exposure}"));

    [Fact]
    public void Several_lives_are_left_out_of_deaths_and_go_by_the_first_in_lapses()
    {
        Holding[] policies = [Policy(), Policy("death 2021-12-31", "JOINT")];

        var deaths = Study(Deaths, policies);
        Assert.Equal("0 of 2, 0.3", Figures(deaths.Total));
        Assert.Contains("leaves out 1 policy", Assert.Single(deaths.Warnings), StringComparison.Ordinal);
        Assert.Equal([("female", 3.0)], Study(Lapses, policies, [Sex]).Rows.Select(row => (row.Sex!, row.Exposure)));
    }

    [Theory]
    [InlineData(Deaths)]
    [InlineData(Lapses)]
    public void The_result_is_the_same_under_any_split(StudyKind kind)
    {
        string[] products = ["A", "EURO", "WHOLE", "BEST", "BARE"];
        string[] exits = ["", "death 2022-11-07", "lapse 2022-09-19"];
        var policies = Enumerable.Range(0, 200).Select(index => Policy(
            exits[index % 3],
            products[index % 5],
            sum: Money.MaxMinorUnits / (1000 + index),
            issued: new DateOnly(2020, 1, 1).AddDays(4 * index).Iso())).ToArray();

        var whole = JsonOutput.Write(Study(kind, policies, [Age, Product]));
        Assert.All([1, 7], size => Assert.Equal(whole, JsonOutput.Write(Study(kind, policies, [Age, Product], size))));
    }

    [Fact]
    public void A_study_with_no_exposure_is_refused() => Assert.StartsWith(
        "there is no exposure from 2021-01-01 to 2022-12-31",
        Assert.Throws<InputRefusedException>(() => Study(Deaths, [Policy(issued: "2023-01-01")])).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("'to': '2020-12-31'", "to: found 2020-12-31, which is before")]
    [InlineData("'to': '2021-01-01', 'by': ['gender']", "by[0]: found \"gender\"; expected one of policyYear, age, sex, product")]
    public void A_bad_request_names_its_fault(string fields, string fault)
    {
        var json = Encoding.UTF8.GetBytes($"{{'kind': 'deaths', 'from': '2021-01-01', {fields}}}".Replace('\'', '"'));

        Assert.StartsWith(fault, Assert.Throws<InputRefusedException>(() => StudyRequest.Read(json)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_period_that_ends_after_today_gets_a_warning()
    {
        var study = new StudyRequest(Deaths, new DateOnly(2021, 1, 1), new DateOnly(2022, 12, 31), [], default);

        Assert.Empty(study.WarningsOn(study.To));
        Assert.Contains("in the future", Assert.Single(study.WarningsOn(study.To.AddDays(-1))), StringComparison.Ordinal);
    }

    private static string Figures(StudyRow row) => $"{row.Actual} of {row.Exposure:0.######}, {row.Expected:0.######}";

    [Fact]
    public void A_book_that_may_lack_its_early_exits_is_a_warning()
    {
        var late = Policy("lapse 2022-05-01");

        Assert.StartsWith(
            "exposure is counted from 2021-01-01, but the book has no death, lapse or surrender before 2022-05-01",
            Assert.Single(Study(StudyKind.Lapses, [Policy(), late], chunkSize: 1).Warnings),
            StringComparison.Ordinal);
        Assert.Empty(Study(StudyKind.Lapses, [late, Policy("death 2021-12-01")], chunkSize: 1).Warnings);
    }
}
