namespace PolicyAdmin.Actuarial;

/// <summary>A law with trial parameters, which need not make a valid mortality.</summary>
/// <param name="Force">μ at an age.</param>
/// <param name="Hazard">∫μ from one age to another.</param>
internal sealed record TrialLaw(Func<double, double> Force, Func<double, double, double> Hazard);

/// <summary>The table that a law is fitted to. Each method is a sum of squared residuals, so that one optimiser serves them all.</summary>
internal sealed class FitTarget
{
    private readonly double[] _q;
    private readonly double[] _survivors;
    private readonly FitMethod _method;

    public FitTarget(int firstAge, double[] q, FitMethod method)
    {
        (FirstAge, _q, _method, _survivors) = (firstAge, q, method, new double[q.Length]);
        _survivors[0] = 1;
        for (var index = 1; index < q.Length; index++)
            _survivors[index] = _survivors[index - 1] * (1 - q[index - 1]);
    }

    public int FirstAge { get; }

    public int LastAge => FirstAge + _q.Length - 1;

    /// <summary>−ln pₓ at the middle of each year where it has a logarithm, and the deaths that it rests on.</summary>
    public IEnumerable<(double Age, double Force, double Deaths)> Forces =>
        from index in Indexes where _q[index] is > 0 and < 1 select (FirstAge + index + 0.5, Force(index), _survivors[index] * _q[index]);

    private IEnumerable<int> Indexes => Enumerable.Range(0, _q.Length);

    public double[] Residuals(TrialLaw law) => _method switch
    {
        FitMethod.Survivors => [.. Indexes.Select(index => SurvivalGap(law, index))],
        FitMethod.Force => [.. Indexes.Where(index => _q[index] < 1).Select(index => law.Force(FirstAge + index + 0.5) - Force(index))],
        _ => [.. Indexes.Select(index => Deviance(Deaths(index), Deaths(law, index)))],
    };

    public double SumOfSquares(TrialLaw law) => Residuals(law).Sum(residual => residual * residual) is var sum && double.IsNaN(sum) ? double.PositiveInfinity : sum;

    public double Objective(TrialLaw law) =>
        _method == FitMethod.Likelihood ? Indexes.Where(index => Deaths(index) > 0).Sum(index => Deaths(index) * Math.Log(Deaths(law, index))) : SumOfSquares(law);

    public double LargestGap(TrialLaw law) => Indexes.Max(index => Math.Abs(SurvivalGap(law, index)));

    /// <summary>Observed and fitted deaths each add up to 1, so the least sum of these squared is the greatest likelihood.</summary>
    private static double Deviance(double observed, double fitted)
    {
        if (observed == 0)
            return Math.Sqrt(fitted);
        var excess = (fitted - observed) / observed;
        var logRatio = Math.Abs(excess) < 0.5 ? Accurate.Log1P(excess) : Math.Log(fitted) - Math.Log(observed);
        return Math.CopySign(Math.Sqrt(Math.Abs(observed * (excess - logRatio))), excess);
    }

    private double Force(int index) => -Accurate.Log1P(-_q[index]);

    private double Survival(TrialLaw law, int index) => Math.Exp(-law.Hazard(FirstAge, FirstAge + index));

    private double SurvivalGap(TrialLaw law, int index) => Survival(law, index) - _survivors[index];

    private double Deaths(int index) => _survivors[index] * (index == _q.Length - 1 ? 1 : _q[index]);

    private double Deaths(TrialLaw law, int index) =>
        Survival(law, index) * (index == _q.Length - 1 ? 1 : -Accurate.ExpM1(-law.Hazard(FirstAge + index, FirstAge + index + 1)));
}
