using System.Globalization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>All that a policy's factors depend on besides the basis: its product, plan and lives. Policies of one cell share them.</summary>
public sealed class Cell : IEquatable<Cell>
{
    private const int PlanFields = 4;
    private const int LifeFields = 4;

    private static readonly BoundedCache<string, Cell> Parsed = new(capacity: 50_000);

    private readonly int _hash;
    private readonly string _withoutParts;
    private volatile BuiltContract? _lastBuilt;

    private Cell(string key)
    {
        // The last range takes all that follows the most lives.
        Span<Range> fields = stackalloc Range[PlanFields + (Status.MostLives * LifeFields) + 1];
        var count = key.AsSpan().Split(fields, '\t');
        Key = key;
        var next = PlanFields;
        for (; next + LifeFields <= count && !key.AsSpan(fields[next]).Contains('='); next += LifeFields)
            _ = Whole(fields[next]) ?? throw NotUnderstood(key);
        if (next == PlanFields)
            throw NotUnderstood(key);

        ProductCode = key[fields[0]];
        TermYears = Whole(fields[1]);
        PremiumYears = Whole(fields[2]);
        PaymentsPerYear = Whole(fields[3]) ?? throw NotUnderstood(key);
        Lives = (next - PlanFields) / LifeFields;
        _withoutParts = key[..fields[next - 1].End];
        Parts = next == count ? default : CellParts.Parse(key[_withoutParts.Length..]) ?? throw NotUnderstood(key);
        _hash = key.GetHashCode(StringComparison.Ordinal);
    }

    /// <summary>
    /// The stored form: product, term, premium years and payments a year, then each life's age, sex, class and rating,
    /// with tabs between. The product's code stands for all its fields, since they never change.
    /// </summary>
    /// <remarks>
    /// A stored key keeps its meaning for ever. So a key gains <see cref="Parts"/> only after the lives, as fields <c>name=value</c>,
    /// in a fixed order, and only where the value is not the one that a key without it means. Such a field is never
    /// an age, so a version that does not know it refuses the key.
    /// </remarks>
    public string Key { get; }

    public string ProductCode { get; }

    public int? TermYears { get; }

    public int? PremiumYears { get; }

    public int PaymentsPerYear { get; }

    public int Lives { get; }

    public CellParts Parts { get; }

    /// <summary>The term, whichever way it was stated; none for a policy for life.</summary>
    public int? Months => Parts.TermMonths ?? (12 * TermYears);

    /// <exception cref="InvalidDataException">The key has a form that this version does not know.</exception>
    public static Cell Parse(string key) => Parsed.Find(key) ?? Parsed.Add(key, new Cell(key));

    public static Cell Of(PolicyTerms terms, Product product)
    {
        var key = string.Create(CultureInfo.InvariantCulture, $"{product.Code}\t{terms.TermYears}\t{terms.PremiumYears}\t{terms.PaymentsPerYear}");
        foreach (var life in terms.Insureds)
            key = string.Create(CultureInfo.InvariantCulture, $"{key}\t{AgeAtIssue(life, terms, product)}\t{life.Sex?.JsonName()}\t{life.RiskClass}\t{life.MortalityPercent}");
        var parts = new CellParts
        {
            TermMonths = terms.TermMonths,
            LoanRate = terms.LoanRate,
            DeferredYears = terms.DeferredYears,
            GuaranteedYears = terms.GuaranteedYears,
        };
        return Parse(key + parts.Text());
    }

    public static int AgeAtIssue(InsuredLife life, PolicyTerms terms, Product product) =>
        life.BirthDate is { } birthDate ? Age.On(birthDate, terms.IssueDate, product.AgeBasis) : life.Age.GetValueOrDefault();

    public Cell With(CellParts parts) => parts == Parts ? this : Parse(_withoutParts + parts.Text());

    /// <summary>The cell to value on that basis. Where mortality improves, each year of issue has its own factors.</summary>
    public Cell On(CatalogBasis basis, DateOnly issueDate) => basis.Basis.NeedsIssueYear ? With(Parts with { IssueYear = issueDate.Year }) : this;

    /// <exception cref="ActuarialException">The plan or a life is impossible.</exception>
    public Contract Contract(Product product)
    {
        if (_lastBuilt is { } built && ReferenceEquals(built.Product, product))
            return built.Contract;

        // A run asks for the contract of each policy that pays the living, and for no other.
        var contract = Build(product);
        if (product.PaysTheLiving)
            _lastBuilt = new BuiltContract(product, contract);
        return contract;
    }

    public bool Equals(Cell? other) => ReferenceEquals(this, other) || Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Cell);

    public override int GetHashCode() => _hash;

    private static InvalidDataException NotUnderstood(string key) => new(
        $"The stored cell \"{Fault.Excerpt(key)}\" cannot be read. Upgrade if a later version wrote it, or run `policyadmin audit verify`.");

    private Contract Build(Product product)
    {
        var lives = _withoutParts.Split('\t').Skip(PlanFields).Chunk(LifeFields).Select(life => new Life(
            int.Parse(life[0], CultureInfo.InvariantCulture),
            life[1].Length == 0 ? null : Enum.Parse<Sex>(life[1], ignoreCase: true),
            life[2].Length == 0 ? null : life[2],
            double.Parse(life[3], CultureInfo.InvariantCulture)));
        var years = PlanFeatures.YearsOf(product.Benefit, TermYears, Parts.TermMonths);
        var level = new Plan(product.Benefit, years, PremiumYears, PaymentsPerYear, product.ClaimTiming, product.PremiumTiming);
        var contract = product.AddTo(level, Parts).On(Status.Of(product.Status, [.. lives]));
        if (Parts.IssueYear is { } year)
            contract = contract.IssuedIn(year);
        if (Parts.IsPaidUp)
            contract = contract.PaidUp();
        return Parts.Dead.Any ? Parts.Dead.Indexes().Aggregate(contract, (living, life) => living.AfterDeathOf(life)) : contract;
    }

    private int? Whole(Range field) => Key.AsSpan(field) switch
    {
        [] => null,
        var digits when int.TryParse(digits, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw NotUnderstood(Key),
    };

    private sealed record BuiltContract(Product Product, Contract Contract);
}
