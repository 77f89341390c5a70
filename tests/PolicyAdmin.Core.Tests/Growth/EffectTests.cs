using CsCheck;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Tests.Growth;

/// <summary>Intake searches an index for the events that have no effect. These tests find them the slow way: by going through all events each time.</summary>
public sealed class EffectTests
{
    /// <summary>Few, so that events share a day, and fall on each side of each limit of the cover.</summary>
    private static readonly DateOnly[] Days =
    [
        .. new[]
        {
            "2018-12-31", "2019-01-01", "2019-12-31", "2020-01-01", "2020-06-01", "2021-01-01", "2021-06-01", "2022-01-01",
            "2022-06-01", "2023-12-31", "2024-01-01", "2025-06-30", "2025-07-01", "2026-01-01",
        }.Select(day => Dates.Parse(day)!.Value),
    ];

    private static readonly Gen<string> Id = Gen.Int[0, 29].Select(number => $"e{number}");

    private static readonly Gen<DateOnly> Day = Gen.Int[0, Days.Length - 1].Select(index => Days[index]);

    private static readonly Gen<PolicyEvent> Event = Gen.Frequency(
        (3, Gen.Select(Gen.Int[0, 4], Gen.Int[3, 5], Gen.Int[2, 6], (revision, day, term) => (PolicyEvent)Inputs.Terms(revision, Days[day], term))),
        (6, Gen.Select(Id, Day, (id, day) => (PolicyEvent)new Terminated(id, Inputs.Policy, day, TerminationReason.Lapse))),
        (6, Gen.Select(Id, Day, (id, day) => (PolicyEvent)new Reinstated(id, Inputs.Policy, day))),
        (2, Gen.Select(Id, Day, Gen.Enum<TerminationReason>(), (id, day, reason) => (PolicyEvent)new Terminated(id, Inputs.Policy, day, reason))),
        (4, Gen.Select(Id, Id, (id, target) => (PolicyEvent)new Reversed(id, Inputs.Policy, target))));

    [Fact]
    public void Each_event_is_warned_of_what_it_leaves_without_effect() => Gen.Select(Event.Array[0, 45], Gen.Int[0, 8]).Sample(
        (drawn, placeOfIssue) =>
        {
            var issue = Inputs.Terms(0, Days[3], termYears: 6);
            var events = drawn.Take(placeOfIssue).Append(issue).Concat(drawn.Skip(placeOfIssue)).DistinctBy(one => one.EventId).ToList();
            var batch = Inputs.NewBatch(Inputs.Catalog);
            foreach (var (index, sent) in events.Index())
                Assert.Equal(Expected(sent, events[..(index + 1)]), NoEffects(batch.Take(sent)));
            foreach (var again in events)
                Assert.Equal(Expected(again, events), NoEffects(batch.Take(again)));

            var status = LifecycleOf(events).StatusOn(Inputs.Today);
            var hasExit = status is PolicyStatus.Lapsed or PolicyStatus.Cancelled or PolicyStatus.Surrendered or PolicyStatus.Died;
            var ofRow = batch.Take(events.First(one => one.Type == EventType.PolicyIssued), new SheetRow { IsInForce = true }).Warnings;
            Assert.Equal(
                hasExit ? [$"status: the row says in force, but the stored status is {status.JsonName()}"] : [],
                ofRow.Where(text => text.StartsWith("status:", StringComparison.Ordinal)).Select(text => text.Split(", which")[0]));
        },
        iter: 800);

    private static IEnumerable<string> NoEffects(EventOutcome outcome) =>
        outcome.WarningDetails.Where(warning => warning.Kind == WarningKind.NoEffect).Select(warning => warning.Text);

    private static IEnumerable<string> Expected(PolicyEvent sent, List<PolicyEvent> known) =>
        known.Exists(one => one.Type == EventType.PolicyIssued) ? WithoutEffect(sent, known).Select(idle => idle.ToString()) : [];

    private static IEnumerable<IdleEvent> WithoutEffect(PolicyEvent sent, List<PolicyEvent> known)
    {
        var highest = known.OfType<TermsStated>().Max(stated => stated.Revision);
        var idle = LifecycleOf(known).Idle;
        var reversals = known.OfType<Reversed>();
        return sent switch
        {
            TermsStated { Revision: 0 } when highest > 0 => [],
            TermsStated stated when stated.Revision < highest => [new(sent.EventId, $"revision {highest} is higher, and applies")],
            TermsStated => idle.IntersectBy(known.Select(one => one.EventId).TakeWhile(id => id != sent.EventId), one => one.EventId),
            Reversed reversal when idle.All(one => one.EventId != sent.EventId)
                && reversals.First(one => one.Reverses == reversal.Reverses) is var first && first != reversal =>
                [new(sent.EventId, $"event {first.EventId} has reversed {reversal.Reverses} already")],
            not Reversed when reversals.FirstOrDefault(one => one.Reverses == sent.EventId) is { } reversal =>
                [new(sent.EventId, $"event {reversal.EventId} reverses it")],
            _ => idle.ExceptBy(LifecycleOf(known.FindAll(one => one != sent)).Idle.Select(one => one.EventId), one => one.EventId),
        };
    }

    private static Lifecycle LifecycleOf(List<PolicyEvent> events)
    {
        var terms = events.OfType<TermsStated>().MaxBy(stated => stated.Revision)!.Terms;
        return Inputs.LifecycleOf(terms.IssueDate, terms.TermYears, Benefit.Endowment, events, StatusRules.Current);
    }
}
