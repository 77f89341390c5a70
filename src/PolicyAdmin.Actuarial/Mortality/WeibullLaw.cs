namespace PolicyAdmin.Actuarial;

/// <summary>ₓp₀ = exp(−(x/scale)^shape).</summary>
internal sealed class WeibullLaw : ParametricMortality
{
    private readonly double _shape;
    private readonly double _scale;

    public WeibullLaw(double shape, double scale, int omega)
        : base(omega)
    {
        Require.That(shape is > 0 and <= 50, nameof(shape), shape, "more than 0 and at most 50; it is about 7 for people");
        Require.That(scale is >= 0.01 and <= 1e12, nameof(scale), scale, "years, from 0.01 to 1e12; it is about 85 for people");
        (_shape, _scale) = (shape, scale);
    }

    internal override string? Warning => _shape < 1 ? FallingForce("shape", _shape) : null;

    internal override bool IsSingularAtBirth => true;

    internal override double Hazard(int age, int year, double s) =>
        age + year == 0 ? SinceBirth(s) : SinceBirth(age + year) * Accurate.ExpM1(_shape * Accurate.Log1P(s / (age + year)));

    private double SinceBirth(double age) => Math.Pow(age / _scale, _shape);
}
