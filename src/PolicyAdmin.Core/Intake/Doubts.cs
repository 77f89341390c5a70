using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>What in an event's own text may not be what its sender meant. The graver doubts keep a new event from being stored.</summary>
internal sealed class Doubts
{
    private const int MostUnknownNamed = 20;
    private const int DecimalsOfThousandths = 3;

    private readonly bool _isStrict;

    /// <param name="reading">The event.</param>
    /// <param name="catalog">The catalog as it stands.</param>
    /// <param name="isStrict">Whether an unknown field or a doubtful amount is a fault.</param>
    /// <param name="changesPremium">Whether other terms have another premium than the event's own.</param>
    public Doubts(EventReading reading, ProductCatalog catalog, bool isStrict, Func<PolicyTerms, bool> changesPremium)
    {
        _isStrict = isStrict;
        var terms = (reading.Event as TermsStated)?.Terms;
        var product = terms is null ? null : catalog.Products.GetValueOrDefault(terms.ProductCode);
        if (reading.Unknown.Count > 0)
            AddUnknown(reading, changesPremium);
        if (product is not { Decimals: >= DecimalsOfThousandths })
        {
            foreach (var amount in reading.DottedAmounts)
                AddDotted(amount, isOfTerms: reading.Event is not Changed);
        }

        if (product is null || terms is null)
            return;
        if (terms.LoanRate is > PolicyTerms.HighestUsualLoanRate and var rate)
        {
            var doubt = FormattableString.Invariant($"{rate} means {rate * 100:0.##}% a year; {rate}% would be {rate / 100:0.########}");
            Warnings.Add(EventWarning.About("loanRate", WarningKind.DoubtfulValue, doubt));
        }

        foreach (var (index, life) in terms.Insureds.Index())
        {
            AddLife(index, life, Cell.AgeAtIssue(life, terms, product));
            if (life.RiskClass is not null)
                AddRiskClass(index, life.RiskClass, product.BasesFor(terms.IssueDate).Select(code => catalog.Bases[code]));
        }
    }

    public List<EventWarning> Warnings { get; } = [];

    public List<Fault> Faults { get; } = [];

    /// <summary>The faults of names that would have changed the premium. An event that is stored already can only be warned of them.</summary>
    public List<Fault> MissedFields { get; } = [];

    /// <summary>An insured needs one of two fields, so that fault stands on the insured.</summary>
    private static bool WouldFix(MeantField field, Fault fault) =>
        field.Path == fault.Field || field.Path == $"{fault.Field}.age" || field.Path == $"{fault.Field}.birthDate";

    private void AddUnknown(EventReading reading, Func<PolicyTerms, bool> changesPremium)
    {
        var harmless = new List<(string Path, string Hint)>();
        foreach (var unknown in reading.Unknown)
        {
            var pricing = unknown.Meant.FirstOrDefault(field => field.Terms is not null && changesPremium(field.Terms));
            var required = unknown.Meant.FirstOrDefault(field => field.IsAbsent && reading.Faults.Any(fault => WouldFix(field, fault)));
            if (pricing is { IsAboutOthers: false })
                MissedFields.Add(new Fault(unknown.Path, $"is not a known field; did you mean {pricing.Path}? Read as that, it would change the premium"));
            else if (required is not null)
                Faults.Add(new Fault(unknown.Path, $"is not a known field; did you mean {required.Path}?"));
            else if (pricing is not null || !unknown.IsInner)
                harmless.Add((unknown.Path, Hint(pricing ?? unknown.Meant.Where(field => !field.IsWeak).MaxBy(field => field.IsAbsent))));
        }

        Faults.AddRange(MissedFields.Take(MostUnknownNamed));
        foreach (var (path, hint) in harmless.Take(MostUnknownNamed))
        {
            Warnings.Add(EventWarning.About(path, WarningKind.UnknownField, $"is not a known field, and was left out{hint}"));
            if (_isStrict)
                Faults.Add(new Fault(path, $"is not a known field, and intake is strict{hint}"));
        }

        if (harmless.Count - MostUnknownNamed is > 0 and var more)
            Warnings.Add(EventWarning.About("", WarningKind.UnknownField, $"{more.Counted("more unknown field was", "more unknown fields were")} left out"));

        static string Hint(MeantField? field) => field is null ? "" : field.IsAbsent ? $"; did you mean {field.Path}?" : $"; it resembles {field.Path}, which was used";
    }

    private void AddDotted(DottedAmount amount, bool isOfTerms)
    {
        var advice = isOfTerms ? "send PolicyCorrected" : "reverse this event, and send it again under a new eventId";
        Warnings.Add(EventWarning.About(amount.Field, WarningKind.DoubtfulValue, $"{amount.Doubt}; if it does, {advice} with no separators in the amount"));
        if (_isStrict)
            Faults.Add(new Fault(amount.Field, $"{amount.Doubt}, and intake is strict; expected {amount.AsRead} or {amount.AsThousands}"));
    }

    private void AddLife(int index, InsuredLife life, int ageAtIssue)
    {
        if (UnusualLives.OfAge(ageAtIssue) is { } age)
            Warnings.Add(EventWarning.About($"insureds[{index}].{(life.BirthDate is null ? "age" : "birthDate")}", WarningKind.DoubtfulValue, age));
        if (UnusualLives.OfRating(life.MortalityPercent) is { } rating)
            Warnings.Add(EventWarning.About($"insureds[{index}].mortalityPercent", WarningKind.DoubtfulValue, rating));
    }

    private void AddRiskClass(int index, string riskClass, IEnumerable<CatalogBasis> bases)
    {
        if (bases.Select(basis => RiskClasses.Doubt(riskClass, basis.RiskClasses)).OfType<string>().FirstOrDefault() is { } doubt)
            Warnings.Add(EventWarning.About($"insureds[{index}].riskClass", WarningKind.DoubtfulValue, doubt));
    }
}
