using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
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
    Status,

    /// <summary>A loan's rate of interest.</summary>
    Rate,

    /// <summary>An annuity's deferral or guarantee.</summary>
    Period,
}

/// <summary>A field's headings as <see cref="PolicyField.KeyOf"/> writes them, in the order of <see cref="FieldHeadings"/>.</summary>
internal sealed record HeadingKeys(string[] Certain, string[] Loose, string[] Later)
{
    public string[] ForLoans { get; init; } = [];

    public string[] ForAnnuities { get; init; } = [];

    public IEnumerable<string> ForAnyProduct => Certain.Concat(Loose).Concat(Later);

    public IEnumerable<string> All => ForAnyProduct.Concat(ForLoans).Concat(ForAnnuities);
}

/// <summary>A field of a row, and the headings that people give it. Most are fields of <c>PolicyIssued</c>.</summary>
internal sealed partial class PolicyField(string name, FieldKind kind, HeadingKeys headings, int? insured = null)
{
    public const int MostInsureds = 4;

    private const string YearUnits = "years inyears yrs tahun dalamtahun thn";
    private const string MonthUnits = "months month inmonths mths mth bulan dalambulan dlmbulan jumlahbulan bln";

    public static readonly PolicyField PolicyNumber = Of("policyNumber", FieldKind.Key);

    public static readonly PolicyField ProductCode = Of("productCode", FieldKind.Key);

    public static readonly PolicyField IssueDate = Of("issueDate", FieldKind.Date);

    public static readonly PolicyField SumAssured = Of("sumAssured", FieldKind.Amount);

    public static readonly PolicyField TermYears = Of("termYears", FieldKind.Years);

    public static readonly PolicyField PremiumYears = Of("premiumYears", FieldKind.Years);

    public static readonly PolicyField PaymentsPerYear = Of("paymentsPerYear", FieldKind.Frequency);

    public static readonly PolicyField Currency = Of("currency", FieldKind.Text);

    public static readonly PolicyField ChargedAnnualPremium = Of("chargedAnnualPremium", FieldKind.Amount);

    public static readonly PolicyField TermMonths = CountingMonths("termMonths", TermYears);

    public static readonly PolicyField PremiumMonths = CountingMonths("premiumMonths", PremiumYears);

    public static readonly PolicyField EndDate = Of("endDate", FieldKind.Date);

    public static readonly PolicyField Status = Of("status", FieldKind.Status);

    public static readonly PolicyField ExitDate = Of("exitDate", FieldKind.Date);

    public static readonly PolicyField LoanRate = OfLoanRate();

    public static readonly PolicyField InterestMethod = OfSomeProducts("interestMethod", FieldKind.Text);

    public static readonly PolicyField DeferredYears = OfAnnuityPeriod("deferredYears");

    public static readonly PolicyField GuaranteedYears = OfAnnuityPeriod("guaranteedYears");

    public static readonly PolicyField Group = OfGroup();

    public static readonly PolicyField SinglePremium = OfSomeProducts("singlePremium", FieldKind.Amount);

    public static readonly PolicyField PaidUpSum = Of("paidUpSum", FieldKind.Amount);

    public static readonly IReadOnlyList<PolicyField> Required = [PolicyNumber, ProductCode, IssueDate, SumAssured];

    /// <summary>The fields that <c>PolicyIssued</c> had in release 0.1.0, in the order that its id depends on.</summary>
    public static readonly IReadOnlyList<PolicyField> OfIssue =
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

    /// <summary>The fields that <c>PolicyIssued</c> has gained since. A row with none of them keeps its id.</summary>
    public static readonly IReadOnlyList<PolicyField> AddedToIssue = [TermMonths, LoanRate, DeferredYears, GuaranteedYears, Group];

    public static readonly IReadOnlyList<PolicyField> All =
        Numbered([.. OfIssue, .. AddedToIssue, PremiumMonths, EndDate, Status, ExitDate, InterestMethod, SinglePremium, PaidUpSum]);

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Slot { get; private set; }

    public bool IsOfIssue => Slot < OfIssue.Count;

    /// <summary>Its name in the event.</summary>
    public string Name => name;

    public FieldKind Kind => kind;

    /// <summary>Whether it is a length of time, which may be written in months or to an age.</summary>
    public bool IsTerm => kind == FieldKind.Years && insured is null;

    /// <summary>For a term in years, the field that gives it in months.</summary>
    public PolicyField? InMonths => this == TermYears ? TermMonths : this == PremiumYears ? PremiumMonths : null;

    /// <summary>The one kind of product that has a use for it; null where any has.</summary>
    public ProductKind? UsedBy =>
        kind == FieldKind.Rate ? ProductKind.Loan
        : kind == FieldKind.Period ? ProductKind.Annuity
        : null;

