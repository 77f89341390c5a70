namespace PolicyAdmin.Actuarial;

/// <summary>Yearly falls in mortality since the year that a table describes. Outside the scale, the nearest age and year apply.</summary>
public sealed class ImprovementScale
{
    private readonly int _baseYear;
    private readonly int _firstAge;
    private readonly int _firstYear;
    private readonly double[][] _rates;

    /// <summary>One rate for each age from <paramref name="firstAge"/>, the same in every year. A fall of 1% is 0.01.</summary>
    public ImprovementScale(int baseYear, int firstAge, IEnumerable<double> rates)
        : this(baseYear, firstAge, firstYear: baseYear, rates.Select(rate => new[] { rate }))
    {
    }

    /// <summary>A row for each age from <paramref name="firstAge"/>, with a rate for each calendar year from <paramref name="firstYear"/>.</summary>
    public ImprovementScale(int baseYear, int firstAge, int firstYear, IEnumerable<IEnumerable<double>> rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        _baseYear = Require.CalendarYear(baseYear, nameof(baseYear));
        _firstAge = Require.Age(firstAge, nameof(firstAge));
        _firstYear = Require.CalendarYear(firstYear, nameof(firstYear));
        _rates = [.. rates.Select((row, index) => row.Select(rate => Require.Rate(rate, $"rates[{index}]")).ToArray())];
        if (_rates.Length == 0 || Array.Exists(_rates, row => row.Length == 0))
            throw new ActuarialException(nameof(rates), "rates is empty, or has an empty row; expected a rate for each age");
    }

    /// <summary>What q at an attained age is multiplied by in a calendar year: ∏(1 − rate) over the years after the base year, up to that one.</summary>
    public double Factor(int age, int year)
    {
        var row = _rates[Math.Clamp(age - _firstAge, 0, _rates.Length - 1)];
        var lastListed = Math.Max(_baseYear, _firstYear + row.Length - 1);
        var factor = 1.0;
        for (var each = _baseYear + 1; each <= Math.Min(year, lastListed); each++)
            factor *= 1 - row[Math.Max(0, each - _firstYear)];
        return factor * Accurate.Power(1 - row[^1], year - lastListed);
    }
}
