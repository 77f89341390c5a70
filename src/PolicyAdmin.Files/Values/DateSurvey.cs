using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>Gathers what a whole column shows of the order of day and month.</summary>
internal sealed class DateSurvey(string column, WrittenForms forms)
{
    private const string Remedy = "give --date-order dayFirst or --date-order monthFirst";

    private readonly SortedSet<DateForm> _seen = [];
    private Witness? _dayFirst;
    private Witness? _monthFirst;
    private Witness? _doubtful;
    private Witness? _shortYear;
    private Witness? _shortYearInDigits;
    private Witness? _swappable;
    private bool _hasLateWorkbookDay;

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

        if (date.MonthFirst is null)
            _dayFirst ??= new Witness(cell, line);
        else if (date.DayFirst is null)
            _monthFirst ??= new Witness(cell, line);
        else if (date.DayFirst != date.MonthFirst)
            _doubtful ??= new Witness(cell, line);
        else if (date is { Form: DateForm.WorkbookDate, DayFirst.Day: > 12 })
            _hasLateWorkbookDay = true;
        else if (date is { Form: DateForm.WorkbookDate, DayFirst: { } day } && day.Day != day.Month)
            _swappable ??= new Witness(cell, line);
    }

    public DateOrder Decide()
    {
        if (_shortYear is not null && forms.LatestYear is null)
        {
            throw new InputRefusedException(
                column, $"{_shortYear.Cell.Quoted} has a year of two digits; give the latest year that a date in the file can have, as in --latest-year 2030", _shortYear.Line);
        }

        // Excel makes dates of the entries that fit its own order, swapping day and month, and leaves the others as text.
        if (_swappable is not null && !_hasLateWorkbookDay && _doubtful is null && (_dayFirst ?? _monthFirst) is { } text)
        {
            throw new InputRefusedException(
                column, $"Excel may have swapped days and months: it holds {text} as text, and as dates only days up to 12, such as {_swappable}; check them and make the column all dates or all text");
        }

        if (forms.DateOrder is { } given)
        {
            var (agrees, differs) = given == DateOrder.DayFirst ? (_dayFirst, _monthFirst) : (_monthFirst, _dayFirst);
            if (agrees is null && differs is not null && _doubtful is not null)
                throw new InputRefusedException(column, $"{differs} is not in the order of --date-order, so {_doubtful} may not be either; mend the cell, or write the column's dates as 2024-02-29");
            if (agrees is not null || differs is null || _shortYearInDigits is not null)
                return given;
        }

        if (_dayFirst is not null && _monthFirst is not null)
            throw new InputRefusedException(column, $"mixes date forms: {_dayFirst} has the day first, and {_monthFirst} the month; {Remedy}");

        // 18/02/04 might even have its year first, so short years prove nothing.
        if ((_shortYearInDigits ?? ((_dayFirst ?? _monthFirst) is null ? _doubtful : null)) is { } doubtful)
            throw new InputRefusedException(column, $"{doubtful.Cell.Quoted} can be read in more than one order, and the rest of the column does not settle it; {Remedy}", doubtful.Line);
        return _monthFirst is null ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    public string Describe(DateOrder order) => string.Join(", ", _seen.Select(form => form switch
    {
        DateForm.YearFirst => "year first",
        DateForm.NamedMonth => "month by name",
        DateForm.YearLast => order == DateOrder.DayFirst ? "day first" : "month first",
        DateForm.DayNumber => "Excel's day numbers",
        _ => "Excel dates",
    }));
}
