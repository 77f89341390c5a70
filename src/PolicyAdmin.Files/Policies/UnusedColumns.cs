using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Warns of the columns that were not read, but look as if they set the price or end the policy.</summary>
internal sealed partial class UnusedColumns(ColumnMapping mapping, IReadOnlyList<Row> firstRows)
{
    private static readonly PolicyField Sex = PolicyField.OfLife("sex", 0);
    private static readonly PolicyField RiskClass = PolicyField.OfLife("riskClass", 0);
    private static readonly PolicyField Rating = PolicyField.OfLife("mortalityPercent", 0);

    public IEnumerable<string> Warnings()
    {
        foreach (var column in mapping.Unused)
        {
            if (TellsOfState(column))
            {
                yield return $"{column} is not read: each row becomes one policy, "
                    + $"in force until an event ends it{AdviceOnExit(column)}";
            }
            else if (IsHeadingOf(PolicyField.Status, column))
            {
                yield return $"{column} is not read; if it says why policies left, give --map status={NameInOption(column)}";
            }
            else if (LookalikeOf(column) is { } field && AdviceOn(field, column) is { } advice)
            {
                yield return $"{column} is not read, but looks like {field.Label}, which sets the price. {advice}";
            }
        }
    }

    private static bool IsHeadingOf(PolicyField field, Column column) => field.Headings.All.Contains(HeadingRows.KeyOf(column));

    private static bool SetsPrice(PolicyField field) => field.Kind is not (FieldKind.Key or FieldKind.Amount);

    private static bool IsRating(Cell cell) => Ratings.ShowsPlus(cell) && WrittenNumber.Of(cell).Unit == "%";

    /// <summary>The field that a column's cells belong to, where no other column would hold such words.</summary>
    private static PolicyField? ByCells(List<Cell> cells)
    {
        bool All(Func<string, bool> test) => cells.TrueForAll(cell => test(cell.Text));
        static string? SexOf(string text) => text is "P" or "p" ? "female" : PolicyWords.Sex(text);

        // One letter alone, such as M, may mean anything.
        var showsSex = All(text => text.Length > 2) || cells.Select(cell => SexOf(cell.Text)).Distinct().Count() == 2;
        if (All(text => SexOf(text) is not null) && showsSex)
            return Sex;
        if (All(text => PolicyWords.Frequency(text) is not null) && !All(text => Column.KeyOf(text) == "single"))
            return PolicyField.PaymentsPerYear;
        if (All(text => PolicyWords.SmokerClass(text) is not null) && cells.Exists(cell => Vocabulary.SaysSmoking(cell.Text) || cell.Text == "NS"))
            return RiskClass;
        if (All(text => text.Length == 3 && Vocabulary.CurrencyIn(text) is not null) && !All(text => text == "IDR"))
            return PolicyField.Currency;
        if (cells.Exists(cell => cell.Text.Contains("pay", StringComparison.OrdinalIgnoreCase) && WrittenTerm.Of(cell, default) is not null))
            return PolicyField.PremiumYears;
        return cells.Exists(IsRating) ? Rating : null;
    }

    private static PolicyField? ByHeading(Column column, List<Cell> cells)
    {
        var key = Column.KeyOf(column.FullName);
        var life = SecondLife().IsMatch(key) ? 1 : 0;
        var holdsYears = cells.Exists(cell => WrittenTerm.Of(cell, default) is { Count: > 0 and <= 600 });
        return Topic().Match(key).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name switch
        {
            "premiumYears" => holdsYears ? PolicyField.PremiumYears : null,
            "paymentsPerYear" => PolicyField.PaymentsPerYear,
            "age" or "birthDate" when life == 0 => null,
            { } name => PolicyField.OfLife(name, life),
            null => null,
        };
    }

