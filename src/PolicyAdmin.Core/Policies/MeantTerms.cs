using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>
/// The terms that a sender may have meant by an unknown member. It reads more forms than an event may have, such as
/// "10 years" and "monthly". These terms are never stored: they only show whether the premium would be different.
/// </summary>
internal static partial class MeantTerms
{
    private const double Standard = 100;

    /// <summary>Null where the value cannot be read as that field.</summary>
    /// <param name="terms">The event's own terms.</param>
    /// <param name="field">The absent field that the member resembles.</param>
    /// <param name="life">The insured that the member is about.</param>
    /// <param name="name">The member's name, which may give a unit.</param>
    /// <param name="text">Its value.</param>
    public static PolicyTerms? Of(PolicyTerms terms, string field, int life, string name, string text) => field switch
    {
        "termYears" when terms.TermMonths is null && Years(terms, name, text) is { } years => terms with { TermYears = years },
        "termMonths" when terms.TermYears is null && Count(text) is { } months and > 0 => terms with { TermMonths = months },
        "loanRate" when Rate(name, text) is { } rate => terms with { LoanRate = rate },
        "deferredYears" when Period(terms, name, text) is { } years => terms with { DeferredYears = years },
        "guaranteedYears" when Period(terms, name, text) is { } years => terms with { GuaranteedYears = years },
        "premiumYears" or "paymentsPerYear" when PolicyWords.Frequency(text) == PolicyWords.SinglePremium => terms with { PremiumYears = 1 },
        "premiumYears" when Years(terms, name, text) is { } years => terms with { PremiumYears = years },
        "paymentsPerYear" when Whole(PolicyWords.Frequency(text) ?? text.TrimEnd('x', 'X')) is { } payments and > 0 => terms with { PaymentsPerYear = payments },
        "currency" when Currencies.DecimalsOf(text.ToUpperInvariant()) is not null => terms with { Currency = text.ToUpperInvariant() },
        _ when LifeWith(terms.Insureds[life], field, name, text) is { } changed =>
            terms with { Insureds = [.. terms.Insureds.Select((insured, index) => index == life ? changed : insured)] },
        _ => null,
    };

    private static InsuredLife? LifeWith(InsuredLife life, string field, string name, string text) => field switch
    {
        "age" when Whole(text) is { } age => life with { Age = age },
        "sex" when Enum.TryParse<Sex>(PolicyWords.Sex(text), ignoreCase: true, out var sex) => life with { Sex = sex },
        "riskClass" when text.Length is > 0 and <= CatalogChange.LongestCode && !text.Any(char.IsControl) =>
            life with { RiskClass = PolicyWords.SmokerClass(text) ?? text.ToLowerInvariant() },
        "mortalityPercent" when Number(text.TrimEnd('%')) is { } percent and > 0 =>
            life with { MortalityPercent = text is ['+', ..] || PolicyWords.SaysExtra(name) ? Standard + percent : percent },
        _ => null,
    };

    /// <summary>12, "12%" and 0.12 all show that a rate was meant.</summary>
    private static double? Rate(string name, string text)
    {
        if (Number(text.Split('%')[0].Replace(',', '.')) is not ({ } number and >= 0))
            return null;
        var rate = number >= 1 || text.Contains('%') ? number / 100 : number;
        var yearly = PolicyWords.SaysMonths($"{name} {text}") || name.Contains("monthly", StringComparison.Ordinal) ? 12 * rate : rate;
        return yearly < 1 ? yearly : null;
    }

    private static int? Count(string text) =>
        OneNumber().Match(text) is { Success: true } found ? int.Parse(found.Groups["count"].ValueSpan, CultureInfo.InvariantCulture) : null;

    private static int? Period(PolicyTerms terms, string name, string text) => Count(text) == 0 ? 0 : Years(terms, name, text);

    private static int? Years(PolicyTerms terms, string name, string text)
    {
        if (Count(text) is not { } count)
            return null;

        var years = PolicyWords.SaysMonths($"{name} {text}") ? (count + 11) / 12
            : PolicyWords.SaysToAge(name) || ToAge().IsMatch(text) ? YearsToAge(terms, count)
            : count;
        return years is > 0 and <= EventReader.MostYears ? years : null;
    }

    /// <summary>The product's age basis is not known here, so a birth date gives either of two ages, and the one that changes nothing wins.</summary>
    private static int YearsToAge(PolicyTerms terms, int lastAge)
    {
        var life = terms.Insureds[0];
        if (life.Age is not null || life.BirthDate is not { } birthDate)
            return lastAge - life.Age.GetValueOrDefault();

        var years = lastAge - Age.On(birthDate, terms.IssueDate);
        return years - 1 == (terms.PremiumYears ?? terms.TermYears) ? years - 1 : years;
    }

    private static int? Whole(string text) => Number(text) is { } number and >= 0 and <= EventReader.MostYears && double.IsInteger(number) ? (int)number : null;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    [GeneratedRegex(@"^(\p{L}[^0-9]*)?(?<count>[0-9]{1,4})(\.0+)?[^0-9]*$")]
    private static partial Regex OneNumber();

    [GeneratedRegex(@"(?<!\p{L})(to|until|till|age|usia|umur|s/d|sampai|hingga)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex ToAge();
}