    public HeadingKeys Headings => headings;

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
    public static string KeyOf(string heading) => Column.KeyOf(Unit().Replace(heading.Replace("#", " no", StringComparison.Ordinal), ""));

    public static PolicyField OfLife(string name, int insured) => All.First(field => field.Name == name && field.Insured == insured);

    public bool IsHeadingOf(Column column) => Headings.All.Contains(HeadingRows.KeyOf(column));

    private static PolicyField Of(string name, FieldKind kind)
    {
        var usual = FieldHeadings.Of(name);
        string[] certain = name == "age" ? [.. usual.Certain] : [.. usual.Certain, Column.KeyOf(name)];
        string[] inYears = name is "termYears" or "premiumYears"
            ? WithUnits([.. certain, .. usual.Loose], YearUnits)
            : [];
        return new(name, kind, new HeadingKeys(certain, [.. usual.Loose.Except(usual.Later)], [.. usual.Later, .. inYears])
        {
            ForLoans = [.. usual.ForLoans, .. name == "termYears" ? WithUnits(usual.ForLoans, YearUnits) : []],
            ForAnnuities = [.. usual.ForAnnuities],
        });
    }

    /// <summary>Even a column of its own name is read only where the file has such a product.</summary>
    private static PolicyField OfSomeProducts(string name, FieldKind kind)
    {
        var usual = FieldHeadings.Of(name);
        return new(name, kind, new HeadingKeys([], [], []) { ForLoans = [.. usual.ForLoans], ForAnnuities = [.. usual.ForAnnuities] });
    }

    /// <summary>A flat or monthly rate is found too, so that it is refused or converted, and not passed over.</summary>
    private static PolicyField OfLoanRate()
    {
        var names = FieldHeadings.Of("loanRate").ForLoans;
        string[] withMethod = [.. names, .. WithUnits(names, "pct percent persen flat efektif eff anuitas")];
        var withPeriod = WithUnits(
            withMethod, "pa perannum peryear year pertahun tahun thn th tahunan pm permonth month perbulan bulan bln bulanan");
        return new("loanRate", FieldKind.Rate, new HeadingKeys([], [], []) { ForLoans = [.. withMethod, .. withPeriod] });
    }

    private static PolicyField OfAnnuityPeriod(string name)
    {
        var names = FieldHeadings.Of(name).ForAnnuities;
        string[] headings = [.. names, .. WithUnits(names, $"{YearUnits} {MonthUnits}")];
        return new(name, FieldKind.Period, new HeadingKeys([], [], []) { ForAnnuities = headings });
    }

    private static PolicyField OfGroup()
    {
        var usual = FieldHeadings.Of("group");
        return new("group", FieldKind.Text, new HeadingKeys(["group"], [.. usual.Later], []) { ForLoans = [.. usual.ForLoans] });
    }

    private static PolicyField CountingMonths(string name, PolicyField inYears)
    {
        static string[] InMonths(IEnumerable<string> headings) =>
            WithUnits(headings.Where(heading => !Vocabulary.SaysYears(heading) && !PolicyWords.SaysToAge(heading)), MonthUnits);
        return new(name, FieldKind.Years, new HeadingKeys([Column.KeyOf(name), .. InMonths(inYears.Headings.ForAnyProduct)], [], [])
        {
            ForLoans = InMonths(inYears.Headings.ForLoans),
        });
    }

    private static string[] WithUnits(IEnumerable<string> headings, string units) =>
        [.. headings.SelectMany(heading => units.Split(' ').Select(unit => heading + unit))];

    private static PolicyField[] Numbered(PolicyField[] fields)
    {
        foreach (var (slot, field) in fields.Index())
            field.Slot = slot;
        return fields;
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
        string[] Each(string[] keys) => [.. keys.SelectMany(heading => forms.Select(form => form.Replace("*", heading, StringComparison.Ordinal)))];
        var keys = new HeadingKeys(Each(headings.Certain), Each(headings.Loose), Each(headings.Later))
        {
            ForLoans = insured == 0 ? headings.ForLoans : [],
            ForAnnuities = insured == 0 ? headings.ForAnnuities : [],
        };
        return new PolicyField(name, kind, keys, insured);
    }

    [GeneratedRegex(@"^insureds(\[(?<index>[0-3])\]|\.(?<index>[0-3]))\.(?<name>\w+)$", RegexOptions.IgnoreCase)]
    private static partial Regex EventPath();

    [GeneratedRegex(@"[(\[]\s*(rp\.?|[$€£₹¥]|%|(in )?years?|yrs|tahun|thn|th|[mlp]/[fpw]|y/n|[dmy]{2,4}([-/.][dmy]{2,4}){2})\s*[)\]]|[(\[ _](rp|idr|usd|eur|gbp|sgd|myr|aud|cad|jpy|inr|chf)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