    private string NameInOption(Column column)
    {
        var isPlain = column.Name.Length is > 0 and < 40 && column.Name.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '_');
        if (!isPlain || mapping.Columns.Count(other => other.Name == column.Name) > 1)
            return $"{column.Index + 1}";
        return column.Name.Contains(' ') ? $"\"{Fault.Excerpt(column.Name)}\"" : column.Name;
    }

    private bool TellsOfState(Column column)
    {
        if (mapping.ReaderOf(PolicyField.Status) is not null)
            return column.Key is "count" or "policycount";
        return column == mapping.HalfOfExit?.Column || Vocabulary.TellsOfState(column) || IsHeadingOf(PolicyField.ExitDate, column);
    }

    private string AdviceOnExit(Column column)
    {
        if (column != mapping.HalfOfExit?.Column)
            return "";
        if (mapping.HalfOfExit.Field == PolicyField.ExitDate)
            return ". To end policies, name the column that says why with --map status=COLUMN";
        return mapping.ReaderOf(PolicyField.EndDate)?.Column is { } endDates
            ? $". If {endDates} says when policies left, give --map exitDate={NameInOption(endDates)}"
            : ". To end policies, name the column that says when with --map exitDate=COLUMN";
    }

    private PolicyField? LookalikeOf(Column column)
    {
        var cells = firstRows.Select(row => row[column.Index]).Where(cell => !cell.IsEmpty && !Vocabulary.MeansNoValue(cell.Text)).ToList();
        if (OtherPerson().IsMatch(Column.KeyOf(column.FullName)) || cells.Exists(cell => PaymentMethod().IsMatch(cell.Text)))
            return null;

        return PolicyField.OfIssue.FirstOrDefault(field => SetsPrice(field) && IsHeadingOf(field, column))
            ?? (SinglePremium().IsMatch(column.Key) && !mapping.IsSettled(PolicyField.PremiumYears) ? PolicyField.PaymentsPerYear : null)
            ?? ByHeading(column, cells)
            ?? (cells.Count > 0 ? ByCells(cells) : null);
    }

    /// <summary>Null where the field is settled, and the column can add nothing to it.</summary>
    private string? AdviceOn(PolicyField field, Column column)
    {
        var option = $"--map {field.Label}={NameInOption(column)}";
        if (!mapping.IsSettled(field))
            return $"If it is, give {option}; if not, --map {field.Label}= ends this warning";
        if (mapping.ReaderOf(field)?.Column is not { } read)
            return null;

        // A class such as "preferred" does not say whether the life smokes, and an extra rating comes on top of another.
        bool SaysSmoking(Column one) =>
            Vocabulary.SaysSmoking(one.FullName) || firstRows.Any(row => Vocabulary.SaysSmoking(row[one.Index].Text));
        var saysMore = field == RiskClass
            ? SaysSmoking(column) != SaysSmoking(read)
            : field == Rating && PolicyWords.SaysExtra(column.FullName) != PolicyWords.SaysExtra(read.FullName);
        return saysMore ? $"Only {read} is read; give {option} to read this one instead, or combine them" : null;
    }

    [GeneratedRegex("^(is)?singleprem|^premi(tunggal|sekaligus)")]
    private static partial Regex SinglePremium();

    /// <summary>Each group is named for a field.</summary>
    [GeneratedRegex(
        """
          (?<riskClass> smok|rokok|tobacco|nicotine|(uw|underwriting|risk|rate|rating|health)class|kelasri[sz]iko|kelasresiko )
        | (?<mortalityPercent> mortalit(?!ytable|ybasis)|substandar|tablerating|^(uw|underwriting|medical)?(rating|loading)|e(x|ks)trapremi|flatextra )
        | (?<sex> sex|gender|kelamin )
        | (?<birthDate> dob|birthdate|dateofbirth|lahir )
        | (?<age> (^|joint|spouse|second|partner|life|insured|issue|entry|2)age(?!n)|usia|umur )
        | (?<premiumYears> (prem|pay|bayar).*(term|period|years|yrs|duration|toage)|(lama|masa|jangka|durasi|tenor|periode).*(bayar|premi) )
        | (?<paymentsPerYear> freq|frek|(pay|prem|bill).*mode$|(cara|moda|pola).*bayar )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Topic();

    [GeneratedRegex("joint|spouse|second|partner|pasangan|kedua|istri|suami|2$")]
    private static partial Regex SecondLife();

    [GeneratedRegex("holder|owner|payer|payor|agen|benefici|pemegang|ahliwaris|marital|kawin|nikah")]
    private static partial Regex OtherPerson();

    [GeneratedRegex("transfer|deb[ei]t|cash|tunai|card|kartu|giro|cheque|virtual|potong", RegexOptions.IgnoreCase)]
    private static partial Regex PaymentMethod();
}
