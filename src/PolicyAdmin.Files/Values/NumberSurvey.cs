using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>A cell that a message can point to.</summary>
internal sealed record Witness(Cell Cell, long Line)
{
    public override string ToString() => $"{Cell.Quoted} on line {Line}";
}

/// <summary>Gathers what a whole column shows of its decimal mark.</summary>
internal sealed class NumberSurvey(string column)
{
    public const string Remedy = "give --decimal-mark point or --decimal-mark comma";

    private Witness? _point;
    private Witness? _comma;
    private Witness? _doubtfulPoint;
    private Witness? _doubtfulComma;
    private bool _hasLongFractions;

    public bool HasMarks => (_point ?? _comma ?? _doubtfulPoint ?? _doubtfulComma) is not null;

    public void See(WrittenNumber number, Cell cell, long line)
    {
        if (number.WithPoint == number.WithComma)
            return;
        if (number.IsDoubtful)
        {
            ref var doubtful = ref number.DoubtfulMark == DecimalMark.Comma ? ref _doubtfulComma : ref _doubtfulPoint;
            doubtful ??= new Witness(cell, line);
            return;
        }

        ref var proof = ref number.WithComma is null ? ref _point : ref _comma;
        proof ??= new Witness(cell, line);
        var reading = number.WithPoint ?? number.WithComma!;
        _hasLongFractions |= reading.IndexOf('.') is > 0 and var at && reading.Length - at > 3;
    }

    /// <summary>The mark that some cell proves, or null where none does. A column that proves both is refused.</summary>
    public DecimalMark? Proven(string remedy = Remedy) => (_point, _comma) switch
    {
        ({ } point, { } comma) => throw new InputRefusedException(column, $"mixes number forms: {point} goes with a decimal point, and {comma} with a decimal comma; {remedy}"),
        ({ }, _) => DecimalMark.Point,
        (_, { }) => DecimalMark.Comma,
        _ => null,
    };

    /// <summary>No rate runs into thousands, so a doubtful mark in one is a decimal mark.</summary>
    public DecimalMark ForRates() => Proven() ?? (_doubtfulComma is null ? DecimalMark.Point : DecimalMark.Comma);

    /// <summary>Amounts seldom have three decimals, so one slip such as 50.00 may not turn every 250.000 of its column into 250.</summary>
    public DecimalMark ForAmounts(DecimalMark? given)
    {
        if (given is { } mark)
        {
            var (agrees, differs, wouldShrink) = mark == DecimalMark.Point ? (_point, _comma, _doubtfulPoint) : (_comma, _point, _doubtfulComma);
            return agrees is null && differs is not null && wouldShrink is not null
                ? throw new InputRefusedException(column, $"{differs} does not go with --decimal-mark, so {wouldShrink} may hold thousands; mend the cell, or write the column with no separators")
                : mark;
        }

        var proven = Proven();
        var doubtful = proven switch
        {
            null => _doubtfulPoint ?? _doubtfulComma,
            _ when _hasLongFractions => null,
            DecimalMark.Point => _doubtfulPoint,
            _ => _doubtfulComma,
        };
        return doubtful is null ? proven ?? DecimalMark.Point
            : throw new InputRefusedException(column, $"{doubtful.Cell.Quoted} may hold thousands or decimals, and the rest of the column does not settle it; {Remedy}", doubtful.Line);
    }
}
