namespace PolicyAdmin.Actuarial;

internal static class CalendarMonths
{
    /// <summary>The completed months, always counted from the original date: the 31st falls on a short month's last day.</summary>
    public static int Between(DateOnly from, DateOnly to)
    {
        var (fromYear, fromMonth, fromDay) = from;
        var (year, month, day) = to;
        var months = ((year - fromYear) * 12) + month - fromMonth;
        return day < fromDay && day < DateTime.DaysInMonth(year, month) ? months - 1 : months;
    }
}
