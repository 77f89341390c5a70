using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Gathers the cells of one column that are read as they stand, though they may have been meant otherwise.</summary>
internal sealed class CellWarnings(FieldReader reader)
{
    private readonly Evidence _endInPointZero = new();
    private readonly Evidence _sayNoValue = new();
    private readonly Evidence _shownDifferently = new();
    private readonly Evidence _extraRatings = new();
    private readonly Evidence _bareRatings = new();
    private readonly HashSet<string> _dozens = [];
    private bool _hasOtherTerms;

    public void See(Row row)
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
            case FieldKind.Percent when Ratings.ShowsPlus(cell):
                _extraRatings.Add(cell, row.Line);
                break;
            case FieldKind.Percent when WrittenNumber.Of(cell).Whole() is > 0 and not 100:
                _bareRatings.Add(cell, row.Line);
                break;
            case FieldKind.Years when reader.Field is { IsTerm: true, IsOfIssue: true } && !_hasOtherTerms:
                SeeTerm(cell);
                break;
        }
    }

    /// <param name="hasEndDates">Whether the file has end dates, which settle the unit of its terms.</param>
    public IEnumerable<string> Warnings(bool hasEndDates)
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

        if (_extraRatings.Any && _bareRatings.Any && !PolicyWords.SaysExtra(heading))
            yield return $"{place}: {_extraRatings} was added to 100, but {_bareRatings} has no plus and was not";

        var looksLikeMonths = !_hasOtherTerms && _dozens.Count > (reader.Column.Key == "tenor" ? 0 : 1);
        if (looksLikeMonths && !hasEndDates && !Vocabulary.SaysYears(heading) && !PolicyWords.SaysToAge(heading))
        {
            yield return $"{place} was read as years, though every value is a multiple of 12. "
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
        if (term.Unit == TermUnit.Unstated && term.Count % 12 == 0)
            _dozens.Add($"{term.Count}");
        else
            _hasOtherTerms = true;
    }
}
