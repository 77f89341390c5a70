using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>The columns of a list of annuities that say when payments start, how long they last and how large they are.</summary>
internal sealed partial class AnnuityColumns(ColumnMapping mapping)
{
    /// <summary>One payment is often rounded.</summary>
    private const decimal Rounding = 0.005m;

    private const string Payout = "(annuity|pension|benefit|payout|income|anuitas|pensiun|manfaat)";

    /// <summary>For a column that is not read.</summary>
    public CrossCheck? CheckOf(Column column)
    {
        var key = Column.KeyOf(column.FullName);
        if (OfProduct().IsMatch(key) || (column.FullName.Contains('%') && Survivor().IsMatch(key)))
            return WarnOfProduct;
        if (OtherSubject().IsMatch(key))
            return null;
        if (SaysAge(column) && StartAge().IsMatch(key))
            return UnlessRuledOut(PolicyField.DeferredYears, CheckStartAge);
        if (!SaysAge(column) && StartDate().IsMatch(key))
            return UnlessRuledOut(PolicyField.DeferredYears, CheckStartDate);
        if (Length().IsMatch(key))
            return UnlessRuledOut(PolicyField.TermYears, CheckLength);
        return Amount().IsMatch(key) || (OfPayments().IsMatch(key) && Vocabulary.TimesAYear(column.FullName) is not null) ? CheckAmount : null;
    }

    /// <summary>For a column that is read, under a heading that has a second meaning for an annuity.</summary>
    public CrossCheck? CheckOf(FieldReader reader)
    {
        var (field, key) = (reader.Field, Column.KeyOf(reader.Column!.FullName));
        if (field == PolicyField.TermYears || field == PolicyField.TermMonths)
            return Length().IsMatch(key) ? WarnOfTerm : null;
        var isChosen = mapping.IsChosen(PolicyField.PremiumYears) || mapping.IsChosen(PolicyField.PremiumMonths);
        var isPremiumTerm = field == PolicyField.PremiumYears || field == PolicyField.PremiumMonths;
        return isPremiumTerm && !isChosen && !OfPremiums().IsMatch(key) ? WarnOfPremiumTerm : null;
    }

    private static bool SaysAge(Column column) => Annuities.UnitOf(column.FullName) == TermUnit.ToAge;

    private static string Deferral(RowValues row) =>
        Annuities.DeferralOf(row) is > 0 and var years ? $"a deferral of {years.Counted("year")}" : "no deferral";

    private static void WarnOfProduct(RowValues row, Column column, Cell cell) =>
        row.Warnings.Add($"productCode: {column} is not read, since the product decides that. "
            + "Check that each row has a product that agrees with it, and then take the column out");

    private static void WarnOfTerm(RowValues row, Column column, Cell cell)
    {
        if (Annuities.DeferralOf(row) > 0 && row.Text(PolicyField.TermYears) is not null && !SaysAge(column))
        {
            row.Warnings.Add($"termYears: {column} was counted from the issue date. "
                + "If it counts only the years of payment, add the deferral to it; then head it Policy term");
        }
    }

    private static void WarnOfPremiumTerm(RowValues row, Column column, Cell cell)
    {
        if (WrittenTerm.Of(cell, default) is not { Count: > 0 })
            return;
        row.Warnings.Add($"premiumYears: {column} was read as how long premiums are paid. If so, head it Premium term. "
            + "If it is how long the annuity is paid, add the deferral to it, and head it Policy term");
    }

    /// <summary>One count for each order that the date may be in; none where the cell is no date.</summary>
    private static List<int> MonthsFromIssue(RowValues row, Cell cell)
    {
        var (issue, written) = (row.Date(PolicyField.IssueDate)!.Value, WrittenDate.Of(cell));
        DateOnly?[] dates = [written.DayFirst, written.MonthFirst];
        return [.. dates.OfType<DateOnly>().Select(date => (12 * (date.Year - issue.Year)) + date.Month - issue.Month)];
    }

    private void WarnOfUnreadable(RowValues row, PolicyField field, Column column) =>
        row.Warnings.Add($"{field.Label}: {column} is not read, and could not be compared with the row's terms. "
            + $"Check {field.Label}; {IfOther(field)}");

