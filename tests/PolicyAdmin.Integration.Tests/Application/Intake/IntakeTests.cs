using PolicyAdmin.Application.Intake;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Intake;

public sealed class IntakeTests(Servers servers)
{
    // 1000 / s̈ for ten years at 10%.
    private const string PremiumAtTen = "57.04";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_event_gets_its_own_outcome_whether_or_not_it_shares_a_batch(bool together)
    {
        await using var book = await servers.NewBookAsync();
        (string Json, Outcome Outcome, string? Field)[] stream =
        [
            (Issue("A"), Outcome.Accepted, null),
            (Issue("A", 1000.00m).Replace("\"termYears\"", "\"currency\":\"idr\",\"premiumYears\":10,\"termYears\"", StringComparison.Ordinal), Outcome.Duplicate, null),
            (Issue("A").Replace("A:0", "again", StringComparison.Ordinal), Outcome.Duplicate, null),
            (Issue("A", 2000), Outcome.Conflict, "eventId"),
            (Issue("A", 2000).Replace("A:0", "other", StringComparison.Ordinal), Outcome.Conflict, "policyNumber"),
            (Issue("A", 3000, revision: 1), Outcome.Accepted, null),
            (Issue("A", 4000, revision: 1).Replace("A:1", "rival", StringComparison.Ordinal), Outcome.Conflict, "revision"),
            (End("B", "death", "2022-01-01"), Outcome.Waiting, null),
            ("{\"type\": \0", Outcome.Rejected, ""),
            ("{}", Outcome.Rejected, "eventId"),
            ("{}", Outcome.Rejected, "eventId"),
            (Issue("C", product: "NONE"), Outcome.Rejected, "productCode"),
            (Issue("D", age: 150), Outcome.Rejected, "insureds[0].age"),
            (Issue("E", age: 95), Outcome.Rejected, "termYears"),
            (Issue("F", 10.005m), Outcome.Rejected, "sumAssured"),
            (Issue("G", 10_000_000_000_000), Outcome.Rejected, "sumAssured"),
            (Issue("H", term: null), Outcome.Rejected, "termYears"),
            (Issue("I", product: "LIFE"), Outcome.Rejected, "termYears"),
            (Issue("J", date: "1899-12-31"), Outcome.Rejected, "issueDate"),
            (Issue("K").Replace("\"termYears\"", "\"currency\":\"USD\",\"termYears\"", StringComparison.Ordinal), Outcome.Rejected, "currency"),
            (Issue("L").Replace("\"age\"", "\"birthDate\":\"1980-01-01\",\"age\"", StringComparison.Ordinal), Outcome.Rejected, "insureds[0].age"),
            (Issue("D"), Outcome.Accepted, null),
        ];

        var outcomes = new List<EventOutcome>();
        foreach (var batch in stream.Chunk(together ? stream.Length : 1))
            outcomes.AddRange(await book.SendAsync(batch.Select(one => one.Json)));

        Assert.Equal(stream.Select(one => (one.Outcome, one.Field)), outcomes.Select(one => (one.Outcome, one.Errors.Count == 0 ? null : one.Errors[0].Field)));
        Assert.All(outcomes[..3], outcome => Assert.Equal(100m, outcome.Premium?.NetAnnualPremium));
        Assert.Equal(["A:0", "A:1", "B:death:2022-01-01", "D:0"], await book.LinesAsync("SELECT event_id FROM audit.events ORDER BY position"));
        Assert.Equal(["A 0 100.00", "A 1 300.00", "D 0 100.00"], await book.LinesAsync("SELECT policy_number, revision, net_annual_premium FROM audit.premiums ORDER BY 1, 2"));

        // Three conflicts and twelve different rejected inputs, of which D's is closed by the later event with its id.
        var rejections = await book.Rejections.ListAsync(0, includeClosed: true, default).ToListAsync();
        Assert.Equal(15, rejections.Count);
        Assert.Equal("D:0", Assert.Single(rejections, rejection => rejection.ClosedAt is not null).EventId);
        Assert.Equal(["PolicyEventRejected 15", "PremiumCalculated 3"], await book.LinesAsync("SELECT type, sum(messages) FROM ledger.outbox GROUP BY 1 ORDER BY 1"));
    }

