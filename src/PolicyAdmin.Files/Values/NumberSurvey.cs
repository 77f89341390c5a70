using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>Gathers what a whole column shows of its decimal mark. A few odd cells never decide it against the rest.</summary>
internal sealed class NumberSurvey(string column)
{
    public const string Remedy = "give --decimal-mark point or --decimal-mark comma";

    private readonly Evidence _point = new();
    private readonly Evidence _comma = new();
    private readonly Evidence _doubtfulPoint = new();
    private readonly Evidence _doubtfulComma = new();

    /// <summary>Numbers that surely have three decimals or more, such as 1000.000.</summary>
    private readonly Evidence _longFractions = new();
    private bool _doubtfulOnesAreRound = true;

    public bool HasMarks => _point.Any || _comma.Any || _doubtfulPoint.Any || _doubtfulComma.Any;

    /// <summary>The mark that the numbers with long fractions show, however few they are.</summary>
    public DecimalMark? MarkOfLongFractions =>
        !_longFractions.Any || _point.Any == _comma.Any ? null : _point.Any ? DecimalMark.Point : DecimalMark.Comma;

    public void See(WrittenNumber number, Cell cell, long line)
    {
        if (number.WithPoint == number.WithComma)
            return;
        if (number.IsDoubtful)
        {
            FractionsUnder(number.DoubtfulMark).Add(cell, line);
            _doubtfulOnesAreRound &= number.WithPoint!.EndsWith("000", StringComparison.Ordinal);
            return;
        }

        (number.WithComma is null ? _point : _comma).Add(cell, line);
        var reading = number.WithPoint ?? number.WithComma!;
        if (reading.IndexOf('.') is > 0 and var at && reading.Length - at > 3)
            _longFractions.Add(cell, line);
    }

    /// <summary>The mark that some cell proves, or null where none does. A column that mixes the two is refused.</summary>
    public DecimalMark? Proven(string remedy = Remedy)
    {
        if (_point.Any && _comma.Any)
        {
            throw new InputRefusedException(
                column, $"mixes number forms: {_point} goes with a decimal point, and {_comma} with a decimal comma; {remedy}");
        }

        if (_point.Any || _comma.Any)
            return _point.Any ? DecimalMark.Point : DecimalMark.Comma;
        return _doubtfulPoint.Any && _doubtfulComma.Any
            ? throw new InputRefusedException(column, $"mixes number forms: {_doubtfulPoint} has a point, "
                + $"and {_doubtfulComma} a comma; {remedy}")
            : null;
    }

    /// <summary>No rate runs into thousands, so a doubtful mark in one is a decimal mark.</summary>
    public DecimalMark ForRates()
    {
        if (Proven() is not { } proven)
            return _doubtfulComma.Any ? DecimalMark.Comma : DecimalMark.Point;
        var thousands = FractionsUnder(Other(proven));
        return thousands.Count > ProofOf(proven).Count ? throw OddCell(ProofOf(proven), thousands, "thousands") : proven;
    }

    /// <summary>
    /// Amounts seldom have three decimals, so a slip such as 50.00 or 1000.000 may not turn every 250.000 into 250.
    /// </summary>
    public DecimalMark ForAmounts(DecimalMark? given, List<string>? warnings = null)
    {
        if (given is { } mark)
        {
            var differs = ProofOf(Other(mark));
            return !ProofOf(mark).Any && differs.Any && FractionsUnder(mark).Any
                ? throw new InputRefusedException(column, $"{differs} does not go with --decimal-mark, so {FractionsUnder(mark)} "
                    + "may hold thousands; fix the cell, or write the column with no separators")
                : mark;
        }

        var proven = Proven();
        var doubtful = FractionsUnder(proven ?? (_doubtfulComma.Any ? DecimalMark.Comma : DecimalMark.Point));
        if (doubtful.First is not { } first)
        {
            // Such as 50.000,000 among 50.000.000 and 75.000.000.
            if (proven is { } usual && _longFractions.First?.Cell is { Kind: CellKind.Text, Text: [.., '.' or ',', '0', '0', '0'] } && _longFractions.Count * 2 < ProofOf(usual).Count)
                warnings?.Add($"{column}: {_longFractions} was read with three decimals, which few of its cells have; check that it is not mistyped");
            return proven ?? DecimalMark.Point;
        }

        if (proven is null || !_longFractions.Any)
        {
            throw new InputRefusedException(
                column, $"{first.Cell.Quoted} may hold thousands or decimals, and the rest of the column does not show which; "
                    + $"{Remedy}", first.Line);
        }

        var isTied = doubtful.Count == _longFractions.Count;
        if (doubtful.Count > _longFractions.Count || (isTied && _doubtfulOnesAreRound))
            throw OddCell(_longFractions, doubtful, "decimals");
        if (_doubtfulOnesAreRound || isTied)
        {
            warnings?.Add($"{column}: {doubtful} was read with three decimals, like {_longFractions}; "
                + $"if it holds thousands, {Remedy}");
        }

        return proven.Value;
    }

    private static DecimalMark Other(DecimalMark mark) => mark == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;

    private Evidence ProofOf(DecimalMark mark) => mark == DecimalMark.Point ? _point : _comma;

    /// <summary>The doubtful numbers that are fractions with this mark, and thousands with the other.</summary>
    private Evidence FractionsUnder(DecimalMark mark) => mark == DecimalMark.Point ? _doubtfulPoint : _doubtfulComma;

    private InputRefusedException OddCell(Evidence odd, Evidence rest, string reading) => new(
        column,
        $"{odd.First!.Cell.Quoted} may be mistyped: if it is right, {rest.Count.Counted("cell")} such as {rest} would hold {reading}; "
            + $"fix it, or {Remedy}",
        odd.First.Line);
}
