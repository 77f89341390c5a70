using System.Text;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence.Policies;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Intake;

/// <summary>The warnings of intake that need the stored book.</summary>
public sealed class WarningTests(Servers servers)
{
    [Fact]
    public async Task A_waiting_event_and_each_run_name_the_policy_that_it_resembles()
    {
        (string Issued, string Sent)[] pairs =
            [("7001 0023", "70010023"), ("Case-1", "CASE-1"), ("PA 17", "PA17"), ("PB17", "PB\u00a017"), ("000123", "123"), ("PC/7", "PC/007"), ("800124", "800124.0")];
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(pairs.Select(pair => Issue(pair.Issued)));

        var outcomes = await book.SendAsync([.. pairs.Select(pair => End(pair.Sent, "death", "2021-01-01")), End("8124", "death", "2021-01-01")]);
        var run = await book.RunAsync("2022-01-01", chunkSize: 2);

        Assert.All(outcomes, outcome => Assert.Equal(Outcome.Waiting, outcome.Outcome));
        Assert.Empty(outcomes[^1].Warnings);
        foreach (var ((issued, sent), outcome) in pairs.Zip(outcomes))
        {
            Assert.EndsWith($"did you mean policy \"{issued}\"?", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
            Assert.Contains($"policy {sent}: {outcome.Warnings[0]}", run.Warnings);
        }
    }

    [Fact]
    public async Task A_run_does_not_warn_of_a_date_that_was_corrected()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync([Issue("P"), Issue("P", date: "2152-01-01", revision: 1)]);
        var before = await book.RunAsync("2022-01-01");
        await book.SendAsync(Issue("P", revision: 2));

        Assert.Single(before.Warnings, warning => warning.Contains("2152-01-01", StringComparison.Ordinal));
        Assert.Empty((await book.RunAsync("2022-01-01")).Warnings);
    }

    [Fact]
    public async Task The_search_for_similar_numbers_uses_its_index()
    {
        await using var book = await servers.NewBookAsync();

        var plan = await book.LinesAsync($"SET enable_seqscan = off; EXPLAIN SELECT FROM ledger.journal WHERE type = 'PolicyIssued' AND {SimilarNumberRows.Likeness("policy_number")} = 'a'");

        Assert.Contains(plan, line => line.Contains("Index Cond", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_policy_that_may_be_in_the_book_twice_is_a_warning()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("800124.0"));

        var outcome = (await book.SendAsync(Issue("800124")))[0];

        Assert.Equal(Outcome.Accepted, outcome.Outcome);
        Assert.Contains("resembles policy \"800124.0\"", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_correction_that_waited_keeps_its_warnings_in_its_message_and_its_policy()
    {
        string[] expected = ["branch: is not a known field, and was left out"];
        await using var book = await servers.NewBookAsync();
        await book.SendAsync($"{Issue("P", revision: 1)[..^1]}, \"branch\": 1}}");
        await book.SendAsync(Issue("P"));
        await book.SendAsync($"{Issue("P")[..^1]}, \"agent\": 1}}");

        var messages = new List<PremiumCalculated>();
        await book.Get<IOutbox>().RelayAsync(
            (sent, _) =>
            {
                messages.AddRange(sent.OfType<PremiumCalculated>());
                return Task.FromResult<IReadOnlyList<int>>([]);
            },
            default);

        Assert.Empty(messages.Single(message => message.Revision == 0).Warnings);
        Assert.Equal(expected, messages.Single(message => message.Revision == 1).Warnings);
        Assert.Equal(messages[1], messages[1] with { Warnings = [.. messages[1].Warnings] });
        var history = await book.Get<IPolicyStore>().FindAsync("P", long.MaxValue, default);
        Assert.Equal(expected, history!.On(Day("2021-01-01"), await book.Catalog.CurrentAsync(default)).Warnings);
        Assert.Equal(["agent", "branch"], (await book.Get<IWarningStore>().CountAsync(default)).Select(count => count.Field));
    }

    [Fact]
    public async Task A_run_stops_warning_of_a_future_death_that_was_reversed()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("P", product: "LIFE", term: null), End("P", "death", "2199-01-01"), Issue("LATE", date: "2199-01-01"));
        var before = await book.RunAsync("2022-01-01");

        await book.SendAsync(Reverse("P", "P:death:2199-01-01"));
        var after = await book.RunAsync("2022-01-01");

        Assert.Equal(["policy LATE", "policy P"], before.Warnings.Where(warning => warning.Contains("2199", StringComparison.Ordinal)).Select(warning => warning.Split(':')[0]));
        Assert.Equal(["policy LATE"], after.Warnings.Where(warning => warning.Contains("2199", StringComparison.Ordinal)).Select(warning => warning.Split(':')[0]));
    }

    [Fact]
    public async Task An_exit_in_a_row_is_stored_once_and_only_with_its_issue()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("KNOWN"), End("KNOWN", "lapse", "2021-01-01").Replace("KNOWN:lapse", "upstream", StringComparison.Ordinal), Issue("OTHER", 5000));
        IncomingEvent Row(string number) =>
            new(Encoding.UTF8.GetBytes(Issue(number)), "test") { Row = new SheetRow { Exit = Encoding.UTF8.GetBytes(End(number, "lapse", "2021-01-01")) } };

        var outcomes = await book.Intake.SubmitAsync([Row("NEW"), Row("KNOWN"), Row("OTHER")], default);

        Assert.Equal([(Outcome.Accepted, Outcome.Accepted), (Outcome.Duplicate, Outcome.Duplicate), (Outcome.Conflict, null)], outcomes.Select(one => (one.Outcome, one.ExitOutcome)));
        Assert.Equal(["KNOWN", "NEW"], await book.LinesAsync($"SELECT policy_number FROM audit.events WHERE type = '{EventType.PolicyTerminated}' ORDER BY 1"));
    }

    [Fact]
    public async Task A_dry_run_gives_the_outcomes_of_the_real_thing_however_far_apart_the_events_are()
    {
        string[][] batches =
        [
            [Issue("A"), Issue("B"), Issue("W", revision: 1)],
            [Issue("C"), Issue("W")],
            [Issue("A"), Issue("B", 2000).Replace("B:0", "other", StringComparison.Ordinal), End("A", "death", "2021-01-01"), End("c", "death", "2021-01-01"), Issue("W", 7, revision: 1)],
        ];
        await using var book = await servers.NewBookAsync();
        static string Told(EventOutcome outcome) => $"{outcome.Outcome} {string.Join(' ', outcome.Errors)} {string.Join(' ', outcome.Warnings)}";

        var tried = new List<EventOutcome>();
        await using (var dryRun = await book.Intake.BeginDryRunAsync(default))
        {
            foreach (var batch in batches)
                tried.AddRange(await dryRun.CheckAsync([.. batch.Select(json => new IncomingEvent(Encoding.UTF8.GetBytes(json), "test"))], Task.CompletedTask, default));
        }

        Assert.Empty(await book.LinesAsync("SELECT position FROM audit.events"));
        Assert.Equal([Outcome.Duplicate, Outcome.Conflict, Outcome.Accepted, Outcome.Waiting, Outcome.Conflict], tried[5..].Select(outcome => outcome.Outcome));
        Assert.Equal((await book.SendAsync(batches.SelectMany(batch => batch))).Select(Told), tried.Select(Told));
    }
}
