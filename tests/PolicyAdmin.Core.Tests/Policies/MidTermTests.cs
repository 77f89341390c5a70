using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using static PolicyAdmin.Core.Tests.Policies.PlainBook;

namespace PolicyAdmin.Core.Tests.Policies;

/// <summary>Changes and deaths. See <see cref="PlainBook"/> for the figures.</summary>
public sealed class MidTermTests
{
    private static readonly string[] Days =
        ["2019-06-01", "2020-01-01", "2021-06-01", "2022-01-01", "2022-12-31", "2023-01-01", "2024-10-01", "2026-01-01", "2029-01-01", "2030-01-01"];

    [Theory]
    [InlineData("SAVE", "", "2021-12-31", "inForce 1000.00, cash 0.00")]
    [InlineData("SAVE", "", "2022-01-01", "inForce 1000.00, cash 150.00")]
    [InlineData("SAVE", "paidUp 2023-06-01", "2023-05-31", "inForce 1000.00, cash 200.00")]
    [InlineData("SAVE", "paidUp 2023-06-01", "2023-06-01", "inForce 200.00, premium 0.00, paid up, cash 200.00")]
    [InlineData("SAVE", "paidUp 2023-06-01 333.33", "2025-01-01", "inForce 333.33, premium 0.00, paid up, cash 333.33")]
    [InlineData("SAVE", "paidUp 2023-06-01, reverses e0", "2023-06-01", "inForce 1000.00, cash 200.00")]
    [InlineData("SAVE", "reduced 2021-01-01 600, paidUp 2023-06-01", "2023-06-01", "inForce 120.00, premium 0.00, paid up, cash 120.00")]
    [InlineData("SAVE", "paidUp 2023-06-01, reduced 2024-01-01 50", "2024-01-01", "inForce 50.00, premium 0.00, paid up, cash 50.00")]
    [InlineData("LEVEL", "reduced 2021-01-01 500.05", "2021-01-01", "inForce 500.05, premium 50.01")]
    [InlineData("LEVEL", "reduced 2021-01-01 500.05, reduced 2022-01-01 400.04", "2022-01-01", "inForce 400.04, premium 40.00")]
    [InlineData("LEVEL", "paidUp 2028-12-31 900", "2029-01-01", "inForce 900.00, premium 0.00, paid up")]
    [InlineData("LEVEL", "lapse 2021-01-01, reinstatement 2022-01-01, reduced 2022-01-01 600", "2022-01-01", "inForce 600.00, premium 60.00")]
    [InlineData("LEVEL", "surrender 2022-01-01, reduced 2022-01-01 600", "2022-01-01", "surrendered 600.00, premium 60.00")]
    [InlineData("LEVEL", "died 2022-01-01 1", "2022-01-01", "died 1000.00")]
    [InlineData("BACK", "", "2030-01-01", "matured 1000.00")]
    [InlineData("BACK", "paidUp 2022-01-01 10", "2030-01-01", "expired 10.00, premium 0.00, paid up")]
    [InlineData("FIRST", "died 2022-01-01 2", "2022-01-01", "died 1000.00")]
    [InlineData("LAST", "died 2022-01-01 2", "2029-12-31", "inForce 1000.00, dead 2")]
    [InlineData("LAST", "died 2022-01-01 2", "2030-01-01", "matured 1000.00")]
    [InlineData("LAST", "died 2022-01-01 2, died 2023-01-01 1", "2023-01-01", "died 1000.00")]
    [InlineData("LAST", "death 2022-01-01", "2022-01-01", "died 1000.00")]
    [InlineData("LAST", "lapse 2021-01-01, died 2022-01-01 2", "2022-01-01", "died 1000.00")]
    [InlineData("SCHOOL", "death 2022-05-01", "2029-12-31", "payingAfterDeath 1000.00, dead 1, cash 0.00")]
    [InlineData("SCHOOL", "death 2022-05-01", "2030-01-01", "died 1000.00")]
    [InlineData("SCHOOL", "death 2022-05-01, reverses e0", "2022-05-01", "inForce 1000.00, cash 300.00")]
    [InlineData("SCHOOL", "died 2022-05-01 1, paidUp 2022-05-01", "2023-01-01", "payingAfterDeath 300.00, premium 0.00, paid up, dead 1, cash 0.00")]
    [InlineData("SCHOOL", "lapse 2021-01-01, death 2022-05-01", "2022-05-01", "died 1000.00")]
    [InlineData("SCHOOL", "death 2022-05-01, cancellation 2023-01-01", "2023-01-01", "cancelled 1000.00")]
    [InlineData("STAGE", "death 2025-12-31", "2025-12-31", "payingAfterDeath 1000.00, dead 1")]
    [InlineData("STAGE", "death 2026-01-01", "2026-01-01", "died 1000.00")]
    [InlineData("PENSION", "", "2022-12-31", "inForce 1000.00, cash 7000.00")]
    [InlineData("PENSION", "", "2023-01-01", "inForce 1000.00, cash 0.00")]
    [InlineData("PENSION", "", "2030-01-01", "expired 1000.00")]
    [InlineData("PENSION", "death 2022-12-31", "2022-12-31", "died 1000.00")]
    [InlineData("PENSION", "death 2023-01-01", "2024-09-30", "payingAfterDeath 1000.00, dead 1, cash 0.00")]
    [InlineData("PENSION", "death 2023-01-01", "2024-10-01", "died 1000.00")]
    [InlineData("PENSION", "lapse 2022-01-01, surrender 2024-01-01", "2024-01-01", "surrendered 1000.00")]
    [InlineData("COUPLE", "died 2021-01-01 1", "2025-01-01", "inForce 1000.00, dead 1")]
    [InlineData("COUPLE", "died 2020-06-01 1, died 2021-06-01 2", "2021-12-31", "payingAfterDeath 1000.00, dead 1 2")]
    [InlineData("COUPLE", "died 2020-06-01 1, died 2021-06-01 2", "2022-01-01", "died 1000.00")]
    [InlineData("NOSHARE", "died 2021-01-01 1", "2021-01-01", "died 1000.00")]
    [InlineData("NOSHARE", "died 2021-01-01 2", "2021-01-01", "inForce 1000.00, dead 2")]
    public void A_policy_has_the_status_and_terms_that_its_events_give(string product, string story, string date, string expected)
    {
        var policy = Told(product, story).Book.On(date);

        Assert.Equal(expected, Describe(policy));
        Assert.Empty(policy.Warnings);
    }

