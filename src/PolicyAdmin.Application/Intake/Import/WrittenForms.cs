namespace PolicyAdmin.Application.Intake.Import;

public enum DecimalMark
{
    Point,
    Comma,
}

public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>What the user says of a file's forms, for the columns that leave them in doubt.</summary>
/// <param name="DecimalMark">The option <c>--decimal-mark</c>.</param>
/// <param name="DateOrder">The option <c>--date-order</c>.</param>
/// <param name="LatestYear">The option <c>--latest-year</c>: a year of two digits is the last such year not after this one.</param>
public sealed record WrittenForms(DecimalMark? DecimalMark = null, DateOrder? DateOrder = null, int? LatestYear = null);
