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

    public IEnumerable<string> Warnings(CrossChecks checks)
    {
        var statusHints = new StatusHints(mapping);
        foreach (var column in mapping.Unused.Where(column => !checks.Covers(column)))
        {
            var cells = firstRows.Select(row => row[column.Index]).Where(cell => !cell.IsEmpty && !Vocabulary.MeansNoValue(cell.Text)).ToList();
            if ((statusHints.WarningOn(column, cells) ?? WarningOnPrice(column, cells)) is { } warning)
                yield return warning;
        }
    }

    /// <summary>"Single" alone may be a marital status.</summary>
    private static bool SaysSinglePremium(Column column, Cell cell) =>
        (cell.Text == "SP" || PolicyWords.Frequency(cell.Text) == PolicyWords.SinglePremium) && OfPayment().IsMatch(column.Key);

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
        if (All(text => text.Length <= 3 && Vocabulary.CurrencyIn(text) is not null) && !All(text => Vocabulary.CurrencyIn(text) == "IDR"))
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

    private PolicyField? LookalikeOf(Column column, List<Cell> cells)
    {
        if (cells.Exists(cell => Vocabulary.SaysPaymentMethod(cell.Text)))
            return cells.Exists(cell => cell.Text.Split(' ').Any(word => PolicyWords.Frequency(word) is not null)) ? PolicyField.PaymentsPerYear : null;

        return PolicyField.OfIssue.FirstOrDefault(field => SetsPrice(field) && field.IsHeadingOf(column))
            ?? (SinglePremium().IsMatch(column.Key) && !mapping.IsSettled(PolicyField.PremiumYears) ? PolicyField.PaymentsPerYear : null)
            ?? ByHeading(column, cells)
            ?? (cells.Count > 0 ? ByCells(cells) : null);
    }

    private string? WarningOnPrice(Column column, List<Cell> cells)
    {
        var key = Column.KeyOf(column.FullName);
        if (OtherSubject().IsMatch(key))
            return null;
        if (LookalikeOf(column, cells) is { } field && AdviceOn(field, column) is { } advice)
            return $"{column} is not read, but looks like {field.Label}, which sets the price. {advice}";
        if (firstRows.Any(row => SaysSinglePremium(column, row[column.Index]) && !IsPaidOnce(row)))
            return $"{column} is not read, but says that some premiums are single. Give those rows a premium term of 1, with --map premiumYears=COLUMN if needed";
        if (!mapping.IsSettled(PolicyField.PremiumYears) && PremiumsEnd().IsMatch(key) && cells.Exists(cell => WrittenDate.Of(cell).IsDate))
            return $"{column} is not read, but may say when premiums end. If so, add a column of years and give --map premiumYears=COLUMN; if not, --map premiumYears= ends this warning";
        return cells.Count > 0 && cells.TrueForAll(cell => Vocabulary.SaysScaled(cell.Text) && !cell.Text.Any(char.IsDigit))
            ? $"{column} is not read, but says thousands or millions. Amounts were read in full, as they are written"
            : null;
    }

    private bool IsPaidOnce(Row row)
    {
        string? Read(PolicyField field) => mapping.ReaderOf(field) is { } reader ? reader.Read(reader.CellIn(row)).Text : null;
        return Read(PolicyField.PremiumYears) == "1" || Read(PolicyField.PaymentsPerYear) == PolicyWords.SinglePremium;
    }

    /// <summary>Null where the field is settled, and the column can add nothing to it.</summary>
    private string? AdviceOn(PolicyField field, Column column)
    {
        var option = $"--map {field.Label}={mapping.NameInOption(column)}";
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
        | (?<mortalityPercent> mortalit(?!ytable|ybasis)|substandar|tablerating|^(uw|underwriting|medical)?(rating|loading)|e(x|ks)tra(premi|mort|ri[sz])|flatextra
                              |^em(r|rate|pct|percent)$|^rated$|^(med|health)loading )
        | (?<sex> sex|gender|kelamin )
        | (?<birthDate> dob|birthdate|dateofbirth|lahir )
        | (?<age> (^|joint|spouse|second|partner|life|insured|issue|entry|2)age(?!n)|usia|umur )
        | (?<premiumYears> (prem|pay|bayar|contrib).*(term|trm|period|years|yrs|duration|(to|cessation|cease|paying)age)|^limitedpay
                          |(lama|masa|jangka|durasi|tenor|periode).*(bayar|byr|premi|kontribusi|setor|iuran) )
        | (?<paymentsPerYear> freq|frek|(pay|prem|bill).*mode$|(cara|mod[ae]|pola).*(bayar|byr|premi) )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Topic();

    [GeneratedRegex("joint|spouse|second|partner|pasangan|kedua|istri|suami|coinsured|(2|tertanggungii|insuredii|lifeii)$")]
    private static partial Regex SecondLife();

    [GeneratedRegex(
        "holder|owner|payer|payor|agen|benefici|pemegang|ahliwaris|marital|kawin|nikah|claim|klaim"
        + "|(pension|annuity|payout|repayment)(payment)?(freq|mode)|frekuensi(pembayaran)?(anuitas|pensiun|manfaat|angsuran)")]
    private static partial Regex OtherSubject();

    [GeneratedRegex("prem|pay|bayar|byr")]
    private static partial Regex OfPayment();

    [GeneratedRegex("prem.*(end|cessation|cease|expiry)|paidupdate|((?<!ter)akhir|selesai).*(bayar|premi)")]
    private static partial Regex PremiumsEnd();
}
