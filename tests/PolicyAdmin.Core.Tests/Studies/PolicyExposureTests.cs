using PolicyAdmin.Core.Studies;
using PolicyAdmin.Core.Tests.Policies;

namespace PolicyAdmin.Core.Tests.Studies;

/// <summary>
/// A policy from 2020-01-01, studied to 2022-06-30. "2:60/365" is 60 days of policy year 2, and a star marks the exit under study.
/// The first of March is day 60 of 2021 and of 2022, and the last of June is day 181.
/// </summary>
public sealed class PolicyExposureTests
{
    private const string Stays = "1:366/366 2:365/365 3:181/365";

    [Theory]
    [InlineData("", Stays, Stays)]
    [InlineData("death 2021-03-01", "1:366/366 2:365/365*", "1:366/366 2:60/365")]
    [InlineData("died 2021-03-01 1", "1:366/366 2:365/365*", "1:366/366 2:60/365")]
    [InlineData("lapse 2021-03-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("surrender 2021-03-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("cancellation 2021-03-01", "1:366/366 2:60/365", "1:366/366 2:60/365")]
    [InlineData("death 2020-01-01", "1:366/366*", "1:1/366")]
    [InlineData("lapse 2020-01-01", "1:1/366", "1:366/366*")]
    [InlineData("death 2021-01-01", "1:366/366 2:365/365*", "1:366/366 2:1/365")]
    [InlineData("lapse 2021-01-01", "1:366/366", "1:366/366*")]
    [InlineData("death 2022-06-30", "1:366/366 2:365/365 3:365/365*", Stays)]
    [InlineData("death 2022-07-01", Stays, Stays)]
    [InlineData("cancellation 2019-12-01", "", "")]
    [InlineData("cancellation 2020-01-01", "", "")]
    [InlineData("death 2021-03-01, reverses e0", Stays, Stays)]
    [InlineData("lapse 2021-03-01, death 2021-04-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("lapse 2021-03-01, death 2021-03-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("lapse 2021-03-01, surrender 2022-03-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("lapse 2021-03-01, reinstatement 2021-09-01", Stays, Stays)]
    [InlineData("lapse 2021-01-01, reinstatement 2021-02-01", Stays, Stays)]
    [InlineData("lapse 2022-03-01, reinstatement 2022-09-01", Stays, Stays)]
    [InlineData("lapse 2021-03-01, reinstatement 2021-09-01, reverses e1", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("lapse 2020-03-01, reinstatement 2020-09-01, lapse 2021-03-01", "1:366/366 2:60/365", "1:366/366 2:365/365*")]
    [InlineData("lapse 2020-03-01, reinstatement 2021-09-01", "1:61/366 3:181/365", "1:61/366 3:181/365")]
    public void Each_way_of_leaving_ends_the_exposure_of_both_studies(string events, string deaths, string lapses)
    {
        Assert.Equal(deaths, Shown(Exposure(StudyKind.Deaths, events)));
        Assert.Equal(lapses, Shown(Exposure(StudyKind.Lapses, events)));
    }

    [Theory]
    [InlineData("SCHOOL", "'termYears': 10", "death 2021-03-01, lapse 2022-03-01", "1:366/366 2:365/365*", "1:366/366 2:60/365")]
    [InlineData("LEVEL", "'termYears': 2", "lapse 2022-01-01", "1:366/366 2:365/365", "1:366/366 2:365/365")]
    [InlineData("TERM", "'termMonths': 14, 'premiumYears': 1", "", "1:366/366 2:59/365", "1:366/366 2:59/365")]
    [InlineData("PENSION", "'deferredYears': 1, 'premiumYears': 1", "", Stays, "1:366/366")]
    [InlineData("PENSION", "'deferredYears': 1, 'premiumYears': 1", "lapse 2021-03-01", Stays, "1:366/366")]
    public void Cover_ends_with_its_term_or_a_death_and_an_annuity_in_payment_cannot_lapse(
        string product, string terms, string events, string deaths, string lapses)
    {
        Assert.Equal(deaths, Shown(Exposure(StudyKind.Deaths, events, PlainBook.Issue(product, terms))));
        Assert.Equal(lapses, Shown(Exposure(StudyKind.Lapses, events, PlainBook.Issue(product, terms))));
    }

    [Theory]
    [InlineData(AnniversaryRule.DayBefore, "2021-12-31", "1:366/366 2:365/365*")]
    [InlineData(AnniversaryRule.NewYear, "2021-12-31", "1:366/366 2:365/365")]
    [InlineData(AnniversaryRule.NewYear, "2022-06-30", "1:366/366 2:365/365 3:365/365*")]
    public void A_lapse_on_an_anniversary_falls_by_the_rule(AnniversaryRule rule, string to, string years) =>
        Assert.Equal(years, Shown(Exposure(StudyKind.Lapses, "lapse 2022-01-01", to: to, rule: rule)));

    [Theory]
    [InlineData("2021-01-01", "death 2021-03-01", "2:365/365*", false)]
    [InlineData("2021-01-02", "death 2021-03-01", "", true)]
    [InlineData("2021-03-02", "death 2021-03-01", "", false)]
    [InlineData("2020-01-01", "lapse 2020-03-01, reinstatement 2021-02-01, death 2021-03-01", "1:61/366", true)]
    public void A_year_that_began_too_early_or_out_of_force_is_left_out(string from, string events, string years, bool isUncounted)
    {
        var exposure = Exposure(StudyKind.Deaths, events, from: from);

        Assert.Equal((years, isUncounted), (Shown(exposure), exposure.HasUncountedExit));
    }

    [Fact]
    public void A_policy_from_a_leap_day_has_its_anniversary_on_the_last_day_of_February()
    {
        var issue = PlainBook.Issue("LEVEL").Replace("2020-01-01", "2020-02-29", StringComparison.Ordinal);

        // Year 4 runs from 2023-02-28 to 2024-02-28.
        Assert.Equal("4:366/366 5:2/365", Shown(Exposure(StudyKind.Deaths, "", issue, from: "2023-02-28", to: "2024-03-01")));
        Assert.Equal("1:365/365*", Shown(Exposure(StudyKind.Lapses, "lapse 2021-02-28", issue)));
    }

    [Fact]
    public void A_year_has_the_sum_assured_of_its_first_day() => Assert.Equal(
        [100_000, 100_000, 40_000],
        Exposure(StudyKind.Deaths, "reduced 2021-03-01 600, reduced 2022-01-01 400").Years.Select(year => year.SumAssured));

    private static PolicyExposure Exposure(
        StudyKind kind, string events, string? issue = null, string from = "2000-01-01", string to = "2022-06-30", AnniversaryRule rule = default)
    {
        var book = new PlainBook();
        Assert.Empty(book.Take(issue ?? PlainBook.Issue("LEVEL")).Errors);
        foreach (var json in events.Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(PlainBook.Event))
            Assert.Empty(book.Take(json).Errors);
        var study = new StudyRequest(kind, Dates.Parse(from)!.Value, Dates.Parse(to)!.Value, [], rule);
        return new PolicyExposure(book.History.AsStated(PlainBook.Catalog), study);
    }

    private static string Shown(PolicyExposure exposure) =>
        string.Join(' ', exposure.Years.Select(year => $"{year.PolicyYear}:{year.DaysExposed}/{year.Days}{(year.HasExit ? "*" : "")}"));
}
