using System.Text.RegularExpressions;

namespace PolicyAdmin.Core.Policies;

internal enum Resemblance
{
    None,

    /// <summary>Any short name is close to many others: <c>agent</c> begins with <c>age</c>, and <c>tax</c> is two edits from <c>sex</c>.</summary>
    Weak,
    Strong,
}

/// <summary>A name resembles a field if it begins with it, is within two edits of it, or is one of its headings in a spreadsheet.</summary>
internal static partial class SimilarNames
{
    private const int MostEdits = 2;
    private const int LongestShortField = 4;

    /// <param name="key">An unknown name, as <see cref="Input.PolicyWords.KeyOf"/> writes it.</param>
    /// <param name="field">A field's name in an event.</param>
    public static Resemblance Between(string key, string field)
    {
        var fieldKey = field.ToLowerInvariant();
        var headings = FieldHeadings.Of(field);
        bool Names(string heading) => heading == fieldKey || headings.Certain.Contains(heading) || headings.Loose.Contains(heading);
        bool NamesWithUnit(string heading) => heading != key && (Names(heading) || Names($"{heading}years"));
        if (Names(key) || Names(WhichLife().Replace(key, "")) || (field is "termYears" or "premiumYears" && NamesWithUnit(UnitOfTime().Replace(key, ""))))
            return Resemblance.Strong;
        if (!key.StartsWith(fieldKey, StringComparison.Ordinal) && !IsWithin(MostEdits, key, fieldKey))
            return NamesForSomeProducts(key, field) ? Resemblance.Weak : Resemblance.None;
        return field.Length > LongestShortField ? Resemblance.Strong : Resemblance.Weak;
    }

    /// <summary>A name such as <c>rate</c>, which is a loan's only where nothing around it says otherwise.</summary>
    public static bool IsBareRate(string key) =>
        UnitOfRate().Replace(key, "") is "rate" or "apr" or "margin" or "nominalrate" or "lendingrate" or "yearlyrate" or "monthlyrate" or "coverrate";

    /// <summary>A short word must be the same, since it is close to many others.</summary>
    public static bool IsMisspelling(string key, string word) => IsWithin(word.Length > LongestShortField ? MostEdits : 0, key, word);

    /// <summary>On an endowment, <c>interestRate</c> is not about a loan. So such a name counts only where it would change the premium.</summary>
    private static bool NamesForSomeProducts(string key, string field)
    {
        var headings = FieldHeadings.Of(field == "termMonths" ? "termYears" : field);
        var name = (field == "loanRate" ? UnitOfRate() : UnitOfTime()).Replace(key, "");
        var isForSome = headings.ForLoans.Contains(name) || headings.ForAnnuities.Contains(name);
        return field == "termMonths"
            ? Input.PolicyWords.SaysMonths(key) && (isForSome || headings.Certain.Contains(name) || headings.Loose.Contains(name))
            : isForSome;
    }

    /// <summary>An edit adds, drops or changes a letter, or swaps two neighbours.</summary>
    private static bool IsWithin(int edits, ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        if (Math.Abs(left.Length - right.Length) > edits)
            return false;
        var common = left.CommonPrefixLength(right);
        left = left[common..];
        right = right[common..];
        if (left.IsEmpty || right.IsEmpty)
            return true;
        if (edits == 0)
            return false;

        var isSwap = left.Length > 1 && right.Length > 1 && left[0] == right[1] && left[1] == right[0];
        return IsWithin(edits - 1, left[1..], right)
            || IsWithin(edits - 1, left, right[1..])
            || IsWithin(edits - 1, left[1..], right[1..])
            || (isSwap && IsWithin(edits - 1, left[2..], right[2..]));
    }

    [GeneratedRegex("^(insured|life)[1-4]?|(insured|life|tertanggung)?[1-4]?$")]
    private static partial Regex WhichLife();

    [GeneratedRegex("(in|dalam|dlm)?(years?|yrs|tahun|thn|months?|mths?|bulan|bln)$")]
    private static partial Regex UnitOfTime();

    [GeneratedRegex("(pct|percent|persen|flat|efektif)?(pa|perannum|(per)?(year|tahun|month|bulan))?$")]
    private static partial Regex UnitOfRate();
}
