using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace PolicyAdmin.Actuarial;

/// <summary>Finds the parameters of each law for one table. The search runs over logarithms, so that every trial has positive parameters.</summary>
internal sealed class LawSearch(FitTarget target)
{
    // Makeham's a is searched in thousandths, to be of the size of the other unknowns.
    private const double Thousandth = 1e-3;

    // Stands in for a residual that is not a number, so that the optimiser backs away.
    private const double Hopeless = 1e9;

    public static TrialLaw DeMoivre(int omega) =>
        new(age => age < omega ? 1 / (omega - age) : double.PositiveInfinity, (from, to) => to < omega ? Math.Log((omega - from) / (omega - to)) : double.PositiveInfinity);

    public static TrialLaw Makeham(double a, double b, double c) =>
        new(age => a + (b * Math.Pow(c, age)), (from, to) => (to - from) * (a + (b * Math.Pow(c, from) * Accurate.MeanGrowth(Math.Log(c) * (to - from)))));

    public static TrialLaw Weibull(double shape, double scale) =>
        new(age => shape / scale * Math.Pow(age / scale, shape - 1), (from, to) => Math.Pow(to / scale, shape) - Math.Pow(from / scale, shape));

    /// <summary>ω is whole, so every candidate is simply tried.</summary>
    public int BestDeMoivre()
    {
        var omega = Enumerable.Range(target.FirstAge + 1, Mortality.OldestAge + 1 - target.FirstAge).MinBy(omega => target.SumOfSquares(DeMoivre(omega)));
        return omega <= Mortality.OldestAge ? omega : throw NotConverged($"omega rises past {Mortality.OldestAge}");
    }

    /// <summary>The best b and c where a is a fixed multiple of b: 0 for Gompertz's law.</summary>
    public (double B, double C) BestGompertz(double aPerB = 0)
    {
        var best = Minimise(p => Makeham(aPerB * Math.Exp(p[0]), Math.Exp(p[0]), Math.Exp(p[1])), LogForceLines(age => age).Select(line => new[] { line.Level, line.Slope }));
        return (Math.Exp(best[0]), Math.Exp(best[1]));
    }

    public (double A, double B, double C) BestMakeham()
    {
        var (b, c) = BestGompertz();
        var lightest = target.Forces.Min(point => point.Force) / Thousandth;
        var starts = LogForceLines(age => age).Select(line => new[] { line.Level, line.Slope, lightest / 2 }).Append([Math.Log(b), Math.Log(c), 0]);
        var best = Minimise(p => Makeham(p[2] * Thousandth, Math.Exp(p[0]), Math.Exp(p[1])), starts);
        return (best[2] * Thousandth, Math.Exp(best[0]), Math.Exp(best[1]));
    }

    public (double Shape, double Scale) BestWeibull()
    {
        // ln μ = ln(shape) − shape·ln(scale) + (shape − 1)·ln(x).
        var starts = from line in LogForceLines(Math.Log)
                     let shape = Math.Max(0.1, line.Slope + 1)
                     select new[] { Math.Log(shape), (Math.Log(shape) - line.Level) / shape };
        var best = Minimise(p => Weibull(Math.Exp(p[0]), Math.Exp(p[1])), starts);
        return (Math.Exp(best[0]), Math.Exp(best[1]));
    }

    public static ActuarialException NotConverged(string cause) =>
        new("law", $"the fit did not converge: {cause}. Try another law or method, or another range of ages");

    /// <summary>Starting values: lines through ln μ, over all ages weighted by their deaths and over the older half alone.</summary>
    private IEnumerable<(double Level, double Slope)> LogForceLines(Func<double, double> ofAge)
    {
        var points = target.Forces.ToArray();
        var (x, y) = (Array.ConvertAll(points, point => ofAge(point.Age)), Array.ConvertAll(points, point => Math.Log(point.Force)));
        var weighted = Fit.PolynomialWeighted(x, y, Array.ConvertAll(points, point => point.Deaths), order: 1);
        var older = (points.Length - 1) / 2;
        return [(weighted[0], weighted[1]), Fit.Line(x[older..], y[older..])];
    }

    private double[] Minimise(Func<Vector<double>, TrialLaw> law, IEnumerable<double[]> starts)
    {
        var ends = starts.Select(start => Descend(law, CreateVector.DenseOfArray(start))).OfType<NonlinearMinimizationResult>();
        var best = ends.MinBy(end => target.SumOfSquares(law(end.MinimizingPoint)));
        if (best is null || !double.IsFinite(target.SumOfSquares(law(best.MinimizingPoint))))
            throw NotConverged("no parameters were found that come near the table");
        return best.ReasonForExit == ExitCondition.ExceedIterations ? throw NotConverged("its parameters keep drifting") : best.MinimizingPoint.ToArray();
    }

    private NonlinearMinimizationResult? Descend(Func<Vector<double>, TrialLaw> law, Vector<double> start)
    {
        var minimiser = new LevenbergMarquardtMinimizer(gradientTolerance: 0, stepTolerance: 1e-13, functionTolerance: 0, maximumIterations: 1000);
        var zeros = CreateVector.Dense<double>(Residuals(start).Count);
        try
        {
            return minimiser.FindMinimum(ObjectiveFunction.NonlinearModel((p, _) => Residuals(p), zeros, zeros), start);
        }
        catch (ArgumentException)
        {
            // This is how Math.NET reports a start or a step that is not finite. Another start may do better.
            return null;
        }

        Vector<double> Residuals(Vector<double> p) =>
            CreateVector.DenseOfArray(Array.ConvertAll(target.Residuals(law(p)), residual => Math.Abs(residual) < Hopeless ? residual : Hopeless));
    }
}
