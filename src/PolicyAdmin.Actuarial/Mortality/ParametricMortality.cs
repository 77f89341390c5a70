using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>A law: mortality given by a formula for its force, up to the age ω.</summary>
internal abstract class ParametricMortality : Mortality
{
    protected ParametricMortality(int omega)
    {
        Require.That(omega is >= 1 and <= OldestAge, nameof(omega), omega, $"a whole age from 1 to {OldestAge}");
        Omega = omega;
    }

    protected int Omega { get; }

    internal override double DeathsWithin(int age, int year, double s) => -Accurate.ExpM1(-Hazard(age, year, s));

    /// <summary>∫ μ₍ₓ₎₊ⱼ₊ᵤ du over u from 0 to s.</summary>
    internal abstract double Hazard(int age, int year, double s);

    protected static string FallingForce(string parameter, double value) =>
        Invariant($"with {parameter} = {value} the force of mortality falls with age, so this law does not describe adults");

    private protected override LifePath NewPath(int age)
    {
        Require.That(age < Omega, nameof(age), age, $"an age below omega, which is {Omega}");
        var (p, q) = (new double[Omega - age], new double[Omega - age]);
        for (var year = 0; year < p.Length - 1; year++)
            (p[year], q[year]) = (Math.Exp(-Hazard(age, year, 1)), DeathsWithin(age, year, 1));
        q[^1] = 1;
        return new LifePath(this, age, p, q);
    }
}
