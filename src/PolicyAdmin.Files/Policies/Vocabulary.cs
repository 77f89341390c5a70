using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>The English and Indonesian words that a book of policies uses for values.</summary>
internal static partial class Vocabulary
{
    public const string SinglePremium = "single";

    private static readonly Dictionary<string, string> Sexes = Words(("male", "m male man men l lk laki lakilaki lelaki pria"), ("female", "f female woman women w pr perempuan wanita"));

    private static readonly Dictionary<string, string> Frequencies = Words(
        ("1", "annual annually yearly tahunan"),
        ("2", "semiannual semiannually halfyearly semester semesteran"),
        ("4", "quarterly triwulan triwulanan kuartal kuartalan"),
        ("12", "monthly bulanan"),
        (SinglePremium, "single singlepremium sekaligus tunggal"));

    private static readonly Dictionary<string, string> Smoking = Words(("smoker", "y yes ya true 1 s smoker perokok"), ("nonsmoker", "n no tidak false 0 ns nonsmoker bukanperokok nonperokok"));

    private static readonly Dictionary<string, string> Signs = Words(("IDR", "rp rupiah"), ("EUR", "€ euro"), ("GBP", "£"), ("INR", "₹"), ("MYR", "rm"), ("USD", "us$"), ("SGD", "s$"), ("$", "$"), ("JPY", "¥"));

    /// <summary>P is left out: it is perempuan beside L, and pria beside W.</summary>
    public static string? Sex(string text) => Find(Sexes, text);

    public static string? Frequency(string text) => Find(Frequencies, text);

    public static string? SmokerClass(string text) => Find(Smoking, text);

    public static bool IsYears(string unit) => unit.ToLowerInvariant() is "" or "y" or "yr" or "yrs" or "year" or "years" or "th" or "thn" or "tahun";

    public static bool IsForLife(string text) => Column.KeyOf(text) is "life" or "wholelife" or "lifetime" or "wl" or "seumurhidup";

    /// <summary>The code that a sign stands for, "$" for any dollar, or null where it is no currency.</summary>
    public static string? Currency(string sign) => Signs.GetValueOrDefault(sign) ?? (sign.Length == 3 && sign.All(char.IsAsciiLetterUpper) ? sign : null);

    public static string? CurrencyIn(string heading) => CurrencySign().Match(heading) is { Success: true } sign ? Currency(sign.Value.ToUpperInvariant()) : null;

    public static bool Fits(string sign, string currency) => sign == currency || (sign == "$" && currency is [.., 'D'] or "MXN" or "ARS" or "CLP" or "COP");

    /// <summary>Whether no amount in this currency has three decimals.</summary>
    public static bool RulesOutThousandths(string? currency) => currency is "IDR" or "$" or "USD" or "EUR" or "GBP" or "SGD" or "MYR" or "INR" or "JPY";

    public static bool SaysScaled(string headingOrTitle) => Scale().IsMatch(headingOrTitle);

    public static bool SaysMonths(string heading) => Months().IsMatch(heading);

    public static bool AsksIfNotSmoker(string headingKey) => NotSmoker().IsMatch(headingKey);

    /// <summary>A column that, left unread, makes the book look larger or smaller than it is.</summary>
    public static bool TellsOfState(Column column) => State().IsMatch(column.Key);

    private static string? Find(Dictionary<string, string> words, string text) => words.GetValueOrDefault(text) ?? words.GetValueOrDefault(Column.KeyOf(text));

    private static Dictionary<string, string> Words(params (string Meaning, string Words)[] entries) =>
        entries.SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Meaning))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"(?<!\p{L})(rp|rupiah|idr|usd|eur|gbp|sgd|myr|aud|cad|jpy|inr|chf)(?!\p{L})|[$€£₹¥]", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencySign();

    [GeneratedRegex(@"(?<!\p{L})(thousands?|millions?|billions?|ribu(an)?|juta(an)?|mil[iy]ar|jt)(?!\p{L})|(?<![0-9][.,]?)000s?(?![0-9])|[(x×]\s*1[.,]?000\b|\([$€£]?[km]\)", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex("month(?!ly)|bulan(?!an)|bln", RegexOptions.IgnoreCase)]
    private static partial Regex Months();

    [GeneratedRegex("^(is)?(non|not|never|bukan|tidak).*(smok|rokok)")]
    private static partial Regex NotSmoker();

    [GeneratedRegex("^(policy)?status(polis)?$|lapse|terminat|surrender|dateofdeath|deathdate|inforce|^active$|^aktif$|^(policy)?count$")]
    private static partial Regex State();
}
