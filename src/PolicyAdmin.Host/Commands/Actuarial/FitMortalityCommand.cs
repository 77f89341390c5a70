using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary><c>fit mortality</c>.</summary>
internal static class FitMortalityCommand
{
    public static Command Create()
    {
        var command = Terminal.Command(
            "mortality", "Fits a law of mortality to a table.", "fit mortality table.csv --column male --law makeham --ages 20-100");
        var source = new MortalitySource(command);
        var law = StrictOption.Choice<MortalityLaw>("--law", "The law to fit.");
        var method = StrictOption.Choice<FitMethod>(
            "--method", "What to match: the survivors (the default), the force of mortality, or the likelihood of the deaths.");
        var ages = new Option<AgeRange?>("--ages")
        {
            Description = "The ages to fit, such as 20-100; all by default.",
            HelpName = "A-B",
            CustomParser = ParseAges,
        };
        law.Required = true;
        command.With(law, method, ages);
        var plot = new PlotOption(command, "the law against the table");
        command.SetAction(parsed =>
        {
            var table = source.Read(parsed);
            var chosenLaw = parsed.GetValue(law)!.Value;
            var chosenMethod = parsed.GetValue(method) ?? FitMethod.Survivors;
            var (answer, fitted) = Fitting.FitMortality(table, chosenLaw, chosenMethod, parsed.GetValue(ages));
            plot.Write(parsed, () => MortalityChart.Of(
                MortalityChart.Rates($"{Words.Of(chosenLaw)}, fitted", fitted, answer.FirstAge, answer.LastAge),
                MortalityChart.Rates("Table", table.Mortality, answer.FirstAge, answer.LastAge) with { AsDots = true }));
            Terminal.Print(parsed, answer, Show);
        });
        return command;
    }

    private static void Show(FittedMortality answer)
    {
        Terminal.WriteTable(
            $"Fitted to ages {answer.FirstAge} to {answer.LastAge} by the {answer.Method.JsonName()} method",
            [(string)answer.Mortality["kind"]!, ""],
            [
                .. answer.Mortality.Skip(1).Select(parameter => Figures.Row(parameter.Key, (double)parameter.Value!)),
                Figures.Row(answer.Method == FitMethod.Likelihood ? "Log-likelihood" : "Sum of squares", answer.Objective),
                Figures.Row("Largest gap in survival", answer.LargestGap),
            ]);
        Terminal.Warn(answer.Warnings);
    }

    private static AgeRange? ParseAges(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (text.Split('-', '–').Select(Age).ToArray() is [{ } first, { } last] && first < last)
            return new AgeRange(first, last);
        result.AddError($"--ages: found {text}; expected a younger and an older age, such as 20-100");
        return null;

        static int? Age(string part) => int.TryParse(part, NumberStyles.Integer, CultureInfo.InvariantCulture, out var age) ? age : null;
    }
}
