using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>A table's rates, and how its file was read.</summary>
/// <param name="Rates">The rates, and the warnings.</param>
/// <param name="Format">The file's form, such as "XTbML" or "utf-8 text with semicolons".</param>
/// <param name="Name">The title that the file gives itself.</param>
/// <param name="Column">The column or part that was read, where the file has such.</param>
/// <param name="Values">What the cells held, such as "survivors (l)".</param>
/// <param name="SelectBy">What the select rows of the file stood for; <paramref name="Rates"/> always has them by age at issue.</param>
public sealed record TableReading(TableRates Rates, string Format, string? Name, string? Column, string Values, SelectBy? SelectBy = null)
{
    public int FirstAge => Rates.FirstAge;

    public int LastAge => Rates.FirstAge + Rates.Q.Count - 1;

    /// <summary>The select period; 0 where there is none.</summary>
    public int SelectYears => Rates.Select?.Q.Max(row => row.Count) ?? 0;

    /// <summary>The same reading, with these warnings before its own.</summary>
    internal TableReading WithWarnings(IEnumerable<string> warnings) => this with { Rates = Rates with { Warnings = [.. warnings, .. Rates.Warnings] } };
}

public static class MortalityFiles
{
    /// <summary>Reads a table exactly, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static TableReading Read(TableFile file)
    {
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        if (TextFile.FirstCharacter(stream) == '<')
            return SoaTables.Read(Xtbml.Parse(stream), file);

        var source = RowFile.Open(stream, file.Sheet, opening => SoaExport.Matches(opening) || AgeGrid.Matches(opening));
        var rows = source.ReadWhole();
        if (SoaExport.Matches(rows))
            return SoaTables.Read(SoaExport.Parse(rows, source.Description), file);

        var grid = new AgeGrid(rows, source, file.Where);
        try
        {
            return PlainTables.Read(grid, file);
        }
        catch (InputRefusedException refusal)
            when (ScaleWords.AreIn(grid) && !refusal.Message.Contains(ScaleWords.UseAsImprovement, StringComparison.Ordinal))
        {
            throw new InputRefusedException([.. refusal.Faults, new Fault("", ScaleWords.UseAsImprovement)]);
        }
    }
}
