namespace PolicyAdmin.Actuarial;

/// <summary>Where the end of a day falls in a policy's life. Anniversaries and instalments are always counted from the date of issue.</summary>
public readonly record struct PolicyTime
{
    private readonly int _paymentsPerYear;

    private PolicyTime(int completedYears, int monthsElapsed, int daysElapsed, int daysInYear, int paymentsPerYear)
    {
        CompletedYears = completedYears;
        MonthsElapsed = monthsElapsed;
        DaysElapsed = daysElapsed;
        DaysInYear = daysInYear;
        InstalmentsDue = (monthsElapsed * paymentsPerYear / 12) + 1;
        _paymentsPerYear = paymentsPerYear;
    }

    /// <summary>t: the completed policy years.</summary>
    public int CompletedYears { get; }

    /// <summary>The days since the last anniversary.</summary>
    public int DaysElapsed { get; }

    /// <summary>The days in this policy year. The last year of a term in months may be short.</summary>
    public int DaysInYear { get; }

    /// <summary>k: how many of this year's m instalments have fallen due.</summary>
    public int InstalmentsDue { get; }

    /// <summary>s: the part of this policy year that has gone.</summary>
    public double Fraction => (double)DaysElapsed / DaysInYear;

    /// <summary>k/m − s: the part of this year's premium that is paid but not yet earned.</summary>
    public double UnearnedShare => ((double)InstalmentsDue / _paymentsPerYear) - Fraction;

    /// <summary>The whole months of this policy year before the one that has begun: 0 to 11.</summary>
    internal int MonthsElapsed { get; }

    internal int MonthsSinceIssue => (12 * CompletedYears) + MonthsElapsed;

    /// <summary>The time on <paramref name="date"/>, which may not be before issue. 29 February falls on 28 February in other years.</summary>
    public static PolicyTime On(DateOnly issueDate, DateOnly date, int paymentsPerYear) => On(issueDate, date, paymentsPerYear, termMonths: null);

    /// <summary>The same for cover that may end after <paramref name="termMonths"/>, within a year.</summary>
    public static PolicyTime On(DateOnly issueDate, DateOnly date, int paymentsPerYear, int? termMonths)
    {
        RequireDate(issueDate, date);
        var sinceIssue = CalendarMonths.Between(issueDate, date);
        var (years, months) = Math.DivRem(sinceIssue, 12);
        var start = issueDate.AddYears(years).DayNumber;
        var end = termMonths is { } term && term > sinceIssue && term < 12 * (years + 1) ? issueDate.AddMonths(term) : issueDate.AddYears(years + 1);
        return new PolicyTime(years, months, date.DayNumber - start, end.DayNumber - start, Require.PaymentsPerYear(paymentsPerYear));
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

    /// <summary>paid − s·all, which comes off the reserve: the straight line spreads a year's payments evenly, but they fall due on their days.</summary>
    public double PaidAhead(YearsPayments payments) => payments.Paid - (Fraction * payments.All);

    internal static void RequireDate(DateOnly issueDate, DateOnly date)
    {
        if (date < issueDate || date.Year == DateOnly.MaxValue.Year)
            throw Require.Unmet(nameof(date), $"{date:O}", $"a date from the issue on {issueDate:O} to the year 9998");
    }

    /// <summary>The last instant of a policy year, counted from 1: s = 1, and nothing of the next year has fallen due.</summary>
    internal static PolicyTime EndOfYear(int policyYear, int paymentsPerYear) => EndOfMonth((12 * policyYear) - 1, paymentsPerYear, termMonths: null);

    /// <summary>The last instant of a policy month, counted from 0. Here s counts whole months, and not days.</summary>
    internal static PolicyTime EndOfMonth(int month, int paymentsPerYear, int? termMonths)
    {
        var (years, inYear) = Math.DivRem(month, 12);
        var monthsInYear = Math.Min(12, (termMonths - (12 * years)) ?? 12);
        return new PolicyTime(years, inYear, daysElapsed: inYear + 1, daysInYear: monthsInYear, paymentsPerYear);
    }
}
