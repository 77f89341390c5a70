using System.Collections;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Growth;

/// <summary>Ten times the work must cost about ten times as much. The cost is counted in bytes allocated or items read, never in time.</summary>
public sealed class GrowthTests
{
    private const int Size = 200;

    /// <summary>A search in a tree costs a little more as the tree grows. Going through everything for each item gives up to 100.</summary>
    private const double MostRatio = 15;

    private static readonly DateOnly Issued = new(2000, 1, 1);

    [Theory]
    [InlineData("corrections")]
    [InlineData("lapses and reinstatements")]
    [InlineData("lapses alone")]
    [InlineData("reversals")]
    [InlineData("corrections among lapses")]
    [InlineData("deaths that are reversed, before many lapses")]
    [InlineData("waiting")]
    [InlineData("similar numbers")]
    public void Sending_events_and_sending_them_again(string kind) => AssertLinear(size => Allocated(() =>
    {
        var batch = Inputs.NewBatch(Inputs.Catalog);
        var events = EventsOf(kind, Enumerable.Range(1, size)).ToList();
        Assert.All(events, sent => Assert.True(batch.Take(sent).Outcome is Outcome.Accepted or Outcome.Waiting));
        Assert.All(events, sent => Assert.Equal(Outcome.Duplicate, batch.Take(sent).Outcome));
    }));

