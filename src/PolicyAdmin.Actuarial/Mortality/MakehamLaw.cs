using System.Numerics.Tensors;

namespace PolicyAdmin.Actuarial;

/// <summary>μₓ = a + b·cˣ, which is Gompertz's law where a = 0.</summary>
internal sealed class MakehamLaw : ParametricMortality
{
    private readonly double _a;
    private readonly double _b;
    private readonly double _c;
    private readonly double _logC;
    private readonly SelectPeriod? _select;

    public MakehamLaw(double a, double b, double c, int omega, SelectPeriod? select)
        : base(omega)
    {
        Require.That(b is > 0 and <= 10, nameof(b), b, "more than 0 and at most 10; it is about 0.00003 for people");
        Require.That(c is > 0 and <= 10, nameof(c), c, "more than 0 and at most 10; it is about 1.1 for people");
        Require.That(a <= 10 && a + (b * Math.Min(1, Math.Pow(c, omega))) >= 0, nameof(a), a, "at most 10, and a force a + b·c^x that is negative at no age");
        (_a, _b, _c, _logC, _select) = (a, b, c, Math.Log(c), select);
        Ultimate = select is null ? this : new MakehamLaw(a, b, c, omega, null);
    }

    public override Mortality Ultimate { get; }

    internal override string? Warning => _c < 1 ? FallingForce("c", _c) : null;

    /// <summary>t = ln(1 − ln(ₜpₓ)·ln c/μₓ)/ln c. It holds for Gompertz's law alone: with a constant or a select period there is no formula.</summary>
    internal override bool TryInvertSurvival(int age, Span<double> chances)
    {
        var growthPerForce = _logC / (_b * Math.Exp(_logC * age));
        if (_a != 0 || _select is not null || growthPerForce is not (> 1e-3 and < 1e100))
            return false;

        TensorPrimitives.Log(chances, chances);
        TensorPrimitives.Multiply(chances, -growthPerForce, chances);
        TensorPrimitives.Add(chances, 1, chances);
        TensorPrimitives.Log(chances, chances);
        TensorPrimitives.Multiply(chances, 1 / _logC, chances);
        TensorPrimitives.MinNumber(chances, Omega - age, chances);
        return true;
    }

    internal override double Hazard(int age, int year, double s)
    {
        var ageing = _b * Math.Exp(_logC * (age + year));
        if (_select is null || year >= _select.Years)
            return s * (_a + (ageing * Accurate.MeanGrowth(_logC * s)));

        var wearingOff = -Math.Log(_select.Factor);
        return Math.Pow(_select.Factor, _select.Years - year) * s
            * ((_a * Accurate.MeanGrowth(wearingOff * s)) + (ageing * Accurate.MeanGrowth((_logC + wearingOff) * s)));
    }
}