    [Theory]
    [InlineData("LEVEL", "reduced 2019-12-31 500", "before the issue")]
    [InlineData("LEVEL", "reduced 2030-01-01 500", "last day was 2029-12-31")]
    [InlineData("LEVEL", "lapse 2022-01-01, reduced 2022-01-01 500", "had lapsed")]
    [InlineData("LEVEL", "reduced 2022-01-01 1000", "more cover is a second policy")]
    [InlineData("LEVEL", "reduced 2021-01-01 500, paidUp 2022-01-01 500.01", "more cover is a second policy")]
    [InlineData("LEVEL", "reduced 2022-01-01 500.0001", "at most 2 decimals")]
    [InlineData("LEVEL", "paidUp 2029-01-01 900", "no premium left to stop")]
    [InlineData("LEVEL", "paidUp 2022-01-01 300, paidUp 2023-01-01 200", "no premium left to stop")]
    [InlineData("LEVEL", "paidUp 2022-01-01", "no cash value")]
    [InlineData("SAVE", "paidUp 2021-12-31", "no cash value")]
    [InlineData("BACK", "paidUp 2027-01-01", "no benefit left")]
    [InlineData("LEVEL", "died 2022-01-01 2", "the policy has 1 life")]
    [InlineData("LAST", "died 2022-01-01 2, died 2023-01-01 2", "had already died")]
    [InlineData("SCHOOL", "died 2022-01-01 1, death 2022-01-01", "had already died")]
    [InlineData("SCHOOL", "death 2022-01-01, lapse 2023-01-01", "paying after a death")]
    [InlineData("SCHOOL", "death 2022-01-01, surrender 2023-01-01", "paying after a death")]
    [InlineData("SCHOOL", "death 2022-01-01, reduced 2023-01-01 500", "paying after a death")]
    [InlineData("SCHOOL", "death 2022-01-01, reinstatement 2023-01-01", "no lapse")]
    [InlineData("PENSION", "lapse 2023-01-01", "annuity was in payment")]
    [InlineData("PENSION", "surrender 2023-01-01", "annuity was in payment")]
    [InlineData("PENSION", "reduced 2023-01-01 500", "annuity was in payment")]
    [InlineData("PENSION", "death 2023-01-01, cancellation 2024-10-01", "died, which is final")]
    public void The_last_event_has_no_effect_and_its_sender_is_told_why(string product, string story, string reason)
    {
        var (book, outcome) = Told(product, story);
        var without = Told(product, string.Join(", ", story.Split(", ")[..^1])).Book;

        Assert.Contains(reason, Assert.Single(outcome.Warnings), StringComparison.Ordinal);
        Assert.Equal(outcome.Warnings, book.On(Days[0]).Warnings);
        Assert.All(Days, day => Assert.Equal(Describe(without.On(day)), Describe(book.On(day))));
    }

