using System.Text;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Persistence.Intake;

/// <summary>Intake remembers the events of a policy that has many. One batch on an empty book remembers nothing, so it is the model.</summary>
public sealed class LongHistoryTests(Servers servers)
{
    private const string StoredRows = """
        SELECT concat_ws(' ', position, type, event_id, body) FROM ledger.journal
        UNION ALL SELECT premiums::text FROM ledger.premiums
        UNION ALL SELECT concat_ws(' ', position, ordinal, kind, field, text, is_from_repeat) FROM ledger.event_warnings
        UNION ALL SELECT concat_ws(' ', id, outcome, closed_at IS NULL) FROM ledger.rejections ORDER BY 1
        """;

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 300)]
    public async Task Many_batches_give_what_one_batch_gives(int seed, int placeOfIssue)
    {
        var events = RandomEvents(new Random(seed), $"LONG-{seed}", placeOfIssue);
        await using var model = await servers.NewBookAsync();
        await using var book = await servers.NewBookAsync();
        var expected = await model.Intake.SubmitAsync(events, default);
        var (tried, sent) = (new List<EventOutcome>(), new List<EventOutcome>());

        foreach (var batch in events[..150].Chunk(15))
            sent.AddRange(await book.Intake.SubmitAsync(batch, default));
        await using (var dryRun = await book.Intake.BeginDryRunAsync(default))
        {
            foreach (var batch in events[150..].Chunk(15))
                tried.AddRange(await dryRun.CheckAsync(batch, Task.CompletedTask, default));
        }

        foreach (var batch in events[150..].Chunk(15))
            sent.AddRange(await book.Intake.SubmitAsync(batch, default));

        Assert.Superset(new HashSet<Outcome> { Outcome.Accepted, Outcome.Duplicate, Outcome.Conflict }, expected.Select(one => one.Outcome).ToHashSet());
        Assert.Equal(expected.Select(JsonOutput.Write), sent.Select(JsonOutput.Write));
        Assert.Equal(await model.LinesAsync(StoredRows), await book.LinesAsync(StoredRows));
        Assert.Equal(expected.Skip(150).Select(Effects), tried.Select(Effects));

        // A dry run does not keep the premiums and lasting warnings of its earlier batches.
        static string Effects(EventOutcome outcome) => JsonOutput.Write(
            new { outcome.Outcome, outcome.Errors, Idle = outcome.WarningDetails.Where(warning => warning.Kind == WarningKind.NoEffect) });
    }

    [Fact]
    public async Task Its_old_events_are_not_read_again()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Enumerable.Range(0, 150).Select(revision => Issue("READ-ONCE", revision: revision)));
        await book.SendAsync(End("READ-ONCE", "death", "2022-01-01"));
        await book.TamperAsync("UPDATE ledger.journal SET body = 'unreadable' WHERE event_id = 'READ-ONCE:7'");

        var outcome = Assert.Single(await book.SendAsync(End("READ-ONCE", "lapse", "2023-01-01")));

        Assert.EndsWith("by 2023-01-01 the policy's status was died, which is final", Assert.Single(outcome.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_another_journal_held_is_not_used()
    {
        await using var first = await servers.NewBookAsync();
        await using var second = await servers.NewBookAsync();
        var revisions = Enumerable.Range(0, 150).Select(revision => Issue("TWICE", revision: revision)).ToList();
        await second.SendAsync([.. revisions, End("TWICE", "surrender", "2022-01-01")]);
        await first.SendAsync([.. revisions, End("TWICE", "death", "2022-01-01")]);

        var inFirst = await first.SendAsync(End("TWICE", "lapse", "2023-01-01"));
        var inSecond = await second.SendAsync(End("TWICE", "lapse", "2023-01-01"));

        Assert.Contains("status was died", Assert.Single(inFirst[0].Warnings), StringComparison.Ordinal);
        Assert.Contains("status was surrendered", Assert.Single(inSecond[0].Warnings), StringComparison.Ordinal);
    }

    /// <summary>Of every kind, with repeats under the same id and under another, conflicts, and rows of a spreadsheet.</summary>
    private static List<IncomingEvent> RandomEvents(Random random, string number, int placeOfIssue)
    {
        string[] reasons = ["lapse", "lapse", "lapse", "lapse", "lapse", "lapse", "surrender"];
        var exits = new List<string> { "none" };
        string Date() => Day("2019-10-01").AddDays(20 * random.Next(190)).Iso();
        string Correction() => Issue(number, revision: random.Next(1, 90), sumAssured: random.Next(20) == 0 ? 2000 : 1000);
        string WithOtherId(string json) => json.Replace("\"eventId\":\"", $"\"eventId\":\"{random.Next()} ", StringComparison.Ordinal);
        string Exit()
        {
            var (reason, date) = (reasons[random.Next(reasons.Length)], Date());
            exits.Add($"{number}:{reason}:{date}");
            return End(number, reason, date);
        }

        IncomingEvent Draw(bool isIssued) => random.Next(isIssued ? 12 : 10) switch
        {
            0 or 1 => Incoming(Correction()),
            2 => Incoming(WithOtherId(Correction())),
            3 or 4 or 5 => Incoming(Exit()),
            6 or 7 => Incoming(Reinstate(number, Date())),
            8 => Incoming(Reverse(number, exits[random.Next(exits.Count)])),
            9 => Incoming(WithOtherId(Reverse(number, exits[random.Next(exits.Count)]))),
            10 => Incoming(Issue(number)) with { Row = new SheetRow { IsInForce = true } },
            _ => Incoming(WithOtherId(Issue(number))) with { Row = new SheetRow { Exit = Encoding.UTF8.GetBytes(WithOtherId(Exit())) } },
        };

        return [.. Enumerable.Range(0, 600).Select(place => place == placeOfIssue ? Incoming(Issue(number)) : Draw(place > placeOfIssue))];
    }

    private static IncomingEvent Incoming(string json) => new(Encoding.UTF8.GetBytes(json), "test");
}
