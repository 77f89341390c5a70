namespace PolicyAdmin.Core.Studies;

/// <summary>
/// The sums of some records, each with a weight: 1, or its sum assured. They are whole numbers, so that they are the same in whatever
/// order and in whatever chunks the records are added.
/// </summary>
/// <param name="Actual">The weights of the exits.</param>
/// <param name="Exposure">Weight × exposure, in <see cref="PartsOfYear"/>.</param>
/// <param name="Expected">Weight × exposure × the basis's rate, in <see cref="PartsOfExpected"/>.</param>
/// <param name="Squares">Weight² × exposure, in <see cref="PartsOfSquares"/>.</param>
/// <param name="WithoutRate">The number of records for which the basis has no rate.</param>
public readonly record struct StudySums(Int128 Actual, Int128 Exposure, Int128 Expected, Int128 Squares, long WithoutRate)
{
    /// <summary>A day of either length of year is a whole number of these.</summary>
    private const int PartsOfYear = 365 * 366;
    private const long PartsOfExpected = 1_000_000_000_000_000;
    private const double PartsOfSquares = 1e4;

    internal double ExposureInYears => (double)Exposure / PartsOfYear;

    internal double Rate => (double)checked(Actual * PartsOfYear) / (double)Exposure;

    /// <summary>Null unless every record has a rate: the exits of all must not be set against what is expected of some.</summary>
    internal double? ExpectedExits => WithoutRate > 0 ? null : (double)Expected / PartsOfExpected;

    internal double? ActualToExpected => ExpectedExits is > 0 and var expected ? (double)Actual / expected : null;

    internal Int128 RoundedExposure => (Exposure + (PartsOfYear / 2)) / PartsOfYear;

    internal Int128? RoundedExpected => WithoutRate > 0 ? null : (Expected + (PartsOfExpected / 2)) / PartsOfExpected;

    /// <summary>The years of equal weight that would give a rate as steady as these do: (Σ w·e)² ÷ Σ w²·e.</summary>
    internal double EffectiveYears => ExposureInYears * ExposureInYears / ((double)Squares / PartsOfSquares);

    internal static StudySums Of(ExposedYear year, double? rate, long weight)
    {
        var exposure = (double)weight * year.DaysExposed / year.Days;
        return new StudySums(
            year.HasExit ? weight : 0,
            (Int128)weight * (year.DaysExposed * (PartsOfYear / year.Days)),
            (Int128)Math.Round(exposure * rate.GetValueOrDefault() * PartsOfExpected),
            (Int128)Math.Round(exposure * weight * PartsOfSquares),
            rate is null ? 1 : 0);
    }

    internal StudySums Plus(StudySums other) => checked(new StudySums(
        Actual + other.Actual, Exposure + other.Exposure, Expected + other.Expected, Squares + other.Squares, WithoutRate + other.WithoutRate));

    /// <summary>As if each weight had been so many times as large.</summary>
    internal StudySums Times(long factor) =>
        checked(new StudySums(Actual * factor, Exposure * factor, Expected * factor, Squares * factor * factor, WithoutRate));
}
