using System.Text.Json;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;
using PolicyAdmin.Core.Tests.Growth;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Policies.Events;

/// <summary>What every kind of event must do. A new kind needs only its pair in <see cref="Samples.Events"/>.</summary>
public sealed class EventKindTests
{
    private static readonly Type[] Outgoing = [typeof(PremiumCalculated), typeof(PolicyEventRejected), typeof(ValuationCompleted)];

    private static readonly ProductCatalog Catalog = CatalogTests.Apply(ProductCatalog.Empty, JsonOutput.Write(new
    {
        bases = new[] { new { code = "S", mortality = new { kind = "table", name = "SULT" }, interest = new { kind = "fixed", rate = 0.05 } } },
        products = new[] { Samples.Products.One, Samples.Products.Other }
            .Select(product => product with { Pricing = [new PricingEntry(new DateOnly(1990, 1, 1), "S")] }),
    }));

    private static readonly PolicyEvent Issue = Samples.Events(EventType.PolicyIssued).One;
    private static readonly Terminated Lapse = new("lapse", "P", new DateOnly(2023, 1, 1), TerminationReason.Lapse);
    private static readonly DateOnly[] Days = [new(2022, 6, 30), new(2023, 6, 30), new(2025, 6, 30)];

    public static TheoryData<EventType> Kinds => [.. Enum.GetValues<EventType>()];

    private static IEnumerable<Type> Contracts =>
        typeof(PolicyIssued).Assembly.GetExportedTypes().Where(type => type.GetProperty("EventId") is not null).Except(Outgoing);

    [Fact]
    public void Each_kind_has_a_contract_and_each_contract_a_kind() =>
        Assert.Equal(Enum.GetNames<EventType>().Order(), Contracts.Select(contract => contract.Name).Order());

    [Fact]
    public void Each_class_of_event_is_listed() => Assert.Equal(
        typeof(PolicyEvent).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(PolicyEvent)) && !type.IsAbstract).ToHashSet(),
        Enum.GetValues<EventType>().SelectMany(SamplesOf).Select(sample => sample.GetType()).ToHashSet());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_contract_has_the_fields_that_are_stored(EventType type)
    {
        var stored = SamplesOf(type)
            .SelectMany(sample => JsonElement.Parse(EventContent.Write(sample)).EnumerateObject())
            .Select(field => field.Name);
        var ofContract = Samples.FieldsOf(Contracts.Single(contract => contract.Name == type.ToString()), except: "EventId")
            .Select(field => JsonNamingPolicy.CamelCase.ConvertName(field.Name));

        Assert.Equal(stored.Except(["format", "type"]).Order(), ofContract.Order());
    }

    [Fact]
    public void The_samples_give_every_field_two_values()
    {
        var byClass = Enum.GetValues<EventType>().SelectMany(SamplesOf).GroupBy(sample => sample.GetType());

        Assert.All(byClass, samples => Assert.Empty(Samples.FieldsAlike([.. samples]).Except([nameof(PolicyEvent.Type)])));
        Assert.Empty(Samples.FieldsAlike(Samples.AnyTerms.One, Samples.AnyTerms.Other));
        Assert.Empty(Samples.FieldsAlike(Samples.Lives.One, Samples.Lives.Other));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_field_is_read_back_as_it_was_written(EventType type) => Assert.All(SamplesOf(type), sample =>
    {
        var read = EventContent.Read(sample.EventId, EventContent.Write(sample));

        Assert.Equal(type, read.Type);
        Assert.Equal(JsonOutput.Write<object>(sample), JsonOutput.Write<object>(read));
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_kind_can_change_a_policy(EventType type)
    {
        var sample = Samples.Events(type).One;
        PolicyEvent[][] pasts = [[], [Issue], [Issue, Lapse]];

        Assert.Contains(pasts, past => StatesOf(HistoryOf(past)) != StatesOf(HistoryOf([.. past, sample])));
    }

    [Fact]
    public void An_event_describes_itself()
    {
        PolicyEvent[] events = [Issue, .. SamplesOf(EventType.PolicyCorrected), .. SamplesOf(EventType.PolicyTerminated)];
        PolicyEvent[] more =
        [
            Samples.Events(EventType.PolicyReinstated).One, Samples.Events(EventType.PolicyEventReversed).One,
            .. SamplesOf(EventType.PolicyChanged), Samples.Events(EventType.InsuredDied).One,
        ];

        Assert.Equal(
            [
                ("Issued on 2020-01-01", ""),
                ("Corrected: revision 1", "revision 1, reason Keyed wrongly"),
                ("Corrected: revision 2", "revision 2"),
                ("Death on 2024-05-01", "effectiveDate 2024-05-01, reason death"),
                ("Lapse on 2024-06-01", "effectiveDate 2024-06-01, reason lapse"),
                ("Reinstated on 2023-08-01", "effectiveDate 2023-08-01"),
                ("Reversal of event lapse", "reverses lapse"),
                ("Reduced on 2022-03-01, to a sum of 600", "effectiveDate 2022-03-01, change reduced, sumAssured 600"),
                ("Made paid-up on 2022-04-01", "effectiveDate 2022-04-01, change paidUp"),
                ("Insured 2 died on 2024-05-01", "effectiveDate 2024-05-01, insured 2"),
            ],
            events.Concat(more).Select(one => (one.Describe(), ViewOf(one).Detail)));
        Assert.DoesNotContain("detail", JsonOutput.Write(ViewOf(Lapse)), StringComparison.OrdinalIgnoreCase);

        static EventView ViewOf(PolicyEvent one) => new RecordedEvent(1, default, "test", one).ToView();
    }

    private static PolicyEvent[] SamplesOf(EventType type) => [Samples.Events(type).One, Samples.Events(type).Other];

    private static PolicyHistory HistoryOf(PolicyEvent[] events)
    {
        var batch = Inputs.NewBatch(Catalog);
        Assert.All(events, one => Assert.Empty(batch.Take(one).Errors));
        return new PolicyHistory(
            "P",
            [.. batch.Entries.Select(entry => entry.Event).OfType<PolicyEvent>().Select(one => new RecordedEvent(0, default, "test", one))],
            [.. batch.Entries.Select(entry => entry.Premium).OfType<PremiumRecord>()]);
    }

    /// <summary>Without the warnings, since an event that has no effect adds one.</summary>
    private static string StatesOf(PolicyHistory history) => history.IsIssued
        ? string.Concat(Days.Select(day => (history.On(day, Catalog).Status, FiguresOf(history.HoldingOn(day, Catalog)))))
        : "not issued";

    private static string FiguresOf(Holding holding) => JsonOutput.Write(holding with { Events = [] });
}
