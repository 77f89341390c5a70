namespace PolicyAdmin.Actuarial;

/// <summary>The commutation functions at one age, from <see cref="Mortality.Commutation"/>. With them äₓ = Nₓ/Dₓ and Aₓ = Mₓ/Dₓ.</summary>
/// <param name="Age">x: the attained age.</param>
/// <param name="Q">qₓ.</param>
/// <param name="Survivors">lₓ.</param>
/// <param name="Deaths">dₓ = lₓ·qₓ.</param>
/// <param name="D">Dₓ = vˣ·lₓ.</param>
/// <param name="N">Nₓ = Dₓ + Dₓ₊₁ + …</param>
/// <param name="C">Cₓ = vˣ⁺¹·dₓ.</param>
/// <param name="M">Mₓ = Cₓ + Cₓ₊₁ + …</param>
public readonly record struct CommutationRow(int Age, double Q, double Survivors, double Deaths, double D, double N, double C, double M)
{
    internal static CommutationRow[] Columns(LifePath path, int age, Interest interest, double radix)
    {
        var rows = new CommutationRow[path.RequireLimit()];
        var survivors = radix;
        for (var year = 0; year < rows.Length; survivors *= path.P[year++])
        {
            var (x, deaths) = (age + year, survivors * path.Q[year]);
            rows[year] = new(x, path.Q[year], survivors, deaths, survivors * interest.Discount(x), 0, deaths * interest.Discount(x + 1), 0);
        }

        var (n, m) = (0.0, 0.0);
        for (var year = rows.Length - 1; year >= 0; year--)
            rows[year] = rows[year] with { N = Require.Finite(n += rows[year].D), M = Require.Finite(m += rows[year].C) };
        return rows;
    }
}
