using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

internal enum FieldKind
{
    Text,
    Key,
    Date,
    Amount,
    Years,
    Frequency,
    Sex,
    RiskClass,
    Percent,
}

/// <summary>A field of <c>PolicyIssued</c>, and the headings that people give it.</summary>
internal sealed partial class PolicyField(string name, FieldKind kind, string[] headings, string[] looseHeadings, int? insured = null)
{
    public const int MostInsureds = 4;

    public static readonly PolicyField PolicyNumber = Of("policyNumber", FieldKind.Key);

    public static readonly PolicyField ProductCode = Of("productCode", FieldKind.Key);

    public static readonly PolicyField IssueDate = Of("issueDate", FieldKind.Date);

    public static readonly PolicyField SumAssured = Of("sumAssured", FieldKind.Amount);

    public static readonly PolicyField TermYears = Of("termYears", FieldKind.Years);

    public static readonly PolicyField PremiumYears = Of("premiumYears", FieldKind.Years);

    public static readonly PolicyField PaymentsPerYear = Of("paymentsPerYear", FieldKind.Frequency);

    public static readonly PolicyField Currency = Of("currency", FieldKind.Text);

    public static readonly PolicyField ChargedAnnualPremium = Of("chargedAnnualPremium", FieldKind.Amount);

    public static readonly IReadOnlyList<PolicyField> Required = [PolicyNumber, ProductCode, IssueDate, SumAssured];

    public static readonly IReadOnlyList<PolicyField> All =
    [
        .. Required, TermYears, PremiumYears, PaymentsPerYear, Currency, ChargedAnnualPremium,
        .. Enumerable.Range(0, MostInsureds).SelectMany(insured => new[]
        {
            Of("birthDate", FieldKind.Date),
            Of("age", FieldKind.Years),
            Of("sex", FieldKind.Sex),
            Of("riskClass", FieldKind.RiskClass),
            Of("mortalityPercent", FieldKind.Percent),
            Of("reference", FieldKind.Key),
        }.Select(field => field.For(insured))),
    ];

    /// <summary>Its name in the event.</summary>
    public string Name => name;

    public FieldKind Kind => kind;

    /// <summary>Headings that can mean nothing else, as <see cref="Column.KeyOf"/> writes them.</summary>
    public string[] Headings => headings;

    /// <summary>Headings that count only where the file has none of those.</summary>
    public string[] LooseHeadings => looseHeadings;

    /// <summary>The life that it belongs to, from 0; null for the policy's own fields.</summary>
    public int? Insured => insured;

    /// <summary>Its name in options and messages: <c>age</c> for the first life, <c>age2</c> for the second.</summary>
    public string Label => insured > 0 ? $"{name}{insured + 1}" : name;

    /// <summary>Takes <c>age2</c>, and <c>insureds[1].age</c> as the event has it.</summary>
    public static PolicyField Named(string name, string option)
    {
        var label = EventPath().Match(name.Trim()) is { Success: true } path ? $"{path.Groups["name"]}{path.Groups["index"].Value[0] - '0' + 1}" : name;
        return All.FirstOrDefault(field => Column.KeyOf(label) is var key && (key == Column.KeyOf(field.Label) || key == Column.KeyOf($"{field.Name}{field.Insured + 1}")))
            ?? throw new InputRefusedException(
                option, $"\"{Fault.Excerpt(name)}\" is not a field; expected one of {string.Join(", ", All.Where(field => field.Insured is null or 0).Select(field => field.Name))}, or such as age2 for a second insured");
    }

    /// <summary>A heading without a unit after it. Other words in brackets stay, so "Term (months)" is not taken for a term in years.</summary>
    public static string KeyOf(Column column) => Column.KeyOf(Unit().Replace(column.Name.Replace("#", " no", StringComparison.Ordinal), ""));

    private static PolicyField Of(string name, FieldKind kind)
    {
        var usual = FieldHeadings.Of(name);
        return new(name, kind, [.. usual.Certain, .. name == "age" ? [] : new[] { Column.KeyOf(name) }], [.. usual.Loose]);
    }

    private PolicyField For(int insured)
    {
        var number = insured + 1;
        string[] forms = [$"*{number}", $"insured{number}*", $"life{number}*", $"*insured{number}", $"*life{number}", $"*tertanggung{number}", $"insureds{insured}*", .. insured switch
        {
            0 => ["*", "insured*", "*tertanggung"],
            1 => ["second*", "secondinsured*", "secondlife*", "*tertanggungkedua"],
            _ => Array.Empty<string>(),
        }];
        string[] Each(string[] headings) => [.. headings.SelectMany(heading => forms.Select(form => form.Replace("*", heading, StringComparison.Ordinal)))];
        return new PolicyField(name, kind, Each(headings), Each(looseHeadings), insured);
    }

    [GeneratedRegex(@"^insureds(\[(?<index>[0-3])\]|\.(?<index>[0-3]))\.(?<name>\w+)$", RegexOptions.IgnoreCase)]
    private static partial Regex EventPath();

    [GeneratedRegex(@"[(\[]\s*(rp\.?|[$€£₹¥]|%|(in )?years?|yrs|tahun|thn|th|[mlp]/[fpw]|y/n|[dmy]{2,4}([-/.][dmy]{2,4}){2})\s*[)\]]|[(\[ _](rp|idr|usd|eur|gbp|sgd|myr|aud|cad|jpy|inr|chf)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
