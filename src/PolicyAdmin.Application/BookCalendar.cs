namespace PolicyAdmin.Application;

/// <summary>The book's clock. Its days are those of the valuation time zone.</summary>
public sealed class BookCalendar(TimeProvider clock, ValuationSchedule schedule)
{
    public ValuationSchedule Schedule => schedule;

    public DateTimeOffset Now => clock.GetUtcNow();

    public DateOnly Today => DateAt(Now);

    public DateOnly DateAt(DateTimeOffset instant) => schedule.DateAt(instant);
}
