using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>
/// Gathers what a whole column shows of the order of day and month. A few odd cells never decide it against the rest.
/// </summary>
internal sealed class DateSurvey(string column, WrittenForms forms)
{
    private const string Remedy = "give --date-order dayFirst or --date-order monthFirst";

    // Three dates in five have a day above 12. So with this many doubtful dates for each that shows the order,
    // the proof is weak; and with that many, it is more likely a slip.
    private const int WeakProof = 3;
    private const int LikelySlip = 8;

    private readonly SortedSet<DateForm> _seen = [];
    private readonly Evidence _dayFirst = new();
    private readonly Evidence _monthFirst = new();
    private readonly Evidence _doubtful = new();
    private readonly HashSet<int> _doubtfulFirstNumbers = [];
    private readonly HashSet<int> _doubtfulSecondNumbers = [];
    private Witness? _shortYear;
    private Witness? _shortYearInDigits;
    private Witness? _swappable;
    private bool _hasLateWorkbookDay;

    public bool HasDates => _seen.Count > 0;

    public bool HasDayNumbers => _seen.Contains(DateForm.DayNumber);

    /// <summary>
    /// The one order that some cells show, however few. 18/02/04 might have its year first, so short years show none.
    /// </summary>
    public DateOrder? ShownOrder =>
        _dayFirst.Any == _monthFirst.Any || _shortYearInDigits is not null ? null
        : _dayFirst.Any ? DateOrder.DayFirst
        : DateOrder.MonthFirst;

    /// <summary>The order, where enough cells show it to speak for the file's other columns too.</summary>
    public DateOrder? FirmOrder => ShownOrder is { } order && !IsOutnumbered(order, WeakProof) ? order : null;

    public void See(Cell cell, long line)
    {
        var date = WrittenDate.Of(cell, forms.LatestYear);
        if (!date.IsDate)
            return;
        _seen.Add(date.Form);
        if (date.HasShortYear)
            _shortYear ??= new Witness(cell, line);
        if (date is { HasShortYear: true, Form: DateForm.YearLast })
            _shortYearInDigits ??= new Witness(cell, line);

        if (date.Form == DateForm.YearLast)
            SeeOrder(date, cell, line);
        else if (date is { Form: DateForm.WorkbookDate, DayFirst.Day: > 12 })
            _hasLateWorkbookDay = true;
        else if (date is { Form: DateForm.WorkbookDate, DayFirst: { } day } && day.Day != day.Month)
            _swappable ??= new Witness(cell, line);
    }

    /// <summary>Settles the order, or throws where it is in doubt.</summary>
    /// <param name="warnings">Told where the order rests on few cells.</param>
    /// <param name="elsewhere">The firm order of the file's other dates.</param>
    /// <param name="followsOthers">Whether that order also settles a column that shows none.</param>
    public DateOrder Decide(List<string>? warnings = null, DateOrder? elsewhere = null, bool followsOthers = false)
    {
        RefuseUnclearCells();
        if (forms.DateOrder is { } given && Obeys(given))
            return given;
        if (_dayFirst.Any && _monthFirst.Any)
        {
            throw new InputRefusedException(column, $"mixes date forms: {_dayFirst} has the day first, "
                + $"and {_monthFirst} the month; {Remedy}");
        }

        if (ShownOrder is { } shown)
        {
            if (shown != elsewhere)
                WeighProof(shown, isContradicted: elsewhere is not null, warnings);
            return shown;
        }

        if ((_shortYearInDigits ?? _doubtful.First) is not { } doubtful)
            return DateOrder.DayFirst;
        return followsOthers && _shortYearInDigits is null && elsewhere is { } order ? order : throw new InputRefusedException(
            column, $"{doubtful.Cell.Quoted} can be read in more than one order, "
                + $"and the rest of the column does not show which; {Remedy}", doubtful.Line);
    }

