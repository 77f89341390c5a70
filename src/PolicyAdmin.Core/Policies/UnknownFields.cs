using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>A member of an event that is not one of its fields, and the fields that it may have been meant for.</summary>
public sealed record UnknownField(string Path, IReadOnlyList<MeantField> Meant)
{
    /// <summary>It stands inside another unknown member.</summary>
    public bool IsInner { get; init; }
}

/// <summary>A field that an unknown name resembles.</summary>
/// <param name="Path">The field.</param>
/// <param name="IsAbsent">Whether the event lacks it.</param>
/// <param name="IsWeak">Whether the names may well be alike by chance.</param>
/// <param name="Terms">The terms with the unknown member's value in the absent field, where the value can be read as that.</param>
/// <param name="IsAboutOthers">Whether the member stands where it is probably not about this cover or its insured, such as under <c>rider</c>.</param>
public sealed record MeantField(string Path, bool IsAbsent, bool IsWeak, PolicyTerms? Terms, bool IsAboutOthers);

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
                unknown.Add(name, value, new Place(index, IsInInsured: true));
        }

        foreach (var (name, value) in root.Unknown.ToList())
            unknown.Add(name, value, new Place(Life: 0, IsInInsured: false));
        return unknown._found;
    }

    private static Resemblance Resembles(string key, string field) =>
        (Resemblance)(Resemblances.Find((key, field)) ?? Resemblances.Add((key, field), SimilarNames.Between(key, field)));

    private void Add(string name, JsonField value, Place place)
    {
        var key = PolicyWords.KeyOf(Fault.Excerpt(name));
        var owners = place.Life < lives.Count ? new[] { root, lives[place.Life] } : [root];
        var meant = new List<MeantField>();
        var isBareRate = place.MayHoldLoanRate && SimilarNames.IsBareRate(key);
        Resemblance To(string field) => isBareRate && field == "loanRate" ? Resemblance.Weak : Resembles(key, field);
        foreach (var owner in owners)
        {
            foreach (var field in owner.Known.Where(field => To(field) != Resemblance.None).ToList())
            {
                var given = owner[field];
                var changed = terms is not null && !given.IsPresent && value.Written() is { } text ? MeantTerms.Of(terms, field, place.Life, key, text) : null;
                var isRateOfLoan = field == "loanRate" && place is { Parent: "loan", IsInInsured: false };
                var isAboutOthers = !isRateOfLoan && (place.IsAboutOthers || (owner == root && !place.MayHoldPolicyField(key)));

                // The first that fits is offered, and a name that says months is nearer to termMonths than to termYears.
                var one = new MeantField(given.Path, !given.IsPresent, To(field) == Resemblance.Weak, changed, isAboutOthers);
                meant.Insert(field == "termMonths" && changed is not null ? 0 : meant.Count, one);
            }
        }

        if (place.Parent is null || meant.Exists(field => field.Terms is not null))
            _found.Add(new UnknownField(value.Path, meant) { IsInner = place.Parent is not null });
        var inside = place with { Parent = key, IsAboutOthers = place.IsAboutOthers || value.IsListOfSeveral || Others().IsMatch(key) };
        foreach (var (innerName, innerValue) in value.Inside())
            Add(innerName, innerValue, inside);
    }

    [GeneratedRegex(
        "rider|beneficiar|owner|holder|pay[eo]r|agent|agen$|broker|spouse|child|dependa|depende|loan|previous|prior|existing|^other|history|income|salary|commission|reinsur"
        + "|pemegang|waris|pasangan|tambahan|penghasilan|lain")]
    private static partial Regex Others();

    [GeneratedRegex("prem|pay|bill|bayar|polic|polis|contract|plan|product|produk|cover|term")]
    private static partial Regex AboutPolicy();

    /// <summary>Where an unknown member stands. Its parent is the unknown member around it, if there is one.</summary>
    private readonly record struct Place(int Life, bool IsInInsured, string? Parent = null, bool IsAboutOthers = false)
    {
        /// <summary>True for <c>cover.rate</c>, as a product has it, and false for <c>tax.rate</c>.</summary>
        public bool MayHoldLoanRate =>
            !IsInInsured && Parent is null or "cover" or "loan" or "interest" or "credit" or "kredit" or "pinjaman" or "bunga";

        /// <summary>False for <c>meta.mode</c>, and for <c>insureds[0].alcohol.frequency</c>.</summary>
        public bool MayHoldPolicyField(string key) =>
            Parent is null || AboutPolicy().IsMatch(Parent) || !(IsInInsured || key is "mode" or "frequency" or "freq" or "frekuensi" or "term");
    }
}