    private void CheckStartAge(RowValues row, Column column, Cell cell)
    {
        if (WrittenTerm.Of(cell, TermUnit.ToAge) is not { Unit: TermUnit.ToAge, Count: var age } || row.AgeAtIssue is not { } atIssue)
        {
            WarnOfUnreadable(row, PolicyField.DeferredYears, column);
        }
        else if (age > 0 && Math.Max(age - atIssue, 0) != Annuities.DeferralOf(row))
        {
            row.Refuse(PolicyField.DeferredYears, $"found {cell.Quoted} in {column}, but the row has {Deferral(row)} from age {atIssue}. "
                + $"To take the deferral from it, give --map deferredYears={column.Index + 1}; {IfOther(PolicyField.DeferredYears)}");
        }
    }

    private void CheckStartDate(RowValues row, Column column, Cell cell)
    {
        var months = MonthsFromIssue(row, cell);
        if (months.Count == 0)
        {
            if (!Vocabulary.MeansNoDate(cell.Text))
                WarnOfUnreadable(row, PolicyField.DeferredYears, column);
            return;
        }

        var key = Column.KeyOf(column.FullName);
        var late = months.Select(count => Math.Max(count, 0) - (12 * Annuities.DeferralOf(row))).MinBy(Math.Abs);

        // Near the issue date, "Start date" is that of the policy, and "First payment" may be a premium.
        var mayBeOfPolicy = months.Min() < 11 && !NamesPayout().IsMatch(key);
        if (Math.Abs(late) <= 1 || (mayBeOfPolicy && !OfPayments().IsMatch(key)))
            return;

        // An annuity in arrears pays first up to a year after its deferral, and a deferral has no part of a year.
        if (mayBeOfPolicy || late is > -12 and <= 12)
        {
            row.Warnings.Add($"deferredYears: {column} is not read, and is not the day on which the row's deferral ends. "
                + $"Check the deferral, and whether the product pays in arrears; {IfOther(PolicyField.DeferredYears)}");
            return;
        }

        row.Refuse(PolicyField.DeferredYears, $"found {cell.Quoted} in {column}, but the row has {Deferral(row)}. "
            + $"Give the years from the issue date in a column headed Deferral; {IfOther(PolicyField.DeferredYears)}");
    }

    /// <summary>The cell may give the years of payment, the last age or the last date.</summary>
    private void CheckLength(RowValues row, Column column, Cell cell)
    {
        var (term, deferral) = (row.Whole(PolicyField.TermYears), Annuities.DeferralOf(row));
        var written = WrittenTerm.Of(cell, Annuities.UnitOf(column.FullName)) is { Count: <= 1200 } count ? count : default(WrittenTerm?);
        var months = MonthsFromIssue(row, cell);
        bool? agrees = written switch
        {
            _ when Vocabulary.MeansNoDate(cell.Text) || written is { Count: 0 } => term is null,
            { Unit: TermUnit.ToAge, Count: var age } => term == age - row.AgeAtIssue || (term is null && age >= Terms.EndOfLife),
            { Unit: TermUnit.Months, Count: var paid } => 12 * (term - deferral) == paid,
            { Count: var paid } => term - deferral == paid,
            _ when months.Count > 0 => months.Exists(last => (12 * term) - last is >= -1 and <= 12),
            _ => null,
        };
        if (agrees is null)
        {
            WarnOfUnreadable(row, PolicyField.TermYears, column);
        }
        else if (agrees is false)
        {
            row.Refuse(PolicyField.TermYears, $"found {cell.Quoted} in {column}, but the annuity would be paid for "
                + $"{(term - deferral)?.Counted("year") ?? "life"}. Give the years from the issue date, with any deferral, in a column "
                + $"headed Policy term; {IfOther(PolicyField.TermYears)}");
        }
    }

