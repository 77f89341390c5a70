using System.Globalization;
using System.Text.RegularExpressions;

namespace PolicyAdmin.Web.Console;

/// <summary>The quote form's numbers that only some products take. Their labels name their units, so they are read strictly.</summary>
internal static partial class PlanNumbers
{
    public static readonly string[] Fields = ["termMonths", "loanRate", "deferredYears", "guaranteedYears"];

    public static TypedNumber Read(string field, string typed)
    {
        if (field == "loanRate")
            return Percentage(typed);
        return int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? new TypedNumber($"{count}", null, [])
            : Refused(typed, $"a whole number of {(field == "termMonths" ? "months" : "years")}, in digits alone");
    }

    /// <summary>Gives the rate as an event has it: 0.125 for 12.5.</summary>
    private static TypedNumber Percentage(string typed)
    {
        if (BelowAHundred().Match(typed) is not { Success: true, Groups: var parts })
            return Refused(typed, "a percentage below 100, such as 12 or 12.5");

        var percent = decimal.Parse(parts["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        var mayBeAFraction = percent is > 0 and < 1 && !typed.EndsWith('%');
        string[] warnings = mayBeAFraction ? [$"\"{typed}\" was read as a percentage; for 12%, write 12"] : [];
        return new TypedNumber(Money.Format(percent / 100), null, warnings);
    }

    private static TypedNumber Refused(string typed, string expected) => new(null, $"found \"{Fault.Excerpt(typed)}\"; expected {expected}", []);

    [GeneratedRegex(@"^(?<number>[0-9]{1,2}([.,][0-9]{1,8})?) ?%?\z")]
    private static partial Regex BelowAHundred();
}
