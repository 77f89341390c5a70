using System.Text.Json.Nodes;

namespace PolicyAdmin.Application.Assumptions;

public sealed record AgeRange(int First, int Last);

/// <summary>A law that was fitted to a table. <paramref name="Mortality"/> can stand in a basis.</summary>
public sealed record FittedMortality(
    JsonObject Mortality, FitMethod Method, int FirstAge, int LastAge, double Objective, double LargestGap, IReadOnlyList<string> Warnings);

public sealed record CirParameters(string Kind, double R0, double Kappa, double Theta, double Sigma);

/// <summary>A model that was fitted to a history of rates. <paramref name="Interest"/> can stand in a basis.</summary>
public sealed record FittedInterest(
    CirParameters Interest, int Observations, double Step, DateOnly? FirstDate, DateOnly? LastDate, IReadOnlyList<string> Warnings);

/// <summary>Fits assumptions to data.</summary>
[UseCase(Permission.Quote)]
public static class Fitting
{
    /// <summary>By default it is fitted to all the table's ages.</summary>
    public static (FittedMortality Answer, Mortality Law) FitMortality(NamedMortality table, MortalityLaw law, FitMethod method, AgeRange? ages)
    {
        var rates = table.Rates;
        var all = new AgeRange(table.FirstAge, table.FirstAge + Math.Min(rates.Count - 1, rates.TakeWhile(q => q < 1).Count()));
        var (first, last) = ages ?? all;
        if (first < all.First || last > all.Last)
            throw new InputRefusedException("--ages", $"found {first}-{last}; expected ages that the table has, {all.First} to {all.Last}");

        var fit = OrRefuse(() => MortalityFit.Of(law, first, rates.Skip(first - all.First).Take(last - first + 1), method));
        var mortality = new JsonObject { ["kind"] = law.JsonName() };
        foreach (var (name, value) in fit.Parameters)
            mortality[name] = value;
        var hasSelectRates = table.Mortality.Ultimate != table.Mortality;
        string[] ofSelect = hasSelectRates ? ["the law was fitted to the ultimate rates; the select rates were left out"] : [];
        string[] warnings = [.. table.Warnings, .. ofSelect, .. fit.Warnings];
        return (new FittedMortality(mortality, method, first, last, fit.Objective, fit.LargestGap, warnings), fit.Mortality);
    }

    public static FittedInterest FitCir(RateReading history, DateOnly today)
    {
        var fit = OrRefuse(() => CirFit.Of(history.Rates, history.StepYears));
        var endsInFuture = history.LastDate > today.AddMonths(1);
        string[] ofDates = endsInFuture ? [$"the history ends in the future, on {history.LastDate?.Iso()}; check its dates"] : [];
        return new FittedInterest(
            new CirParameters("cir", fit.R0, fit.Kappa, fit.Theta, fit.Sigma), history.Rates.Count, history.StepYears,
            history.FirstDate, history.LastDate, [.. history.Warnings, .. ofDates, .. fit.Warnings]);
    }

    /// <summary>What <paramref name="compute"/> gives, with the library's objections as refused input.</summary>
    public static T OrRefuse<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (ActuarialException fault)
        {
            throw new InputRefusedException("", fault.Message);
        }
    }
}