    [Fact]
    public void A_late_death_or_a_correction_says_which_stored_events_it_leaves_without_effect()
    {
        var (book, _) = Told("SCHOOL", "reduced 2023-01-01 800");

        Assert.StartsWith("event e0 has no effect: by 2023-01-01 the policy was paying", Assert.Single(book.Take(Event("died 2022-01-01 1", 1)).Warnings), StringComparison.Ordinal);
        Assert.Empty(book.Take(Event("reverses e1", 2)).Warnings);
        Assert.StartsWith("event e0 has no effect: its sumAssured of 800", Assert.Single(book.Take(Issue("SCHOOL", sum: 700, revision: 1)).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_order_of_arrival_never_matters() => Assert.All(Enumerable.Range(1, 400), seed =>
    {
        var random = new Random(seed);
        string[] products = ["SAVE", "SCHOOL", "STAGE", "FIRST", "LAST", "PENSION", "COUPLE"];
        var events = Enumerable.Range(0, random.Next(2, 9)).Select(index => Event(RandomEvent(random), index))
            .Concat([Issue(Pick(random, products)), Issue(Pick(random, products), sum: 900, revision: 1)])
            .ToArray();
        var first = StoryOf(events);

        for (var shuffle = 0; shuffle < 3; shuffle++)
        {
            random.Shuffle(events);
            Assert.Equal(first, StoryOf(events));
        }

        static string StoryOf(string[] events)
        {
            var book = new PlainBook();
            Assert.All(events, json => Assert.Empty(book.Take(json).Errors));
            return JsonOutput.Write(Days.Select(day => new { View = book.On(day), book.History.HoldingOn(Dates.Parse(day)!.Value, PlainBook.Catalog).Cell.Key }));
        }
    });

    private static string RandomEvent(Random random)
    {
        var day = Pick(random, Days);
        var sum = random.Next(1, 12) * 100;
        return Pick(
            random,
            [
                $"paidUp {day}", $"paidUp {day} {sum}", $"reduced {day} {sum}", $"died {day} 1", $"died {day} 2", $"death {day}",
                $"lapse {day}", $"reinstatement {day}", $"surrender {day}", $"cancellation {day}", $"reverses e{random.Next(8)}",
            ]);
    }

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    private static (PlainBook Book, EventOutcome Last) Told(string product, string story)
    {
        var book = new PlainBook();
        var outcomes = story.Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(Event).Prepend(Issue(product)).Select(book.Take).ToList();
        Assert.All(outcomes, outcome => Assert.Equal(Outcome.Accepted, outcome.Outcome));
        return (book, outcomes[^1]);
    }

    private static string Describe(PolicyView policy) => $"{policy.Status.JsonName()} {policy.SumAssured}"
        + (policy.AnnualPremiumAfterChange is { } premium ? $", premium {premium}" : "")
        + (policy.PaidUp == true ? ", paid up" : "")
        + (policy.DeadInsureds is { } dead ? $", dead {string.Join(' ', dead)}" : "")
        + (policy.CashValue is { } cash ? $", cash {cash}" : "");
}
