using PolicyAdmin.Actuarial;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Files.CashValues;

/// <summary>Reads an insurer's table of cash values: a row for each kind of policy, and a column for each policy year.</summary>
public static class CashValueFiles
{
    // Outside these, the values are probably for each 1 or for each million. An annuity's can reach about 25,000.
    private const double LowestUsualPeak = 2;
    private const double HighestUsualPeak = 30_000;

    /// <summary>Reads the table exactly, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static CashValueRows Read(string path, string? sheet = null)
    {
        using var stream = Limits.Open(path, Limits.SmallFileBytes);
        var source = RowFile.Open(stream, sheet, CashValueSheet.Matches);
        var table = new CashValueSheet(source);
        var keys = CashValueKeys.Read(table);
        var values = CashValueNumbers.Read(table);
        TableBuilder.Refuse(table.Body.SelectMany((row, index) => TermFaults(keys[index], values[index], row.Line)));
        TableBuilder.Refuse(CoveredRows(keys, table.Body));

        var rows = keys.Select((key, index) => ToRow(key, values[index], table.Body[index].Line));
        return new CashValueRows([.. rows], [.. Warnings(table, values.Max(row => row.Max()))]);
    }

    private static CashValueRow ToRow(CashValueKey key, double[] values, long line)
    {
        try
        {
            // Only zeros can follow the term.
            return new CashValueRow(values[..(key.TermYears ?? values.Length)], key.Age, key.Sex, key.TermYears, key.PremiumYears);
        }
        catch (ActuarialException fault)
        {
            throw new InputRefusedException("", fault.Message, line);
        }
    }

    private static IEnumerable<Fault> TermFaults(CashValueKey key, double[] values, long line)
    {
        if (key.TermYears is not { } term)
            yield break;

        if (key.PremiumYears > term)
            yield return new Fault("", $"this row can never apply: its {key.PremiumYears} years of premiums are more than its term of {term}", line);
        if (values.Length < term || values.Skip(term).Any(value => value != 0))
            yield return new Fault("", $"found values for {values.Length.Counted("year")}; expected one for each year of the term of {term}", line);
    }

    /// <summary>The first row that fits a policy applies, so a row after one that is as wide or wider is never used.</summary>
    private static IEnumerable<Fault> CoveredRows(List<CashValueKey> keys, List<Row> rows)
    {
        var lines = new Dictionary<CashValueKey, long>();
        foreach (var (key, row) in keys.Zip(rows))
        {
            if (key.AndWider().FirstOrDefault(lines.ContainsKey) is { } earlier)
            {
                var cause = $"line {lines[earlier]} comes first and fits every policy that it fits; an empty cell fits any policy";
                yield return new Fault("", $"this row can never apply, since {cause}", row.Line);
            }

            lines.TryAdd(key, row.Line);
        }
    }

    private static IEnumerable<string> Warnings(CashValueSheet table, double peak)
    {
        if (peak is < LowestUsualPeak or > HighestUsualPeak)
            yield return FormattableString.Invariant($"the highest value is {peak}; check that the values are for each 1,000 of sum assured");
        if (table.Body.Find(row => row.IsHidden) is { } hidden)
            yield return $"hidden rows, such as row {hidden.Line}, were read like the others";
    }
}
