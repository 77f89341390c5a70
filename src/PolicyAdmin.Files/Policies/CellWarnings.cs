using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Gathers the cells of one column that are read as they stand, though they may have been meant otherwise.</summary>
internal sealed class CellWarnings(FieldReader reader)
{
    private const int MostTermsSeen = 10_000;

    private readonly Evidence _endInPointZero = new();
    private readonly Evidence _sayNoValue = new();
    private readonly Evidence _shownDifferently = new();
    private readonly Evidence _withUnknownWords = new();
    private readonly Evidence _extraRatings = new();
    private readonly Evidence _bareRatings = new();
    private readonly HashSet<int> _sixes = [];
    private int _terms;
    private int _termsInDozens;
    private int _termsInSixes;

    public void See(Row row, ProductFacts? product)
    {
        var cell = reader.CellIn(row);
        if (cell.IsEmpty)
            return;
        switch (reader.Field.Kind)
        {
            case FieldKind.Key:
                SeeKey(cell, row.Line);
                break;
            case FieldKind.Amount when cell.Format is { HidesThousands: true } format && !Vocabulary.IsScale(format.Words):
                _shownDifferently.Add(cell, row.Line);
                break;
            case FieldKind.Amount when cell.Format is { Words: [_, ..] words } && words.Any(letter => char.IsLetter(letter) || char.IsSymbol(letter)) && !Vocabulary.IsScale(words)
                && Amounts.CurrencyShownBy(cell.Format) is null:
                _withUnknownWords.Add(cell, row.Line);
                break;
            case FieldKind.Percent when Ratings.ShowsPlus(cell):
                _extraRatings.Add(cell, row.Line);
                break;
            case FieldKind.Percent when WrittenNumber.Of(cell).Whole() is > 0 and not 100:
                _bareRatings.Add(cell, row.Line);
                break;

            // A loan's bare term is never taken for years.
            case FieldKind.Years when product is { Kind: ProductKind.Loan }:
                break;
            case FieldKind.Years when reader.Field is { IsTerm: true, IsOfIssue: true } && _terms < MostTermsSeen:
                SeeTerm(cell);
                break;
        }
    }

    /// <param name="hasEndDates">Whether the file has end dates, which settle the unit of its terms.</param>
    /// <param name="termsAreMonths">Whether its policy terms are in months, so that its premium terms may be too.</param>
    public IEnumerable<string> Warnings(bool hasEndDates, bool termsAreMonths)
    {
        var (place, heading) = (reader.Place, reader.Column!.FullName);
        if (_endInPointZero.Any)
        {
            yield return $"{place}: {_endInPointZero.Count.Counted("value ends", "values end")} in .0, "
                + $"such as {_endInPointZero}. A program may have added that; it is kept as typed, so events must name it so too";
        }

        if (_sayNoValue.Any)
            yield return $"{place}: {_sayNoValue} is kept as typed, though it may stand for no value";
        if (_shownDifferently.First is { } shown && reader.Field.Kind == FieldKind.Key)
        {
            yield return $"{place}: the sheet shows {new Cell(shown.Cell.Format!.Words).Quoted} with {shown}, "
                + "but only the number was read; to keep both, store the column as text";
        }

        if (_shownDifferently.Any && reader.Field.Kind == FieldKind.Amount)
        {
            yield return $"{place}: the sheet shows {_shownDifferently.Count.Counted("amount")} in thousands or millions. "
                + $"What the cells hold was read, such as {_shownDifferently}";
        }

        if (_withUnknownWords.First is { } worded)
        {
            yield return $"{place}: the sheet shows {new Cell(worded.Cell.Format!.Words).Quoted} with {worded}. "
                + "That was not understood, and the amount was read in its product's currency";
        }

        if (_extraRatings.Any && _bareRatings.Any && !PolicyWords.SaysExtra(heading))
            yield return $"{place}: {_extraRatings} was added to 100, but {_bareRatings} has no plus and was not";

        var isSuspected = termsAreMonths || (!hasEndDates && reader.Column.Key == "tenor");
        var mostAreDozens = _termsInDozens * 2 > _terms && _sixes.Count(count => count % 12 == 0) > (isSuspected ? 0 : 1);
        var looksLikeMonths = mostAreDozens || (_termsInSixes == _terms && _sixes.Count > 2);
        if (looksLikeMonths && (termsAreMonths || !hasEndDates) && !Vocabulary.SaysYears(heading) && !PolicyWords.SaysToAge(heading))
        {
            var sign = _termsInDozens == _terms ? "every value is a multiple of 12" : "most values are multiples of 6 or 12";
            yield return $"{place} was read as years, though {sign}. "
                + $"If it counts months, give --map {reader.Field.InMonths!.Label}={reader.Column.Index + 1}; "
                + "if years, add (years) to its heading";
        }
    }

    private void SeeKey(Cell cell, long line)
    {
        var isWholeWithDecimals = cell.Text.AsSpan().TrimEnd('0') is [_, .., '.'] whole
            && cell.Text.Length - whole.Length is 1 or 2
            && !whole[..^1].ContainsAnyExceptInRange('0', '9');
        if (isWholeWithDecimals)
            _endInPointZero.Add(cell, line);
        else if (reader.Field == PolicyField.PolicyNumber && Vocabulary.MeansNoValue(cell.Text))
            _sayNoValue.Add(cell, line);
        else if (cell.Format is { Words.Length: > 0 } && !cell.Text.Any(char.IsLetter) && cell.Format.Words.Any(char.IsLetter))
            _shownDifferently.Add(cell, line);
    }

    private void SeeTerm(Cell cell)
    {
        if (WrittenTerm.Of(cell, TermUnit.Unstated) is not { Count: > 0 } term)
            return;
        _terms++;
        if (term.Unit != TermUnit.Unstated || term.Count % 6 != 0)
            return;
        _sixes.Add(term.Count);
        _termsInSixes++;
        if (term.Count % 12 == 0)
            _termsInDozens++;
    }
}
