using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Policies;

/// <summary>The values of the row that is being read, and what is wrong with it. One serves all rows in turn.</summary>
internal sealed class RowValues
{
    private static readonly PolicyField FirstAge = PolicyField.OfLife("age", 0);
    private static readonly PolicyField FirstBirthDate = PolicyField.OfLife("birthDate", 0);

    private readonly FieldValue[] _values = new FieldValue[PolicyField.All.Count];

    public ProductFacts? Product { get; set; }

    public List<Fault> Faults { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The first life's age at issue, as the product counts it.</summary>
    public int? AgeAtIssue =>
        Date(FirstBirthDate) is { } born && Date(PolicyField.IssueDate) is { } issued && born <= issued
            ? Actuarial.Age.On(born, issued, Product?.AgeBasis ?? default)
            : Whole(FirstAge);

    /// <summary>The first life's age as it was written, or else the age reached in the year of issue.</summary>
    public int? RoughAge => Whole(FirstAge) ?? (Date(PolicyField.IssueDate)?.Year - Date(FirstBirthDate)?.Year);

    public bool HasSeveralLives => PolicyField.OfIssue.Any(of => of is { Insured: > 0, Name: "age" or "birthDate" } && Text(of) is not null);

    /// <summary>How long premiums are paid once the product's defaults apply; null for life. The terms must be settled.</summary>
    public int? PremiumYears =>
        Whole(PolicyField.PremiumYears) is { } stated ? stated
        : Product is { Kind: ProductKind.Annuity } ? Math.Max(Annuities.DeferralOf(this), 1)
        : Text(PolicyField.TermMonths) is not null ? 1
        : Whole(PolicyField.TermYears);

    public ref FieldValue this[PolicyField field] => ref _values[field.Slot];

    public string? Text(PolicyField field) => _values[field.Slot].Text;

    public int? Whole(PolicyField field) => Text(field) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    public decimal? Amount(PolicyField field) => Text(field) is { } text ? decimal.Parse(text, CultureInfo.InvariantCulture) : null;

    public DateOnly? Date(PolicyField field) => Dates.Parse(Text(field));

    public void SetYears(PolicyField field, int? years) =>
        this[field] = new FieldValue(years?.ToString(CultureInfo.InvariantCulture), Unit: TermUnit.Years);

    public void Refuse(PolicyField field, string message) => Faults.Add(new Fault(field.Label, message));

    public void Clear()
    {
        Array.Clear(_values);
        Product = null;
        Faults.Clear();
        Warnings.Clear();
    }
}
