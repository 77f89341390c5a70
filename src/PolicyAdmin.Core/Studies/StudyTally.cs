using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Studies;

/// <summary>Adds up a study, from policies or from the parts that other tallies gave.</summary>
public sealed class StudyTally(StudyRequest study, ProductCatalog catalog)
{
    private const string UnknownSex = "unknown";

    private readonly Dictionary<StudyCell, (StudySums ByCount, StudySums BySumAssured)> _cells = [];
    private readonly Dictionary<(string Basis, int PolicyYear), StudySums> _bases = [];
    private readonly Dictionary<string, MissingRates> _missing = [];
    private readonly Dictionary<(CatalogBasis? Basis, Cell Cell), (Life Life, ExpectedRates Rates)> _known = [];
    private long _onSeveralLives;
    private long _uncountedExits;
    private long _withoutGain;
    private DateOnly? _firstIssue;
    private DateOnly? _firstExit;

    /// <param name="stated">A policy as it was stated, with its events.</param>
    public void Add(Holding stated)
    {
        var exposure = new PolicyExposure(stated, study);
        _firstExit = Earlier(_firstExit, exposure.Exit);
        if (study.Kind == StudyKind.Deaths && stated.Cell.Lives > 1)
        {
            _onSeveralLives += exposure.Years.Count > 0 ? 1 : 0;
            return;
        }

        _uncountedExits += exposure.HasUncountedExit ? 1 : 0;
        if (exposure.Years.Count == 0)
            return;

        _firstIssue = Earlier(_firstIssue, stated.IssueDate);
        var product = stated.Product;
        var (life, rates) = LifeAndRatesOf(stated, study.To);
        var lacksRate = false;
        foreach (var year in exposure.Years)
        {
            var rate = rates.In(year.PolicyYear);
            var cell = new StudyCell(GroupOf(year.PolicyYear, life, product), product.Currency, product.Decimals);
            Add(cell, StudySums.Of(year, rate, weight: 1), StudySums.Of(year, rate, year.SumAssured));
            lacksRate |= rate is null;
        }

        if (lacksRate)
            Add(new MissingRates(rates.WhyNone, 1, stated.PolicyNumber));
        AddToNextBasis(stated, exposure.Years);
    }

    /// <summary>Give the parts in the order of their policies, so that a warning names the same policy under any split.</summary>
    public void Add(StudyPart part)
    {
        foreach (var sums in part.Cells)
            Add(sums.Cell, sums.ByCount, sums.BySumAssured);
        foreach (var sums in part.Bases)
            Add(sums.Basis, sums.PolicyYear, sums.ByCount);
        foreach (var missing in part.Missing)
            Add(missing);
        _onSeveralLives += part.OnSeveralLives;
        _uncountedExits += part.UncountedExits;
        _withoutGain += part.WithoutGain;
        _firstIssue = Earlier(_firstIssue, part.FirstIssue);
        _firstExit = Earlier(_firstExit, part.FirstExit);
    }

    public StudyPart ToPart() => new(
        [.. _cells.Select(cell => new CellSums(cell.Key, cell.Value.ByCount, cell.Value.BySumAssured))],
        [.. _bases.Select(year => new BasisSums(year.Key.Basis, year.Key.PolicyYear, year.Value))],
        [.. _missing.Values],
        _onSeveralLives,
        _uncountedExits,
        _withoutGain,
        _firstIssue,
        _firstExit);

    private static DateOnly? Earlier(DateOnly? one, DateOnly? other) => one is null || other < one ? other : one;

    /// <summary>It follows the newest basis: one that followed the period's would bring back an old curve and old margins.</summary>
    private void AddToNextBasis(Holding stated, IReadOnlyList<ExposedYear> years)
    {
        if (LifeAndRatesOf(stated, DateOnly.MaxValue).Rates is not { Basis: { } basis } rates)
            return;

        foreach (var year in years)
        {
            // The next lapses need no old ones, but the next percent rests only on the records that the basis has a rate for.
            var rate = rates.In(year.PolicyYear);
            if (study.Kind == StudyKind.Lapses && !year.GainsByLapse)
                _withoutGain++;
            else if (study.Kind == StudyKind.Lapses || rate is not null)
                Add(basis, year.PolicyYear, StudySums.Of(year, rate, weight: 1));
        }
    }

    /// <summary>A policy on several lives is grouped by its first.</summary>
    private (Life Life, ExpectedRates Rates) LifeAndRatesOf(Holding stated, DateOnly date)
    {
        var basis = ExpectedRates.BasisOf(stated, catalog, date);
        var cell = basis is null ? stated.Cell : stated.Cell.On(basis, stated.IssueDate);
        if (!_known.TryGetValue((basis, cell), out var known))
            _known[(basis, cell)] = known = (stated.Contract().Status.Lives[0], ExpectedRates.Of(study, basis, cell, stated.Product));
        return known;
    }

    private StudyGroup GroupOf(int policyYear, Life life, Product product)
    {
        var group = default(StudyGroup);
        foreach (var grouping in study.By)
        {
            group = grouping switch
            {
                StudyGrouping.PolicyYear => group with { PolicyYear = policyYear },
                StudyGrouping.Age => group with { Age = life.Age + policyYear - 1 },
                StudyGrouping.Sex => group with { Sex = life.Sex?.JsonName() ?? UnknownSex },
                StudyGrouping.Product => group with { Product = product.Code },
            };
        }

        return group;
    }

    private void Add(StudyCell cell, StudySums byCount, StudySums bySumAssured)
    {
        var before = _cells.GetValueOrDefault(cell);
        _cells[cell] = (before.ByCount.Plus(byCount), before.BySumAssured.Plus(bySumAssured));
    }

    private void Add(string basis, int policyYear, StudySums byCount) =>
        _bases[(basis, policyYear)] = _bases.GetValueOrDefault((basis, policyYear)).Plus(byCount);

    private void Add(MissingRates missing) => _missing[missing.Reason] =
        _missing.TryGetValue(missing.Reason, out var before) ? before with { Policies = before.Policies + missing.Policies } : missing;
}
