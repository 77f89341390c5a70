using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Checks a file's columns against the kinds of product in it: what a loan or an annuity needs, and what only looks like it.</summary>
internal sealed partial class ProductHints(ColumnMapping mapping, HashSet<ProductKind> kinds, IReadOnlyList<Row> firstRows)
{
    private readonly bool _hasLoans = kinds.Contains(ProductKind.Loan);
    private readonly bool _hasAnnuities = kinds.Contains(ProductKind.Annuity);
    private readonly FieldReader _sums = mapping.ReaderOf(PolicyField.SumAssured)!;

    /// <summary>Throws where every row would be misread.</summary>
    public void RefuseMisfits()
    {
        if (_hasAnnuities)
            Annuities.RefuseAmountsForPartOfYear(_sums);
        if (_hasLoans)
            RefuseMasterPolicyNumber();
        foreach (var reader in mapping.Readers)
        {
            if (reader is { Column: null, Field.UsedBy: { } kind } && kinds.Count > 0 && !kinds.Contains(kind))
                throw new InputRefusedException(reader.Place, $"{NoneIs(kind)}; expected such a product, or no {reader.Field.Label}");
        }
    }

    /// <param name="notes">The titles and notes around the rows.</param>
    /// <param name="checks">They speak for their own columns.</param>
    public IEnumerable<string> Warnings(IEnumerable<Row> notes, CrossChecks checks) =>
    [
        .. mapping.Unused.Where(column => !checks.Covers(column)).Select(WarningOnUnused).OfType<string>(),
        .. _hasLoans ? WarningsOnNotes(notes) : [],
        .. _hasAnnuities ? WarningsOnAnnuities() : [],
    ];

    private static string NoneIs(ProductKind kind) => $"no product in the file is {(kind == ProductKind.Loan ? "cover on a loan" : "an annuity")}";

    private static bool SaysYearly(FieldReader sums) => sums.Column is { } column && Vocabulary.TimesAYear(column.FullName) == 1;

    private static IEnumerable<string> WarningsOnNotes(IEnumerable<Row> notes) =>
        from note in notes
        where Array.Exists(note.Cells, cell => LoanRates.IsQualifiedBy(cell.Text))
        select $"line {note.Line} speaks of a flat or monthly rate, but was not used. If the loans have such a rate, say so in its heading";

    /// <summary>In a lender's list, "No Polis" may be the one policy that covers all its loans.</summary>
    private void RefuseMasterPolicyNumber()
    {
        var numbers = mapping.ReaderOf(PolicyField.PolicyNumber)!;
        var loanNumbers = mapping.Unused.FirstOrDefault(column => PolicyField.PolicyNumber.Headings.ForLoans.Contains(HeadingRows.KeyOf(column)));
        if (loanNumbers is null || mapping.IsChosen(PolicyField.PolicyNumber) || firstRows.Count < 2)
            return;
        if (firstRows.All(row => numbers.CellIn(row).Text == numbers.CellIn(firstRows[0]).Text))
        {
            throw new InputRefusedException(numbers.Place, "is the same for several loans, so it may be their master policy; "
                + $"give --map policyNumber={mapping.NameInOption(loanNumbers)} --map group={mapping.NameInOption(numbers.Column!)}");
        }
    }

    private string? WarningOnUnused(Column column)
    {
        var key = Column.KeyOf(column.FullName);
        var name = mapping.NameInOption(column);
        if (LookalikeOf(column, key) is { } field && !mapping.IsSettled(field))
        {
            return $"{column} is not read, but looks like {field.Label}, which sets the price. "
                + $"If it is, give --map {field.Label}={name}; if not, --map {field.Label}= ends this warning";
        }

        if (_hasAnnuities && Pension().IsMatch(key) && !mapping.IsChosen(PolicyField.SumAssured) && !SaysYearly(_sums))
            return $"{column} is not read. An annuity's sum assured is its first year's payments, and was read from {_sums.Place}";
        if (!mapping.IsSettled(PolicyField.Group) && PolicyField.Group.Headings.ForAnyProduct.Contains(key))
            return $"{column} is not read; to keep it as the group, give --map group={name}, with a value in each row";

        // Under the event's own name it is surely meant, so the product may be the wrong one.
        var named = PolicyField.AddedToIssue.FirstOrDefault(added => Column.KeyOf(added.Name) == key && !mapping.IsChosen(added));
        var hasValues = firstRows.Any(row => row[column.Index].Text.AsSpan().ContainsAnyInRange('1', '9'));
        return named?.UsedBy is { } kind && !kinds.Contains(kind) && hasValues
            ? $"{column} is not read, since {NoneIs(kind)}"
            : null;
    }

    private PolicyField? LookalikeOf(Column column, string key)
    {
        if (_hasLoans && firstRows.Any(row => Repayments.IsOtherMethod(row[column.Index].Text)))
            return PolicyField.InterestMethod;
        if (_hasLoans && Interest().IsMatch(key) && Vocabulary.CurrencyIn(column.FullName) is null)
            return PolicyField.LoanRate;
        if (_hasAnnuities && Deferral().IsMatch(key))
            return PolicyField.DeferredYears;
        return _hasAnnuities && Guarantee().IsMatch(key) ? PolicyField.GuaranteedYears : null;
    }

    private IEnumerable<string> WarningsOnAnnuities()
    {
        if (_sums.Column is { } sums && !SaysYearly(_sums) && !PolicyField.SumAssured.Headings.Certain.Contains(HeadingRows.KeyOf(sums)))
        {
            yield return $"{sums} was read as each annuity's payments in its first year, and not as one payment or its price. "
                + "If that is right, head it Annual pension or Sum assured";
        }

        if (mapping.ReaderOf(PolicyField.PaymentsPerYear) is { Column: { } frequencies, IsNamedAsInEvent: false }
            && !mapping.IsChosen(PolicyField.PaymentsPerYear)
            && !frequencies.FullName.Contains("prem", StringComparison.OrdinalIgnoreCase))
        {
            yield return $"{frequencies} was read as how often premiums are paid. "
                + "If it says how often an annuity is paid, which its product decides, give --map paymentsPerYear=";
        }
    }

    [GeneratedRegex("interest|(?<!ta|hu|ga|sam)bunga|margin|^(loan|lending|nominal)?rate(pa)?$|^apr$")]
    private static partial Regex Interest();

    [GeneratedRegex("defer|tunggu|tangguh|nangguh|tunda|nunda|vesting|(retirement|pension)age|(usia|umur)pensiun")]
    private static partial Regex Deferral();

    [GeneratedRegex("guarant|garansi|jamin|certain")]
    private static partial Regex Guarantee();

    [GeneratedRegex("^(?!.*(freq|frek|mode|date|tanggal|tgl|age$|usia|umur|type|jenis)).*(pension|pensiun|annuity|anuitas)")]
    private static partial Regex Pension();
}