    [Fact]
    public async Task The_same_batch_sent_by_many_at_once_is_stored_once()
    {
        await using var book = await servers.NewBookAsync();
        var events = Enumerable.Range(0, 50).Select(index => Issue($"P{index}")).ToList();

        var outcomes = (await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => book.SendAsync(events))))).SelectMany(batch => batch).ToList();

        Assert.Equal((50, 250), (outcomes.Count(one => one.Outcome == Outcome.Accepted), outcomes.Count(one => one.Outcome == Outcome.Duplicate)));
        Assert.True((await book.Proofs.VerifyAsync(null, default)).Intact);
    }

    [Fact]
    public async Task Single_events_that_share_commits_each_get_their_own_premium_and_actor()
    {
        await using var book = await servers.NewBookAsync();
        using var intake = new SharedCommits(book.Intake);
        var tenths = Enumerable.Range(1, 200).ToList();

        var outcomes = await Task.WhenAll(tenths.Select(tenth =>
            intake.SubmitAsync([new IncomingEvent(System.Text.Encoding.UTF8.GetBytes(Issue($"P{tenth}", 10 * tenth)), $"sender of P{tenth}")], default)));

        Assert.Equal(tenths.Select(tenth => (decimal?)tenth), outcomes.Select(outcome => Assert.Single(outcome).Premium?.NetAnnualPremium));
        Assert.Equal(["200 True"], await book.LinesAsync("SELECT count(*), count(DISTINCT recorded_at) < 200 FROM audit.events WHERE actor = 'sender of ' || policy_number"));
    }

    [Fact]
    public async Task A_rejection_is_closed_by_a_retry_once_the_catalog_is_mended()
    {
        await using var book = await servers.NewBookAsync();
        var refused = await book.SendAsync(Issue("A", product: "NEW"), Issue("B", product: "NEW"), Issue("B", product: "NEW").Replace("B:0", "twin", StringComparison.Ordinal), "garbage");
        await book.ApplyAsync($$"""{"products": [{{Product("NEW")}}]}""");

        var first = await book.Get<RejectionRetries>().RetryAsync([refused[0].RejectionId!], "operator", default);
        var rest = await book.Get<RejectionRetries>().RetryAsync(null, "operator", default);

        Assert.Equal([Outcome.Accepted], first.Items.Select(item => item.Outcome));
        Assert.Equal([Outcome.Accepted, Outcome.Duplicate, Outcome.Rejected], rest.Items.Select(item => item.Outcome));
        Assert.Equal("garbage", Assert.Single(await book.Rejections.ListAsync(0, includeClosed: false, default).ToListAsync()).Input);
        Assert.Equal(["test, retried by operator"], await book.LinesAsync("SELECT DISTINCT actor FROM audit.events"));
    }

    [Fact]
    public async Task A_rejection_stays_open_when_another_policys_event_takes_its_id()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", product: "NEW"), Issue("B", product: "NEW").Replace("B:0", "A:0", StringComparison.Ordinal));
        await book.ApplyAsync($$"""{"products": [{{Product("NEW")}}]}""");

        await book.Get<RejectionRetries>().RetryAsync(null, "operator", default);

        var open = Assert.Single(await book.Rejections.ListAsync(0, includeClosed: false, default).ToListAsync());
        Assert.Equal(("B", Outcome.Conflict), (open.PolicyNumber, open.Outcome));
    }

    [Fact]
    public async Task A_revision_is_priced_on_the_catalog_as_it_stood_at_the_issue()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("OLD"), Issue("WAITS", revision: 1));
        await book.AddEntryAsync("SAVE", "pricing", "1900-01-01", "TEN");
        await book.ApplyAsync($$"""{"products": [{{Product("NEW").Replace("FLAT", "TEN", StringComparison.Ordinal)}}]}""");

        await book.SendAsync(Issue("OLD", 2000, revision: 1), Issue("OLD", product: "NEW", revision: 2), Issue("WAITS", 2000));

        Assert.Equal(
            ["OLD 0 FLAT 100.00", "OLD 1 FLAT 200.00", $"OLD 2 TEN {PremiumAtTen}", "WAITS 0 TEN 114.08", $"WAITS 1 TEN {PremiumAtTen}"],
            await book.LinesAsync("SELECT policy_number, revision, basis_code, net_annual_premium FROM audit.premiums ORDER BY 1, 2"));
    }

    [Fact]
    public async Task A_waiting_revision_that_the_issues_basis_refuses_keeps_the_price_it_arrived_with()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", age: 60, revision: 1));
        await book.AddEntryAsync("SAVE", "pricing", "1900-01-01", "YOUNG");

        await book.SendAsync(Issue("A"));

        Assert.Equal(["0 YOUNG", "1 FLAT"], await book.LinesAsync("SELECT revision, basis_code FROM audit.premiums ORDER BY 1"));
    }

    [Fact]
    public async Task A_charge_below_the_net_premium_is_flagged()
    {
        await using var book = await servers.NewBookAsync();

        var outcome = Assert.Single(await book.SendAsync(Issue("A").Replace("\"termYears\"", "\"chargedAnnualPremium\":99.5,\"termYears\"", StringComparison.Ordinal)));

        Assert.Equal((-0.5m, true), (outcome.Premium?.Margin, outcome.Premium?.ChargedBelowNet));
        Assert.Contains("below the net premium", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
        Assert.Equal(["99.50 -0.50"], await book.LinesAsync("SELECT charged_annual_premium, margin FROM audit.premiums"));
    }

    [Fact]
    public async Task A_policy_can_be_seen_on_any_day_as_it_was_known_at_any_moment()
    {
        await using var book = await servers.NewBookAsync();
        foreach (var json in new[] { End("A", "lapse", "2022-01-01"), Issue("A"), Issue("A", 2000, revision: 1), Reverse("A", "A:lapse:2022-01-01") })
            await book.SendAsync(json);
        var catalog = await book.Catalog.CurrentAsync(default);
        var events = (await book.Policies.HistoryAsync("A", long.MaxValue, default)).Events;
        (PolicyStatus, decimal)[] expected = [(PolicyStatus.Lapsed, 1000), (PolicyStatus.Lapsed, 2000), (PolicyStatus.InForce, 2000)];

        await Assert.ThrowsAsync<Core.Input.InputRefusedException>(() => book.Policies.KnownAtAsync("20240229", default));
        await Assert.ThrowsAsync<Core.NotFoundException>(() => book.Policies.IssuedAsync("A", events[0].Position, default));
        foreach (var (recorded, state) in events.Skip(1).Zip(expected))
        {
            var inJakarta = recorded.RecordedAt.ToOffset(TimeSpan.FromHours(7));
            Assert.Equal(recorded.Position, await book.Policies.KnownAtAsync($"{inJakarta:O}", default));
            Assert.Equal(recorded.Position - 1, await book.Policies.KnownAtAsync($"{recorded.RecordedAt.AddMicroseconds(-1).UtcDateTime:O}", default));

            var history = await book.Policies.IssuedAsync("A", await book.Policies.KnownAtAsync($"{recorded.Position}", default), default);
            var policy = history.On(Day("2022-01-01"), catalog);
            Assert.Equal(state, (policy.Status, policy.SumAssured));
            Assert.Equal(PolicyStatus.InForce, history.On(Day("2021-12-31"), catalog).Status);
        }
    }

    [Fact]
    public async Task Every_order_of_arrival_with_repeats_gives_the_same_state_and_reserves()
    {
        var random = new Random(20240229);
        string[] reasons = ["lapse", "lapse", "lapse", "death", "surrender", "cancellation"];
        string AnyDay() => $"{random.Next(2019, 2026)}-0{random.Next(1, 3)}-01";
        var events = new List<string>();
        foreach (var number in Enumerable.Range(0, 150).Select(index => $"P{index}"))
        {
            events.AddRange(Enumerable.Range(random.Next(10) == 0 ? 1 : 0, random.Next(1, 4)).Select(revision =>
                Issue(number, random.Next(1, 99) * 1000, $"{random.Next(2018, 2022)}-01-01", term: random.Next(3, 12), revision: revision)));
            for (var count = random.Next(5); count > 0; count--)
            {
                var (reason, day) = (reasons[random.Next(reasons.Length)], AnyDay());
                events.Add(random.Next(3) == 0 ? Reinstate(number, day) : End(number, reason, day));
                if (random.Next(3) == 0)
                    events.Add(Reverse(number, random.Next(2) == 0 ? $"{number}:reinstated:{day}" : $"{number}:{reason}:{day}"));
            }
        }

        var results = new List<string>();
        for (var trial = 0; trial < 5; trial++)
        {
            await using var book = await servers.NewBookAsync();
            string[] arrivals = [.. events, .. random.GetItems(events.ToArray(), 100)];
            random.Shuffle(arrivals);
            foreach (var batch in arrivals.Chunk(random.Next(10, 200)))
                Assert.All(await book.SendAsync(batch), outcome => Assert.Empty(outcome.Errors));

            var run = await book.RunAsync("2024-06-30", chunkSize: random.Next(7, 200));
            var catalog = await book.Catalog.CurrentAsync(default);
            var states = await book.Get<IPolicyStore>().ListAsync("", run.CutOff, 40, default).Select(history => history.On(run.Date, catalog)).ToListAsync();
            Assert.Equal(6, states.Select(state => state.Status).Distinct().Count());
            results.Add(Core.JsonOutput.Write(new { run.ResultHash, run.Control, run.Totals, states, notes = await book.LinesAsync("SELECT policy_number, reason FROM audit.run_notes ORDER BY 1, 2") }));
        }

        Assert.Single(results.Distinct());
    }
}