    private void CheckAmount(RowValues row, Column column, Cell cell)
    {
        var times = Vocabulary.TimesAYear(column.FullName);
        var sum = row.Amount(PolicyField.SumAssured)!.Value;
        var amounts = CrossChecks.NumbersIn(cell).ToList();
        if (amounts.Count == 0 || amounts.Exists(amount => amount == 0 || Math.Abs((amount * (times ?? 1)) - sum) <= sum * Rounding))
            return;

        // Beside a sum that is surely a year's, it may be today's pension after its rises. A bare "payment" may be a premium.
        var sums = mapping.ReaderOf(PolicyField.SumAssured)!;
        var isSumSure = mapping.IsChosen(PolicyField.SumAssured) || Vocabulary.TimesAYear(sums.Column?.FullName ?? "") == 1;
        if (times is null || isSumSure || !NamesPayout().IsMatch(Column.KeyOf(column.FullName)))
        {
            row.Warnings.Add($"sumAssured: {column} is not read, and does not agree with {sums.Place}, "
                + "which was read as the first year's payments. Check which is right");
            return;
        }

        row.Refuse(PolicyField.SumAssured, $"found {sum}, which for an annuity is the first year's payments, but {column} has {cell.Quoted}. "
            + "Put a year's payments in a column, and give --map sumAssured=COLUMN");
    }

    /// <summary>Where the field has a column of its own, the option would leave that one unread.</summary>
    private string IfOther(PolicyField field) =>
        $"if the column is something else, {(mapping.IsSettled(field) ? "take it out" : $"give --map {field.Label}=")}";

    private CrossCheck UnlessRuledOut(PolicyField field, CrossCheck check) => mapping.IsRuledOut(field) ? (_, _, _) => { } : check;

    /// <summary>The rise, the survivor's share, and how often and when the annuity is paid.</summary>
    [GeneratedRegex(
        "^(?!.*(prem|iuran|salary|gaji|mortal|date|tanggal|tgl))"
        + "(.*(es[ck]ala|increase|indexation|indeksasi|growth|kenaikan|reversion|arrears|timing)|cola$"
        + "|.*(spouse|survivor|widow|partner|jointlife|janda|duda|pasangan).*(share|pct|percent|persen|porsi|rate|" + Payout + ")"
        + "|.*(share|percent|persen|porsi|bagian|" + Payout + ").*(spouse|survivor|widow|janda|duda|pasangan)"
        + "|(survivor|janda|duda|jandaduda)$"
        + "|" + Payout + "(payment)?(freq|mode|type|option|form)|(frek|cara|pola|mod[ae]|jenis|tipe|pilihan|frequencyof).*" + Payout + ")")]
    private static partial Regex OfProduct();

    [GeneratedRegex("^(?!.*(mortal|rating|loading|e(x|ks)tra)).*(spouse|survivor|widow|partner|joint|janda|duda|pasangan)")]
    private static partial Regex Survivor();

    [GeneratedRegex("prem|iuran|contrib|guarant|garansi|jamin|certain|defer|tunggu|death|meninggal|kematian|next|berikut|salary|gaji|tax|pajak")]
    private static partial Regex OtherSubject();

    [GeneratedRegex("prem|^ppt|^mpp|iuran|contrib|kontribusi")]
    private static partial Regex OfPremiums();

    [GeneratedRegex("^(?=.*(start|commenc|first|begin|from|mulai|awal|pertama)).*(" + Payout + "|pay|bayar)")]
    private static partial Regex StartAge();

    [GeneratedRegex(
        "(" + Payout + "|payments?|bayar(an)?)(start|commenc|begin|from|mulai|pertama|date$)(?!.*amount)"
        + "|(first|1st)" + Payout + "?(pay(ment)?|instal+ment)?(date|due|on$)|^(dateof)?first(payment|payout)$|dateoffirst" + Payout
        + "|(mulai|awal|startof)(pem)?(bayar(an)?|terima|" + Payout + ")|(vesting|retirement)date|dateofretirement|(tanggal|tgl|tmt)" + Payout
        + "|^(start|commencement)date$|^(tanggal|tgl)mulai$")]
    private static partial Regex StartDate();

    [GeneratedRegex(
        Payout + "(pay(ment|ing|able)?)?(term|period|duration|years|months|end|cease|expiry|(to|until)age)|(years|termof|periodof)" + Payout
        + "|(masa|lama|jangkawaktu|jangka|periode|durasi|tenor|akhir)(pem)?(bayar(an)?|penerimaan)?" + Payout + "|finalpaymentdate")]
    private static partial Regex Length();

    [GeneratedRegex("^(besar|jumlah|nilai|uang)?" + Payout + "{1,2}(amount|payment)?(rp|idr)?$")]
    private static partial Regex Amount();

    [GeneratedRegex(Payout + "|pay|bayar|instal")]
    private static partial Regex OfPayments();

    [GeneratedRegex(Payout + "|vesting")]
    private static partial Regex NamesPayout();
}
