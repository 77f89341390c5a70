using System.Globalization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Policies;

/// <summary>All that a policy's factors depend on besides the basis: its product, plan and lives. Policies of one cell share them.</summary>
public sealed class Cell : IEquatable<Cell>
{
    private const int PlanFields = 4;
    private const int LifeFields = 4;

    private static readonly BoundedCache<string, Cell> Parsed = new(capacity: 50_000);

    private readonly int _hash;

    private Cell(string key)
    {
        var fields = key.Split('\t', PlanFields + 1);
        (Key, ProductCode, TermYears, PremiumYears, PaymentsPerYear) = (key, fields[0], Years(fields[1]), Years(fields[2]), Years(fields[3]) ?? 1);
        _hash = key.GetHashCode(StringComparison.Ordinal);
    }

    /// <summary>The stored form: product, term, premium years and payments a year, then each life's age, sex, class and rating, with tabs between.</summary>
    public string Key { get; }

    public string ProductCode { get; }

    public int? TermYears { get; }

    public int? PremiumYears { get; }

    public int PaymentsPerYear { get; }

    public static Cell Parse(string key) => Parsed.Find(key) ?? Parsed.Add(key, new Cell(key));

    public static Cell Of(PolicyTerms terms, Product product)
    {
        var key = string.Create(CultureInfo.InvariantCulture, $"{product.Code}\t{terms.TermYears}\t{terms.PremiumYears}\t{terms.PaymentsPerYear}");
        foreach (var life in terms.Insureds)
            key = string.Create(CultureInfo.InvariantCulture, $"{key}\t{AgeAtIssue(life, terms, product)}\t{life.Sex?.JsonName()}\t{life.RiskClass}\t{life.MortalityPercent}");
        return Parse(key);
    }

    public static int AgeAtIssue(InsuredLife life, PolicyTerms terms, Product product) =>
        life.BirthDate is { } birthDate ? Age.On(birthDate, terms.IssueDate, product.AgeBasis) : life.Age.GetValueOrDefault();

    /// <exception cref="ActuarialException">The plan or a life is impossible.</exception>
    public Contract Contract(Product product)
    {
        var lives = Key.Split('\t').Skip(PlanFields).Chunk(LifeFields).Select(life => new Life(
            int.Parse(life[0], CultureInfo.InvariantCulture),
            life[1].Length == 0 ? null : Enum.Parse<Sex>(life[1], ignoreCase: true),
            life[2].Length == 0 ? null : life[2],
            double.Parse(life[3], CultureInfo.InvariantCulture)));
        return new Plan(product.Benefit, TermYears, PremiumYears, PaymentsPerYear, product.ClaimTiming, product.PremiumTiming).On(Status.Of(product.Status, [.. lives]));
    }

    public bool Equals(Cell? other) => ReferenceEquals(this, other) || Key == other?.Key;

    public override bool Equals(object? obj) => Equals(obj as Cell);

    public override int GetHashCode() => _hash;

    private static int? Years(string field) => field.Length == 0 ? null : int.Parse(field, CultureInfo.InvariantCulture);
}
