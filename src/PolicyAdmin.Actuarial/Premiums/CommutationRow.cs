namespace PolicyAdmin.Actuarial;

/// <summary>The commutation functions at one age, from <see cref="Mortality.Commutation"/>. With them äₓ = Nₓ/Dₓ and Aₓ = Mₓ/Dₓ.</summary>
public readonly record struct CommutationRow
{
    /// <summary>x: the attained age.</summary>
    public int Age { get; private init; }

    /// <summary>qₓ.</summary>
    public double Q { get; private init; }

    /// <summary>lₓ.</summary>
    public double Survivors { get; private init; }

    /// <summary>dₓ = lₓ·qₓ.</summary>
    public double Deaths { get; private init; }

    /// <summary>Dₓ = vˣ·lₓ.</summary>
    public double D { get; private init; }

    /// <summary>Nₓ = Dₓ + Dₓ₊₁ + …</summary>
    public double N { get; private init; }

    /// <summary>Cₓ = vˣ⁺¹·dₓ.</summary>
    public double C { get; private init; }

    /// <summary>Mₓ = Cₓ + Cₓ₊₁ + …</summary>
    public double M { get; private init; }

    internal static CommutationRow[] Columns(LifePath path, int age, Interest interest, double radix)
    {
        var rows = new CommutationRow[path.RequireLimit()];
        var survivors = radix;
        for (var year = 0; year < rows.Length; survivors *= path.P[year++])
        {
            var (x, deaths) = (age + year, survivors * path.Q[year]);
            rows[year] = new() { Age = x, Q = path.Q[year], Survivors = survivors, Deaths = deaths, D = survivors * interest.Discount(x), C = deaths * interest.Discount(x + 1) };
        }

        var (n, m) = (0.0, 0.0);
        for (var year = rows.Length - 1; year >= 0; year--)
            rows[year] = rows[year] with { N = Require.Finite(n += rows[year].D), M = Require.Finite(m += rows[year].C) };
        return rows;
    }
}
