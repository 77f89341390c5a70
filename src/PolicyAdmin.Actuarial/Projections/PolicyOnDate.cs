namespace PolicyAdmin.Actuarial;

/// <summary>One policy, at the end of a day on which it is in force.</summary>
public readonly record struct PolicyOnDate
{
    /// <summary>A policy with its amounts as they stand on the valuation date.</summary>
    /// <param name="issueDate">The day that its months count from.</param>
    /// <param name="date">The valuation date. What falls due on it is taken as paid.</param>
    /// <param name="sumAssured">In the units of the basis's expenses per policy, as the results will be.</param>
    /// <param name="grossPremium">The annual premium that is charged.</param>
    public PolicyOnDate(DateOnly issueDate, DateOnly date, double sumAssured, double grossPremium)
    {
        PolicyTime.RequireDate(issueDate, date);
        SumAssured = Require.Amount(sumAssured, nameof(sumAssured));
        GrossPremium = Require.Amount(grossPremium, nameof(grossPremium));
        NextMonth = CalendarMonths.Between(issueDate, date) + 1;
        var nextStart = issueDate.AddMonths(NextMonth).DayNumber;
        DaysLeft = nextStart - date.DayNumber - 1;
        DaysInMonth = nextStart - issueDate.AddMonths(NextMonth - 1).DayNumber;
    }

    /// <summary>S.</summary>
    public double SumAssured { get; }

    /// <summary>G.</summary>
    public double GrossPremium { get; }

    /// <summary>k₀: the first policy month that starts after the valuation date. The month of issue is 0.</summary>
    public int NextMonth { get; }

    /// <summary>The days from the day after the valuation date to the start of month k₀.</summary>
    public int DaysLeft { get; }

    /// <summary>The days in month k₀ − 1.</summary>
    public int DaysInMonth { get; }

    /// <summary>g: the part of month k₀ − 1 that is left, from 0 up to but not including 1.</summary>
    public double RestOfMonth => (double)DaysLeft / DaysInMonth;
}
