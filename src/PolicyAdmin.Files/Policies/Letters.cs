using System.Buffers;
using System.Text;
using System.Text.Unicode;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>
/// Checks the text that will be stored. One stray byte makes a UTF-8 file pass for Windows-1252, and "ü" become "Ã¼".
/// </summary>
internal sealed class Letters(ColumnMapping mapping, bool isCodePage)
{
    private const string Mixed = "the file mixes UTF-8 with another encoding; save it again as UTF-8";

    private readonly FieldReader[] _readers =
    [
        .. mapping.Readers.Where(reader =>
            reader.Column is not null && (reader.Field.Kind is FieldKind.Key or FieldKind.RiskClass || reader.Field == PolicyField.Group)),
    ];

    private Witness? _accented;
    private Witness? _garbled;

    public void See(Row row)
    {
        foreach (var reader in _readers)
        {
            var cell = reader.CellIn(row);
            if (Ascii.IsValid(cell.Text))
                continue;
            if (isCodePage && reader.Field.Kind == FieldKind.Key && Utf8.IsValid(TextFile.Windows1252.GetBytes(cell.Text)))
                throw new InputRefusedException("", $"found {cell.Quoted}: {Mixed}", row.Line);
            if (HoldsUtf8(cell))
                _garbled ??= new Witness(cell, row.Line);
            else
                _accented ??= new Witness(cell, row.Line);
        }
    }

    /// <summary>The fault of a row that has both encodings in its own cells.</summary>
    public Fault? FaultOf(Row row) =>
        isCodePage && _garbled is not null && Array.Find(_readers, reader => HoldsUtf8(reader.CellIn(row))) is { } garbled
            ? new Fault(garbled.Field.Label, $"found {garbled.CellIn(row).Quoted}, a mix of encodings: {Mixed}")
            : null;

    public IEnumerable<string> Warnings()
    {
        if (isCodePage && _accented is not null)
        {
            yield return "the file is not Unicode and was read as Windows-1252; "
                + $"if {_accented} has the wrong letters, save the file as UTF-8";
        }

        if (!isCodePage && _garbled is not null)
            yield return $"{_garbled} is kept as typed, though it looks like text that was once read in the wrong encoding";
    }

    /// <summary>Whether some of its letters, as Windows-1252 bytes, are one letter of UTF-8.</summary>
    private static bool HoldsUtf8(Cell cell)
    {
        var bytes = TextFile.Windows1252.GetBytes(cell.Text);
        for (var start = 0; start < bytes.Length; start++)
        {
            if (Rune.DecodeFromUtf8(bytes.AsSpan(start), out _, out var length) == OperationStatus.Done && length > 1)
                return true;
        }

        return false;
    }
}
