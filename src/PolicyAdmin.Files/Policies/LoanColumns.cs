using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>The columns of a lender's list that are not stored, but say how a debt falls or what period its rate is for.</summary>
internal sealed partial class LoanColumns(ColumnMapping mapping, IReadOnlyList<Row> firstRows)
{
    /// <summary>So many days are the time allowed for a late payment, and put off no repayment.</summary>
    private const int MostDaysLate = 31;

    /// <summary>For a column that is not read.</summary>
    public CrossCheck? CheckOf(Column column)
    {
        var key = Column.KeyOf(column.FullName);
        if (OfPremiums().IsMatch(key))
            return null;
        if (mapping.ReaderOf(PolicyField.LoanRate)?.Column is { } rates && (PeriodOfRate().IsMatch(key) || HoldsPeriodsOf(rates, column)))
            return CheckPeriodOfRate;

        CrossCheck? check = Grace().IsMatch(key) ? CheckGrace
            : Balloon().IsMatch(key) ? CheckBalloon
            : !Manner().IsMatch(key) ? null
            : OfInstalments().IsMatch(key) ? (row, _, cell) => Repayments.CheckInstalments(row, cell.Text)
            : OfInterest().IsMatch(key) ? (row, _, cell) => Repayments.CheckInterest(row, cell.Text)
            : null;
        return check is not null && mapping.IsRuledOut(PolicyField.InterestMethod) ? (_, _, _) => { } : check;
    }

    private static bool IsNothing(Cell cell) =>
        Vocabulary.MeansNone(cell.Text) || CrossChecks.NumbersIn(cell).Any(number => number == 0);

    private static void CheckGrace(RowValues row, Column column, Cell cell)
    {
        var isForLateness = Days().IsMatch($"{column.FullName} {cell.Text}") && CrossChecks.NumbersIn(cell).Any(days => days <= MostDaysLate);
        if (IsNothing(cell) || isForLateness)
            return;
        row.Warnings.Add($"interestMethod: {column} is not read, so the cover falls from the first month, and may be less than the debt. "
            + "If that will not do, give the row a product whose cover fits; else --map interestMethod= ends this warning");
    }

    private static void CheckBalloon(RowValues row, Column column, Cell cell)
    {
        if (IsNothing(cell))
            return;
        row.Refuse(PolicyField.InterestMethod, $"found {cell.Quoted} in {column}, but this product's cover falls each month, to nothing. "
            + $"Give the row a product whose cover fits. {Repayments.IfLevel}");
    }

    private static void CheckPeriodOfRate(RowValues row, Column column, Cell cell)
    {
        if (row[PolicyField.LoanRate] is not { Text: not (null or "0"), Unit: var unit })
            return;
        var (read, period) = unit == TermUnit.Months ? (12, "month") : (1, "year");
        var said = cell.Text.Any(char.IsDigit) ? null : Vocabulary.TimesAYear(cell.Text);
        if (said == read)
            return;

        // A yearly rate is often charged or compounded monthly.
        var mayBeCharging = unit == TermUnit.Years || Charging().IsMatch(column.FullName);
        const string Advice = "Write the rate's period in its own cell or heading, as in 3% per month or 12% p.a.";
        if (said is not null && !mayBeCharging)
            row.Refuse(PolicyField.LoanRate, $"would be read as a rate for a {period}, but {column} says {cell.Quoted}. {Advice}");
        else if (Repayments.IsOtherMethod(cell.Text) || LoanRates.SaysEffective(cell.Text))
            Repayments.CheckInterest(row, cell.Text);
        else if (unit == TermUnit.Unstated || (said is not null && !Charging().IsMatch(column.FullName)))
            row.Warnings.Add($"loanRate: was read as a rate for a {period}, but {column} says {cell.Quoted}. {Advice}");
    }

    /// <summary>A unit often stands in the next column, under a heading such as "Satuan" or none.</summary>
    private bool HoldsPeriodsOf(Column rates, Column column) =>
        column.Index == rates.Index + 1
        && (Unit().IsMatch(column.Key) || firstRows.Any(row => PerPeriod().IsMatch(row[column.Index].Text)))
        && !OfInstalments().IsMatch(column.Key) && !column.Key.Contains("pay", StringComparison.Ordinal);

    [GeneratedRegex("prem|kontribusi")]
    private static partial Regex OfPremiums();

    [GeneratedRegex(
        "^(interest|rate|interestrate|loanrate)(period|per|unit|basis|freq|frequency)$"
        + "|^(periode?|satuan|basis|dasar|frekuensi)(suku)?(bunga|rate|margin)$|^(suku)?bungaper$")]
    private static partial Regex PeriodOfRate();

    [GeneratedRegex("^(per|unit|satuan)$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^%? ?((per|/|a) ?(month|year|annum|week|day|bulan|bln|tahun|thn|minggu|hari)|p\.?[am]\.?)$", RegexOptions.IgnoreCase)]
    private static partial Regex PerPeriod();

    [GeneratedRegex("fre[qk]", RegexOptions.IgnoreCase)]
    private static partial Regex Charging();

    [GeneratedRegex("grace|tenggang|moratori|holiday|(re)?paymentdefer|(tunda|nundaan|tangguh|nangguhan|libur)(pokok|angsuran|cicilan)|^gp$")]
    private static partial Regex Grace();

    [GeneratedRegex(@"(?<!\p{L})(days?|hari)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Days();

    [GeneratedRegex("ball?oon|bullet|interestonly|residual|nilaisisa")]
    private static partial Regex Balloon();

    [GeneratedRegex(
        "type|method|scheme|mode|basis|freq|structure|profile|calculation|^amorti[sz]ation$"
        + "|jenis|tipe|metode|sistem|pola|skema|cara|sifat|frek|perhitungan")]
    private static partial Regex Manner();

    [GeneratedRegex("repay|instal|amorti|angsur|cicil|pelunasan|pengembalian|bayar(an)?pokok")]
    private static partial Regex OfInstalments();

    [GeneratedRegex("interest|(?<!ta|hu|ga|sam)bunga|margin|^rate")]
    private static partial Regex OfInterest();
}
