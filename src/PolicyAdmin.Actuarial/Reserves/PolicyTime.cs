namespace PolicyAdmin.Actuarial;

/// <summary>Where the end of a day falls in a policy's life. Anniversaries and instalments are always counted from the date of issue.</summary>
public readonly record struct PolicyTime
{
    private readonly int _paymentsPerYear;

    private PolicyTime(int completedYears, int daysElapsed, int daysInYear, int instalmentsDue, int paymentsPerYear) =>
        (CompletedYears, DaysElapsed, DaysInYear, InstalmentsDue, _paymentsPerYear) = (completedYears, daysElapsed, daysInYear, instalmentsDue, paymentsPerYear);

    /// <summary>t: the completed policy years.</summary>
    public int CompletedYears { get; }

    /// <summary>The days since the last anniversary.</summary>
    public int DaysElapsed { get; }

    /// <summary>The days in this policy year.</summary>
    public int DaysInYear { get; }

    /// <summary>k: how many of this year's m instalments have fallen due.</summary>
    public int InstalmentsDue { get; }

    /// <summary>s: the part of this policy year that has gone.</summary>
    public double Fraction => (double)DaysElapsed / DaysInYear;

    /// <summary>k/m − s: the part of this year's premium that is paid but not yet earned.</summary>
    public double UnearnedShare => ((double)InstalmentsDue / _paymentsPerYear) - Fraction;

    /// <summary>The time on <paramref name="date"/>, which may not be before issue. 29 February falls on 28 February in other years.</summary>
    public static PolicyTime On(DateOnly issueDate, DateOnly date, int paymentsPerYear)
    {
        if (date < issueDate || date.Year == DateOnly.MaxValue.Year)
            throw Require.Unmet(nameof(date), $"{date:O}", $"a date from the issue on {issueDate:O} to the year 9998");

        var (years, months) = Math.DivRem(CalendarMonths.Between(issueDate, date), 12);
        var anniversary = issueDate.AddYears(years).DayNumber;
        var instalments = (months * Require.PaymentsPerYear(paymentsPerYear) / 12) + 1;
        return new PolicyTime(years, date.DayNumber - anniversary, issueDate.AddYears(years + 1).DayNumber - anniversary, instalments, paymentsPerYear);
    }

    /// <summary>(1 − s)·ₜV + s·ₜ₊₁V + π·(k/m − s).</summary>
    /// <param name="opening">ₜV.</param>
    /// <param name="closing">ₜ₊₁V.</param>
    /// <param name="premium">π, this year's rate of premium; 0 where premiums are continuous.</param>
    public double Reserve(double opening, double closing, double premium)
    {
        var s = Fraction;
        return ((1 - s) * opening) + (s * closing) + (premium * UnearnedShare);
    }
}
