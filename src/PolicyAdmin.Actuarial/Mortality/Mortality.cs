namespace PolicyAdmin.Actuarial;

/// <summary>A model of when lives die: a law, which is exact within the year, or a table of yearly rates. Immutable and thread-safe.</summary>
public abstract class Mortality
{
    /// <summary>The age ω at which a law stops unless it is given another.</summary>
    public const int DefaultOmega = 130;

    internal const int OldestAge = 200;

    // A book has many policies and few ages, so each age's yearly rates are worked out once.
    private readonly LifePath?[] _paths = new LifePath?[OldestAge + 1];

    private protected Mortality()
    {
    }

    /// <summary>The same mortality without its select period.</summary>
    public virtual Mortality Ultimate => this;

    /// <summary>What looks odd about the model at any age.</summary>
    internal virtual string? Warning => null;

    /// <summary>Whether survival has a corner at birth, which quadrature must close in on.</summary>
    internal virtual bool IsSingularAtBirth => false;

    /// <summary>De Moivre's law: ₜpₓ = (ω − x − t)/(ω − x).</summary>
    public static Mortality DeMoivre(int omega) => new DeMoivreLaw(omega);

    /// <summary>Gompertz's law: μₓ = b·cˣ. Whoever reaches <paramref name="omega"/> dies at that instant.</summary>
    public static Mortality Gompertz(double b, double c, int omega = DefaultOmega, SelectPeriod? select = null) => new MakehamLaw(0, b, c, omega, select);

    /// <summary>Makeham's law: μₓ = a + b·cˣ. Whoever reaches <paramref name="omega"/> dies at that instant.</summary>
    public static Mortality Makeham(double a, double b, double c, int omega = DefaultOmega, SelectPeriod? select = null) => new MakehamLaw(a, b, c, omega, select);

    /// <summary>Weibull's law: ₓp₀ = exp(−(x/scale)^shape). Whoever reaches <paramref name="omega"/> dies at that instant.</summary>
    public static Mortality Weibull(double shape, double scale, int omega = DefaultOmega) => new WeibullLaw(shape, scale, omega);

    /// <summary>A table of qₓ by attained age. It ends at its first q of 1; without one it is closed with q = 1 at the next age.</summary>
    public static Mortality Table(int firstAge, IEnumerable<double> q, SelectTable? select = null, FractionalAges fractional = FractionalAges.Uniform) =>
        new LifeTable(firstAge, q, select, fractional);

    /// <summary>ₜp₍ₓ₎: the chance that a life selected at <paramref name="age"/> is alive so many <paramref name="years"/> later.</summary>
    public double Survival(int age, double years)
    {
        Require.That(years >= 0, nameof(years), years, "at least 0");
        var path = PathFrom(age);
        if (years > path.Years)
            path.RequireLimit();

        var whole = (int)Math.Min(years, path.Years);
        var survival = 1.0;
        for (var year = 0; year < whole; year++)
            survival *= path.P[year];
        return whole == path.Years ? survival : survival * (1 - path.DeathsWithin(whole, years - whole));
    }

    /// <summary>The commutation columns at a fixed <paramref name="rate"/>, for <paramref name="radix"/> lives selected at <paramref name="age"/>.</summary>
    public IReadOnlyList<CommutationRow> Commutation(int age, double rate, double radix = 100_000) =>
        CommutationRow.Columns(PathFrom(age), age, Interest.Fixed(rate), Require.Amount(radix, nameof(radix)));

    internal LifePath PathFrom(int age) => _paths[Require.Age(age, nameof(age))] ??= NewPath(age);

    /// <summary>ₛq₍ₓ₎₊ⱼ for s from 0 to 1, leaving out those who die only because they reach ω.</summary>
    internal abstract double DeathsWithin(int age, int year, double s);

    /// <summary>Turns each chance ₜpₓ into its t, where a formula does that for many at once.</summary>
    internal virtual bool TryInvertSurvival(int age, Span<double> chances) => false;

    private protected abstract LifePath NewPath(int age);
}
