using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>A law fitted to a table. The fit finds its own starting values.</summary>
public sealed class MortalityFit
{
    private const int FewestAges = 4;
    private const double PoorGap = 0.1;

    private MortalityFit(FitTarget target, TrialLaw law, Func<Mortality> mortality, (string Name, double Value)[] parameters, string? warning = null)
    {
        try
        {
            Mortality = mortality();
        }
        catch (ActuarialException fault)
        {
            throw LawSearch.NotConverged(fault.Message);
        }

        Parameters = new OrderedDictionary<string, double>(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value)));
        (Objective, LargestGap) = (Require.Finite(target.Objective(law)), Require.Finite(target.LargestGap(law)));
        var poor = LargestGap > PoorGap ? Invariant($"the law fits poorly: its survival differs from the table's by as much as {LargestGap:0.###}") : null;
        Warnings = [.. new[] { warning, Mortality.Warning, poor }.OfType<string>()];
    }

    /// <summary>The fitted law, ready for a <see cref="Basis"/>.</summary>
    public Mortality Mortality { get; }

    /// <summary>Its parameters, <c>omega</c> last, named as the methods of <see cref="Actuarial.Mortality"/> name them.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>What the <see cref="FitMethod"/> made best: a sum of squares, or the log-likelihood of one life.</summary>
    public double Objective { get; }

    /// <summary>The largest gap between the law's survival and the table's: the Kolmogorov-Smirnov distance.</summary>
    public double LargestGap { get; }

    /// <summary>What looks odd about the fit.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Fits a law to the rates <paramref name="q"/> from <paramref name="firstAge"/> on, as far as their first 1.</summary>
    /// <exception cref="ActuarialException">The rates are too few or are not probabilities, or the fit does not converge.</exception>
    public static MortalityFit Of(MortalityLaw law, int firstAge, IEnumerable<double> q, FitMethod method = FitMethod.Survivors)
    {
        var target = new FitTarget(firstAge, LifeTable.Rates(firstAge, q), Require.Defined(method, nameof(method)));
        if (target.Forces.Count() is < FewestAges and var count)
            throw new ActuarialException(nameof(q), $"ages {firstAge} to {target.LastAge} have {Plural.Of(count, "rate")} above 0 and below 1; a fit needs at least {FewestAges}");

        var (search, omega) = (new LawSearch(target), Math.Max(Mortality.DefaultOmega, target.LastAge + 1));
        return Require.Defined(law, nameof(law)) switch
        {
            MortalityLaw.DeMoivre => DeMoivre(search.BestDeMoivre()),
            MortalityLaw.Gompertz => Gompertz(search.BestGompertz()),
            MortalityLaw.Makeham => Makeham(search.BestMakeham()),
            _ => Weibull(search.BestWeibull()),
        };

        MortalityFit DeMoivre(int limit) => new(target, LawSearch.DeMoivre(limit), () => Mortality.DeMoivre(limit), [("omega", limit)]);

        MortalityFit Gompertz((double B, double C) p) =>
            new(target, LawSearch.Makeham(0, p.B, p.C), () => Mortality.Gompertz(p.B, p.C, omega), [("b", p.B), ("c", p.C), ("omega", omega)]);

        MortalityFit Weibull((double Shape, double Scale) p) =>
            new(target, LawSearch.Weibull(p.Shape, p.Scale), () => Mortality.Weibull(p.Shape, p.Scale, omega), [("shape", p.Shape), ("scale", p.Scale), ("omega", omega)]);

        MortalityFit Makeham((double A, double B, double C) p)
        {
            var ((a, b, c), warning) = (p, (string?)null);
            if (a < -b)
            {
                warning = Invariant($"the best a, {a:G4}, would make the force negative at young ages, so a was held at its least value, -b");
                (b, c) = search.BestGompertz(aPerB: -1);
                a = -b;
            }

            return new(target, LawSearch.Makeham(a, b, c), () => Mortality.Makeham(a, b, c, omega), [("a", a), ("b", b), ("c", c), ("omega", omega)], warning);
        }
    }
}
