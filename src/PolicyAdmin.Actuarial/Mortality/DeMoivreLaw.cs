namespace PolicyAdmin.Actuarial;

/// <summary>Deaths spread evenly up to ω.</summary>
internal sealed class DeMoivreLaw(int omega) : ParametricMortality(omega)
{
    internal override double DeathsWithin(int age, int year, double s) => s / (Omega - age - year);

    internal override double Hazard(int age, int year, double s) => -Accurate.Log1P(-DeathsWithin(age, year, s));
}