    [Fact]
    public void Rejecting_an_unknown_product_in_a_large_catalog() => AssertLinear(size =>
    {
        var batch = Inputs.NewBatch(ProductCatalog.Empty.Apply(1, [.. Enumerable.Range(0, size)], number => $"P{number}"));
        return Allocated(() => Assert.All(
            Enumerable.Range(0, size),
            number => Assert.Equal(Outcome.Rejected, batch.Take(Inputs.Terms(0, Issued, number: $"N{number}", product: "NONE")).Outcome)));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(int.MaxValue)]
    public void Many_small_changes_to_the_catalog(int products) => AssertLinear(size => Allocated(() =>
    {
        var catalog = ProductCatalog.Empty;
        for (var number = 1; number <= size; number++)
            catalog = catalog.With(number, Addition(number, $"P{number % products}"));
        Assert.Equal(size, catalog.Products.Values.Sum(product => product.Pricing.Count));
    }));

    [Fact]
    public void Each_past_catalog_keeps_its_own_entries()
    {
        var catalog = Enumerable.Range(1, 20).Aggregate(ProductCatalog.Empty, (earlier, number) => earlier.With(10 * number, Addition(number, "P")));
        var branch = catalog.AsOf(55).With(56, Addition(99, "P"));

        Assert.Equal(["B1", "B2", "B3", "B4", "B5", "B99"], BasesOf(branch));
        for (var position = 0; position < 220; position++)
            Assert.Equal(Enumerable.Range(1, Math.Min(20, position / 10)).Select(number => $"B{number}"), BasesOf(catalog.AsOf(position)));

        static IEnumerable<string> BasesOf(ProductCatalog catalog) => catalog.Products.Values.SelectMany(product => product.Pricing).Select(entry => entry.Basis);
    }

    [Fact]
    public void Finding_the_terms_that_apply() => AssertLinear(size =>
    {
        var batch = Inputs.NewBatch(Inputs.Catalog);
        var revisions = Enumerable.Range(0, size).Select(revision => Inputs.Terms(revision, Issued.AddDays(revision))).ToList();
        revisions.ForEach(revision => batch.Take(revision));
        var premiums = new CountedList<PremiumRecord>([.. batch.Entries.Select(entry => entry.Premium!)]);
        var history = new PolicyHistory(Inputs.Policy, [.. revisions.Select(one => new RecordedEvent(one.Revision, default, "test", one))], premiums);

        Assert.Equal(Issued.AddDays(size - 1), history.On(Inputs.Today, Inputs.Catalog).IssueDate);
        return premiums.Reads;
    });

    [Fact]
    public async Task Warning_in_a_run_of_many_dates_in_the_future()
    {
        async Task<long> ReadsAsync(int size)
        {
            var (product, terms) = (Inputs.Catalog.Products["END"], Inputs.Terms(0, Issued).Terms);
            var events = new CountedList<PolicyEvent>([.. Enumerable.Range(10_000, size).Select(LapseOrReinstatement)]);
            var valuer = new Valuer(Inputs.Catalog, Inputs.Today, new ComputedSchedules(), StatusRules.Current, Inputs.Today);
            await valuer.ValueAsync([new Holding(1, Inputs.Policy, product, Issued, Cell.Of(terms, product), 1000, 10) { Events = events }], default);

            Assert.Equal(size, valuer.Notes.Count(note => note.Reason.Contains("more than a year ahead", StringComparison.Ordinal)));
            return events.Reads;
        }

        Assert.InRange((double)await ReadsAsync(10 * Size) / await ReadsAsync(Size), 1, MostRatio);
    }

    private static IEnumerable<PolicyEvent> EventsOf(string kind, IEnumerable<int> numbers)
    {
        var issue = Inputs.Terms(0, Issued);
        PolicyEvent Correction(int number) => Inputs.Terms(number, Issued.AddDays(-number % 2));
        PolicyEvent Lapse(int day) => new Terminated($"lapse {day}", Inputs.Policy, Issued.AddDays(day), TerminationReason.Lapse);
        PolicyEvent Death(int number) => new Terminated($"death {number}", Inputs.Policy, Issued.AddDays(2), TerminationReason.Death);
        PolicyEvent[] WithReversal(PolicyEvent wrong) => [wrong, new Reversed($"not {wrong.EventId}", Inputs.Policy, wrong.EventId)];
        PolicyEvent[] WithCorrection(int number) => [LapseOrReinstatement(number), Correction(number)];
        string SimilarNumber(int number) => string.Concat(Enumerable.Range(0, 12).Select(bit => ((number >> bit) & 1) == 0 ? 'a' : 'A'));

        return kind switch
        {
            "corrections" => [issue, .. numbers.Select(Correction)],
            "lapses and reinstatements" => [issue, .. numbers.Select(LapseOrReinstatement)],
            "lapses alone" => [issue, .. numbers.Reverse().Select(Lapse)],
            "reversals" => [issue, .. numbers.Select(Lapse).SelectMany(WithReversal)],
            "corrections among lapses" => [issue, .. numbers.SelectMany(WithCorrection)],
            "deaths that are reversed, before many lapses" => [issue, .. numbers.Select(Lapse), .. numbers.Select(Death).SelectMany(WithReversal)],
            "waiting" => [.. numbers.SelectMany(WithCorrection), issue],
            "similar numbers" => numbers.Select(number => Inputs.Terms(0, Issued, number: SimilarNumber(number))),
            _ => throw new ArgumentException(kind),
        };
    }

    private static PolicyEvent LapseOrReinstatement(int day) => day % 2 == 1
        ? new Terminated($"day {day}", Inputs.Policy, Issued.AddDays(day), TerminationReason.Lapse)
        : new Reinstated($"day {day}", Inputs.Policy, Issued.AddDays(day));

    private static CatalogAddition Addition(int number, string productCode) => new(
        [new CatalogBasis($"B{number}", "", default)],
        [Inputs.Catalog.Products["END"] with { Code = productCode, Pricing = [new PricingEntry(Issued, $"B{number}")] }],
        [new Remark(new RemarkSubject(Product: productCode), $"Change {number}")]);

    private static void AssertLinear(Func<int, long> costOf)
    {
        // The first use also pays for what is set up only once.
        costOf(Size);
        Assert.InRange((double)costOf(10 * Size) / costOf(Size), 1, MostRatio);
    }

    private static long Allocated(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private sealed class CountedList<T>(T[] items) : IReadOnlyList<T>
    {
        public long Reads { get; private set; }

        public int Count => items.Length;

        public T this[int index]
        {
            get
            {
                Reads++;
                return items[index];
            }
        }

        public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
