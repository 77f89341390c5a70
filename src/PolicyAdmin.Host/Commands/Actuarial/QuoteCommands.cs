using System.CommandLine;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary><c>quote</c> and <c>simulate</c>.</summary>
internal static class QuoteCommands
{
    public static Command Quote()
    {
        var file = QuoteFile();
        var command = Terminal.Command(
            "quote", "Prints the premiums, reserves and cash values of a policy, without storing it.", "quote samples/quote.json");
        command.Add(file);
        var plot = new PlotOption(command, "the reserves by each method");
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var result = Quotes.Answer(JsonFile.Read(path), JsonFile.TablesBeside(path), isFile: true);
            plot.Write(parsed, () => ChartOf(result));
            return new AnswerPrinter<QuoteAnswer>(QuotePrinter.Print, answer => answer.Warnings).Print(parsed, result);
        });
        return command;
    }

    public static Command Simulate()
    {
        var file = QuoteFile();
        var paths = new Option<int>("--paths") { Description = "How many lifetimes to draw.", DefaultValueFactory = _ => Simulation.DefaultPaths };
        var seed = new Option<long>("--seed")
        {
            Description = "Picks the random numbers; one seed always gives one result.",
            DefaultValueFactory = _ => 1,
        };
        var command = Terminal.Command(
            "simulate",
            "Estimates a quote's values, and the spread of its loss, from random lifetimes.",
            "simulate samples/quote.json --paths 100000 --seed 7");
        command.With(file, paths, seed);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var count = parsed.GetValue(paths);
            if (count < Simulation.FewestPaths || count > Simulation.MostPaths)
                throw new InputRefusedException("--paths", $"found {count}; expected {Simulation.FewestPaths} to {Simulation.MostPaths}");
            var result = Quotes.Simulate(JsonFile.Read(path), JsonFile.TablesBeside(path), count, parsed.GetValue(seed));
            return new AnswerPrinter<SimulationAnswer>(Show, answer => answer.Warnings).Print(parsed, result);
        });
        return command;
    }

    private static Argument<string> QuoteFile() => new("FILE") { Description = "A quote in JSON, or an array of them; - is standard input." };

    private static LineChart ChartOf(object result) => (result is IReadOnlyList<object> and [var only] ? only : result) switch
    {
        QuoteAnswer { Reserves.Count: > 0 } answer => ReserveChart.Of(
            answer.Reserves.Select(method => (Enum.Parse<ReserveMethod>(method.Key, ignoreCase: true), method.Value.Terminal)),
            currency: null,
            answer.Plan?.TermMonths),
        RefusedQuote refused => throw new InputRefusedException(refused.Errors),
        IReadOnlyList<object> answers =>
            throw new InputRefusedException(PlotOption.Name, $"the file holds {answers.Count.Counted("quote")}; expected one to draw"),
        _ => throw new InputRefusedException(PlotOption.Name, "reserveMethods is empty; expected a method to draw"),
    };

    private static void Show(SimulationAnswer answer)
    {
        var premium = answer.NetAnnualPremium;
        var loss = answer.Loss;
        Terminal.WriteTable(
            $"{answer.Paths:N0} paths from seed {answer.Seed}",
            ["", "Estimate", "Standard error", "Exact"],
            [
                Factors("Benefit value, per unit", answer.BenefitValue),
                Factors("Annuity value", answer.AnnuityValue),
                ["Net annual premium", premium.Estimate, premium.StandardError, premium.Exact],
            ]);
        Terminal.WriteTable(
            null,
            ["Loss at issue on the exact net premium", ""],
            [
                ["Chance that it is positive", $"{100 * loss.ChancePositive:0.00#}%"],
                ["Standard deviation", loss.StandardDeviation],
                .. loss.Percentiles.Select(percentile => new object?[] { $"Percentile {percentile.Key}", percentile.Value }),
            ]);

        static object?[] Factors(string name, Simulated<double> value) =>
            [name, Figures.Factor(value.Estimate), Figures.Factor(value.StandardError), Figures.Factor(value.Exact)];
    }
}
