using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>A member of an event that is not one of its fields, and the fields that it may have been meant for.</summary>
public sealed record UnknownField(string Path, IReadOnlyList<MeantField> Meant)
{
    /// <summary>It stands inside another unknown member.</summary>
    public bool IsInner { get; init; }

    /// <summary>It stands in a list, or under a name such as <c>rider</c>, so it is probably not about this cover or its insured.</summary>
    public bool IsAboutOthers { get; init; }
}

/// <summary>A field that an unknown name resembles.</summary>
/// <param name="Path">The field.</param>
/// <param name="IsAbsent">Whether the event lacks it.</param>
/// <param name="IsWeak">Whether the names may well be alike by chance.</param>
/// <param name="Terms">The terms with the unknown member's value in the absent field, where the value can be read as that.</param>
public sealed record MeantField(string Path, bool IsAbsent, bool IsWeak, PolicyTerms? Terms);

/// <summary>Finds an event's unknown members at any depth, and what each may have meant.</summary>
internal sealed partial class UnknownFields(JsonFields root, IReadOnlyList<JsonFields> lives, PolicyTerms? terms)
{
    private static readonly BoundedCache<(string Key, string Field), object> Resemblances = new(capacity: 20_000);

    private readonly List<UnknownField> _found = [];

    /// <param name="root">The event, after all its fields were read.</param>
    /// <param name="lives">Its insureds.</param>
    /// <param name="terms">Its terms, where it is a valid issue or correction.</param>
    public static IReadOnlyList<UnknownField> Of(JsonFields root, IReadOnlyList<JsonFields> lives, PolicyTerms? terms)
    {
        var unknown = new UnknownFields(root, lives, terms);
        foreach (var (index, life) in lives.Index())
        {
            foreach (var (name, value) in life.Unknown.ToList())
                unknown.Add(name, value, index);
        }

        foreach (var (name, value) in root.Unknown.ToList())
            unknown.Add(name, value, life: 0);
        return unknown._found;
    }

    private static Resemblance Resembles(string key, string field) =>
        (Resemblance)(Resemblances.Find((key, field)) ?? Resemblances.Add((key, field), SimilarNames.Between(key, field)));

    private static int? Whole(string text) => Number(text) is { } number and >= 0 and <= EventReader.MostYears && double.IsInteger(number) ? (int)number : null;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    private static InsuredLife? LifeWith(InsuredLife life, string field, string text) => field switch
    {
        "age" when Whole(text) is { } age => life with { Age = age },
        "sex" when Enum.TryParse<Sex>(PolicyWords.Sex(text), ignoreCase: true, out var sex) => life with { Sex = sex },
        "riskClass" when text.Length is > 0 and <= CatalogChange.LongestCode && !text.Any(char.IsControl) =>
            life with { RiskClass = PolicyWords.SmokerClass(text) ?? text.ToLowerInvariant() },
        "mortalityPercent" when Number(text.TrimEnd('%')) is { } percent and > 0 => life with { MortalityPercent = percent },
        _ => null,
    };

    private void Add(string name, JsonField value, int life, bool isInner = false, bool isAboutOthers = false)
    {
        var key = SimilarNames.KeyOf(Fault.Excerpt(name));
        var owners = life < lives.Count ? new[] { root, lives[life] } : [root];
        var meant = new List<MeantField>();
        foreach (var owner in owners)
        {
            foreach (var field in owner.Known.Where(field => Resembles(key, field) != Resemblance.None).ToList())
            {
                var given = owner[field];
                var changed = !given.IsPresent && value.Written() is { } text ? TermsWith(field, text, life) : null;
                meant.Add(new MeantField(given.Path, !given.IsPresent, Resembles(key, field) == Resemblance.Weak, changed));
            }
        }

        if (!isInner || meant.Exists(field => field.Terms is not null))
            _found.Add(new UnknownField(value.Path, meant) { IsInner = isInner, IsAboutOthers = isAboutOthers });
        foreach (var (innerName, innerValue) in value.Inside())
            Add(innerName, innerValue, life, isInner: true, isAboutOthers || value.IsArray || Others().IsMatch(key));
    }

    /// <summary>Reads more forms than an event may have, such as "10" and "monthly": the question is what the sender meant.</summary>
    private PolicyTerms? TermsWith(string field, string text, int life) => terms is null ? null : field switch
    {
        "termYears" when Whole(text) is { } years and > 0 => terms with { TermYears = years, PremiumYears = terms.PremiumYears ?? years },
        "premiumYears" when Whole(text) is { } years and > 0 => terms with { PremiumYears = years },
        "paymentsPerYear" when PolicyWords.Frequency(text) == PolicyWords.SinglePremium => terms with { PremiumYears = 1 },
        "paymentsPerYear" when Whole(PolicyWords.Frequency(text) ?? text) is { } payments and > 0 => terms with { PaymentsPerYear = payments },
        "currency" when Currencies.DecimalsOf(text.ToUpperInvariant()) is not null => terms with { Currency = text.ToUpperInvariant() },
        _ when LifeWith(terms.Insureds[life], field, text) is { } changed =>
            terms with { Insureds = [.. terms.Insureds.Select((insured, index) => index == life ? changed : insured)] },
        _ => null,
    };

    [GeneratedRegex("rider|beneficiar|owner|holder|pay[eo]r|agent|agen$|broker|spouse|child|loan|previous|commission|reinsur|pemegang|waris|pasangan|tambahan")]
    private static partial Regex Others();
}
