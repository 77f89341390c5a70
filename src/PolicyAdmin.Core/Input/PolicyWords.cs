using System.Text.RegularExpressions;

namespace PolicyAdmin.Core.Input;

/// <summary>The English and Indonesian words that people use for a policy's terms, in events and in spreadsheets.</summary>
public static partial class PolicyWords
{
    public const string SinglePremium = "single";

    private static readonly Dictionary<string, string> Sexes = Words(("male", "m male man men l lk laki lakilaki lelaki pria"), ("female", "f female woman women w pr perempuan wanita"));

    private static readonly Dictionary<string, string> Frequencies = Words(
        ("1", "annual annually yearly tahunan pertahun"),
        ("2", "semiannual semiannually halfyearly semester semesteran persemester"),
        ("4", "quarterly triwulan triwulanan kuartal kuartalan pertriwulan"),
        ("12", "monthly bulanan perbulan"),
        (SinglePremium, "single singlepremium singlepay sekaligus tunggal premitunggal premisekaligus"));

    private static readonly Dictionary<string, string> Smoking = Words(("smoker", "y yes ya true 1 s smoker perokok"), ("nonsmoker", "n no tidak false 0 ns nonsmoker bukanperokok nonperokok"));

    /// <summary>P is left out: it is perempuan beside L, and pria beside W.</summary>
    public static string? Sex(string text) => Find(Sexes, text);

    /// <summary>The payments in a year, or <see cref="SinglePremium"/>.</summary>
    public static string? Frequency(string text) => Find(Frequencies, text);

    public static string? SmokerClass(string text) => Find(Smoking, text);

    public static bool SaysMonths(string heading) => Months().IsMatch(heading);

    public static bool SaysToAge(string heading) => ToAge().IsMatch(heading) && !Or().IsMatch(heading);

    /// <summary>Whether a rating is on top of standard mortality.</summary>
    public static bool SaysExtra(string heading) => Extra().IsMatch(heading);

    /// <summary>Lower case, with letters and digits only.</summary>
    public static string KeyOf(string text) => string.Concat(text.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The meaning of a word, in any letter case and with any spaces or punctuation.</summary>
    public static string? Find(Dictionary<string, string> words, string text) => words.GetValueOrDefault(text) ?? words.GetValueOrDefault(KeyOf(text));

    /// <summary>A table from each word to its meaning. The words of a meaning are separated by spaces.</summary>
    public static Dictionary<string, string> Words(params (string Meaning, string Words)[] entries) =>
        entries.SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Meaning))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"month(?!ly)|bulan(?!an)|bln|(?<!\p{L})(mths?|mos?|bl)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Months();

    [GeneratedRegex(@"(to|until|till|cease|cessation|maturity|expiry|end|(?<!\p{L}))[ _-]*age(?!\p{L})|(?<!\p{L})(usia|umur)(?!\p{L})|(s[/.]?d\.?|sampai|hingga)[ _-]*(usia|umur)", RegexOptions.IgnoreCase)]
    private static partial Regex ToAge();

    [GeneratedRegex(@"\b(or|atau)\b|(years?|tahun) ?/|/ ?(years?|tahun)", RegexOptions.IgnoreCase)]
    private static partial Regex Or();

    [GeneratedRegex(@"^(?!.*(incl|total|termasuk)).*(extra|ekstra|additional|tambahan|loading|(?<!\p{L})em(?!\p{L}))", RegexOptions.IgnoreCase)]
    private static partial Regex Extra();
}
