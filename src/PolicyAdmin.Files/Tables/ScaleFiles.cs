using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>An improvement scale's rates, with the sign that its file gives them, and how the file was read.</summary>
public sealed record ScaleReading(ScaleRates Rates, string Format, string? Name, string? Column);

public static class ScaleFiles
{
    /// <summary>Reads an improvement scale exactly, or throws <see cref="Core.Input.InputRefusedException"/> with the cause.</summary>
    public static ScaleReading Read(ScaleFile file)
    {
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        if (TextFile.FirstCharacter(stream) == '<')
            return SoaScales.Read(Xtbml.Parse(stream), file.Column);

        var source = RowFile.Open(stream, file.Sheet, opening => SoaExport.Matches(opening) || AgeGrid.Matches(opening));
        var rows = source.ReadWhole();
        return SoaExport.Matches(rows)
            ? SoaScales.Read(SoaExport.Parse(rows, source.Description), file.Column)
            : PlainScales.Read(rows, source, file.Column);
    }
}
