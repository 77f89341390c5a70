namespace PolicyAdmin.Actuarial;

/// <summary>How a date of birth becomes a whole age.</summary>
public enum AgeBasis
{
    /// <summary>The completed years.</summary>
    LastBirthday,

    /// <summary>One more from six calendar months after the last birthday.</summary>
    NearestBirthday,

    /// <summary>One more than the completed years.</summary>
    NextBirthday,
}

/// <summary>Ages from dates. A birthday on 29 February falls on 28 February in other years.</summary>
public static class Age
{
    /// <summary>x: the whole age on <paramref name="date"/> of a life born on <paramref name="birthDate"/>.</summary>
    public static int On(DateOnly birthDate, DateOnly date, AgeBasis basis = AgeBasis.LastBirthday)
    {
        if (birthDate > date)
            throw Require.Unmet(nameof(birthDate), $"{birthDate:O}", $"a date no later than {date:O}");

        var months = CalendarMonths.Between(birthDate, date);
        return Require.Defined(basis, "ageBasis") switch
        {
            AgeBasis.LastBirthday => months / 12,
            AgeBasis.NearestBirthday => (months + 6) / 12,
            _ => (months / 12) + 1,
        };
    }
}