    public string Describe(DateOrder order) => string.Join(", ", _seen.Select(form => form switch
    {
        DateForm.YearFirst => "year first",
        DateForm.NamedMonth => "month by name",
        DateForm.YearLast => InWords(order),
        DateForm.DayNumber => "Excel's day numbers",
        _ => "Excel dates",
    }));

    private static string InWords(DateOrder order) => order == DateOrder.DayFirst ? "day first" : "month first";

    private static DateOrder Other(DateOrder order) => order == DateOrder.DayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;

    private Evidence ProofOf(DateOrder order) => order == DateOrder.DayFirst ? _dayFirst : _monthFirst;

    private bool IsOutnumbered(DateOrder order, int times) => _doubtful.Count >= times * ProofOf(order).Count;

    private void SeeOrder(WrittenDate date, Cell cell, long line)
    {
        if (date.DayFirst is not { } dayFirst)
        {
            _monthFirst.Add(cell, line);
        }
        else if (date.MonthFirst is null)
        {
            _dayFirst.Add(cell, line);
        }
        else if (dayFirst != date.MonthFirst)
        {
            _doubtful.Add(cell, line);
            _doubtfulFirstNumbers.Add(dayFirst.Day);
            _doubtfulSecondNumbers.Add(dayFirst.Month);
        }
    }

    private void RefuseUnclearCells()
    {
        if (_shortYear is not null && forms.LatestYear is null)
        {
            throw new InputRefusedException(
                column, $"{_shortYear.Cell.Quoted} has a year of two digits; "
                    + "give the latest year that a date in the file can have, as in --latest-year 2030", _shortYear.Line);
        }

        // Excel makes dates of the entries that fit its own order, swapping day and month, and leaves the others as text.
        if (_swappable is not null && !_hasLateWorkbookDay && !_doubtful.Any && (_dayFirst.First ?? _monthFirst.First) is { } text)
        {
            throw new InputRefusedException(
                column, $"Excel may have swapped days and months: it holds {text} as text, and as dates only days up to 12, "
                    + $"such as {_swappable}; check them and make the column all dates or all text");
        }
    }

    /// <summary>The option settles doubt and overrules a few odd cells, but not a column that shows the other order.</summary>
    private bool Obeys(DateOrder given)
    {
        var differs = ProofOf(Other(given));
        if (ProofOf(given).Any || !differs.Any || IsOutnumbered(Other(given), WeakProof))
            return true;
        return !_doubtful.Any ? _shortYearInDigits is not null : throw new InputRefusedException(
            column, $"{differs} is not in the order of --date-order, so {_doubtful} may not be either; "
                + "fix the cell, or write the column's dates as 2024-02-29");
    }

    private void WeighProof(DateOrder shown, bool isContradicted, List<string>? warnings)
    {
        if (!IsOutnumbered(shown, WeakProof) || FallOnOneDayOfTheMonth(shown))
            return;
        var proof = ProofOf(shown);
        var rest = $"{_doubtful.Count.Counted("date")} such as {_doubtful}";
        if (isContradicted || IsOutnumbered(shown, LikelySlip) || FallOnOneDayOfTheMonth(Other(shown)))
        {
            throw new InputRefusedException(
                column, $"{proof.First!.Cell.Quoted} may be mistyped: by it, {rest} would be {InWords(shown)}; "
                    + $"fix it, or {Remedy}", proof.First.Line);
        }

        warnings?.Add($"{column}: {rest} were read {InWords(shown)}, "
            + $"which only {proof.Count.Counted("cell shows", "cells show")}: {proof}. If that is mistyped, {Remedy}");
    }

    /// <summary>Policies and rates are often dated the first of each month, and that tells the day from the month.</summary>
    private bool FallOnOneDayOfTheMonth(DateOrder order)
    {
        var days = order == DateOrder.DayFirst ? _doubtfulFirstNumbers : _doubtfulSecondNumbers;
        var months = order == DateOrder.DayFirst ? _doubtfulSecondNumbers : _doubtfulFirstNumbers;
        return days.Count == 1 && months.Count > 2;
    }
}
