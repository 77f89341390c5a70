namespace PolicyAdmin.Actuarial;

/// <summary>Yearly rates by attained age, and perhaps by age at issue for the first years.</summary>
internal sealed class LifeTable : Mortality
{
    public const string ExpectedRate = "a probability from 0 to 1; 5 per thousand is 0.005";

    private readonly int _firstAge;
    private readonly double[] _q;
    private readonly SelectTable? _select;
    private readonly FractionalAges _fractional;

    public LifeTable(int firstAge, IEnumerable<double> q, SelectTable? select, FractionalAges fractional)
    {
        _q = Rates(firstAge, q);
        (_firstAge, _select, _fractional) = (firstAge, select, Require.Defined(fractional, nameof(fractional)));
        Ultimate = select is null ? this : new LifeTable(firstAge, _q, null, fractional);
    }

    public override Mortality Ultimate { get; }

    private int LastAge => _firstAge + _q.Length - 1;

    /// <summary>The rates, checked, as far as their first 1.</summary>
    public static double[] Rates(int firstAge, IEnumerable<double> q)
    {
        ArgumentNullException.ThrowIfNull(q);
        double[] rates = [.. q];
        RequireAges(Require.Age(firstAge, nameof(firstAge)), rates.Length);
        if (Array.FindIndex(rates, rate => rate is not (>= 0 and <= 1)) is >= 0 and var unfit)
            throw Require.Unmet($"q[{unfit}]", rates[unfit], ExpectedRate);

        return Array.IndexOf(rates, 1) is >= 0 and var end ? rates[..(end + 1)] : rates;
    }

    public static void RequireAges(int firstAge, int count)
    {
        if (count == 0 || firstAge + count > OldestAge)
            throw new ActuarialException("q", $"q has {Plural.Of(count, "age")} from age {firstAge}; expected at least one, and all below age {OldestAge}");
    }

    internal override double DeathsWithin(int age, int year, double s)
    {
        var q = PathFrom(age).Q[year];
        return _fractional == FractionalAges.Uniform || q == 1 ? s * q : -Accurate.ExpM1(s * Accurate.Log1P(-q));
    }

    private protected override LifePath NewPath(int age)
    {
        var row = SelectRow(age);
        var q = new List<double>();
        for (var year = 0; q is not [.., 1]; year++)
        {
            var attained = age + year;
            if (attained >= OldestAge || (year >= row.Length && attained > LastAge))
                return Path([.. q, 1], closing: $"the table never reaches q = 1, so it was closed with q = 1 at age {attained}, and this result depends on that year");

            if ((year < row.Length ? row[year] : attained >= _firstAge ? _q[attained - _firstAge] : null) is not { } rate)
                return Path([.. q], gap: $"age is {age}, and the table has no rate for policy year {year + 1} of that age at issue");
            q.Add(rate);
        }

        return Path([.. q]);

        LifePath Path(double[] rates, string? closing = null, string? gap = null) =>
            new(this, age, Array.ConvertAll(rates, rate => 1 - rate), rates) { Closing = closing, Gap = gap is null ? null : new MissingRate(gap) };
    }

    private double?[] SelectRow(int age)
    {
        if (_select is null)
            return age >= _firstAge && age <= LastAge ? [] : throw Require.Unmet(nameof(age), age, $"an age in the table, {_firstAge} to {LastAge}");

        return _select.Row(age) is { Length: > 0 } row
            ? row
            : throw new ActuarialException(nameof(age), $"age is {age}, and the select table has no row for that age at issue; its first row is for {_select.FirstAge} and its last for {_select.LastAge}");
    }
}
