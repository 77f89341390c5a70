using System.CommandLine;
using PolicyAdmin.Files.Rates;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary><c>fit cir</c>.</summary>
internal static class FitCirCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A history of rates in CSV or Excel, dated or evenly spaced." };
        var column = new Option<string>("--column") { Description = "The column of rates: its heading, or its number from 1." };
        var sheet = new Option<string>("--sheet") { Description = "The sheet to read in a workbook." };
        var step = StrictOption.Number("--step", "The years between two rates, where the file has no dates; a quarter is 0.25.");
        var percent = new Option<bool>("--percent") { Description = "The file has 5 for 5%." };
        var hold = new Option<bool>("--hold") { Description = "Each rate stays until the next, as in a list of a central bank's changes." };
        var command = Terminal.Command(
            "cir", "Fits the Cox-Ingersoll-Ross model to a history of interest rates.", "fit cir rates.csv --column rate --percent");
        command.With(file, column, sheet, step, percent, hold);
        var forms = new FormOptions(command);
        var plot = new PlotOption(command, "the history and the rate that the model expects");

        command.SetAction(parsed =>
        {
            var history = RateFiles.Read(new RateFile(
                parsed.GetRequiredValue(file), parsed.GetValue(column), parsed.GetValue(sheet),
                parsed.GetValue(step), parsed.GetValue(percent), forms.Read(parsed), parsed.GetValue(hold)));
            var answer = Fitting.FitCir(history, today: DateOnly.FromDateTime(DateTime.UtcNow));
            plot.Write(parsed, () => ChartOf(history, answer.Interest));
            Terminal.Print(parsed, answer, _ => Show(answer, history));
        });
        return command;
    }

    private static LineChart ChartOf(RateReading history, CirParameters fit)
    {
        var step = history.StepYears;
        var past = history.Rates.Count - 1;
        var ahead = Enumerable.Range(0, past + 1).Select(index => index * step).ToList();
        return new LineChart("Interest rate, % a year", "Years from the latest rate",
        [
            new Series("History", [.. history.Rates.Select((rate, index) => ((index - past) * step, 100 * rate))]),
            new Series("Expected", [.. ahead.Select(years => (years, 100 * (fit.Theta + ((fit.R0 - fit.Theta) * Math.Exp(-fit.Kappa * years)))))]),
            new Series("Long-term mean", [.. ahead.Select(years => ((2 * years) - ahead[^1], 100 * fit.Theta))]),
        ]);
    }

    private static void Show(FittedInterest answer, RateReading history)
    {
        var dates = (history.FirstDate, history.LastDate) is ({ } first, { } last) ? $", from {first.Iso()} to {last.Iso()}" : "";
        var model = answer.Interest;
        Console.WriteLine($"Read {history.Column} of {history.Format}{(history.InPercent ? ", in percent" : "")}");
        Terminal.WriteTable(
            $"Fitted to {answer.Observations.Counted("rate")}, {answer.Step:G4} {(answer.Step == 1 ? "year" : "years")} apart{dates}",
            [model.Kind, ""],
            [Figures.Row("r0", model.R0), Figures.Row("kappa", model.Kappa), Figures.Row("theta", model.Theta), Figures.Row("sigma", model.Sigma)]);
        Terminal.Warn(answer.Warnings);
    }
}
