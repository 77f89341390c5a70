using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>The English and Indonesian words that a book of policies uses for values.</summary>
internal static partial class Vocabulary
{
    private static readonly Dictionary<string, string> Signs = PolicyWords.Words(
        ("IDR", "rp rupiah 360"), ("EUR", "€ euro euros"), ("GBP", "£"), ("INR", "₹"), ("MYR", "rm ringgit"), ("USD", "us$ 840"), ("SGD", "s$"),
        ("$", "$ dollar dollars dolar"), ("JPY", "¥ yen"), ("THB", "฿ baht"), ("PHP", "₱"), ("KRW", "₩"), ("VND", "₫"));

    /// <summary>What databases and data frames write for no value.</summary>
    private static readonly HashSet<string> NoValue =
        new([@"\N", "NULL", "(null)", "NA", "<NA>", "N/A", "NaN", "NaT"], StringComparer.OrdinalIgnoreCase);

    public static bool MeansNoValue(string text) => text is [> '9' or '(', _, ..] and { Length: <= 6 } && NoValue.Contains(text);

    /// <summary>What other systems write for a date that never comes, such as 9999-12-31.</summary>
    public static bool MeansNoDate(string text) => NoDate().IsMatch(text) || IsForLife(text);

    /// <summary>A word for a period or an amount of 0. It differs from an empty cell, which leaves the value to the product.</summary>
    public static bool MeansNone(string text) =>
        Column.KeyOf(text) is "none" or "nil" or "no" or "noguarantee" or "notguaranteed" or "nodeferral" or "immediate"
            or "tidak" or "tidakada" or "tdkada" or "nihil" or "tanpa" or "tanpagaransi" or "tanpajaminan" or "segera" or "langsung";

    /// <summary>How many of the period that a heading or a cell names make a year: 12 for "Premi per bulan".</summary>
    public static int? TimesAYear(string text) =>
        Period().Match(text).Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is { } period
            ? int.Parse(period.Name.AsSpan(1), CultureInfo.InvariantCulture)
            : null;

    public static bool IsYears(string unit) => unit.ToLowerInvariant() is "" or "y" or "yr" or "yrs" or "year" or "years" or "th" or "thn" or "tahun";

    public static bool IsForLife(string text) =>
        Column.KeyOf(text) is "life" or "wholelife" or "lifetime" or "lifepay" or "paylife" or "wl" or "seumurhidup";

    /// <summary>The code that a sign stands for, "$" for any dollar, or null where it is no currency.</summary>
    public static string? Currency(string sign) => Signs.GetValueOrDefault(sign) ?? (sign.Length == 3 && sign.All(char.IsAsciiLetterUpper) ? sign : null);

    public static string? CurrencyIn(string heading) => CurrencySign().Match(heading) is { Success: true } sign ? Currency(sign.Value.ToUpperInvariant()) : null;

    public static bool Fits(string sign, string currency) => sign == currency || (sign == "$" && currency is [.., 'D'] or "MXN" or "ARS" or "CLP" or "COP");

    /// <summary>Whether no amount in this currency has three decimals.</summary>
    public static bool RulesOutThousandths(string? currency) => currency is "IDR" or "$" or "USD" or "EUR" or "GBP" or "SGD" or "MYR" or "INR" or "JPY";

    public static bool SaysScaled(string headingOrTitle) => Scale().IsMatch(headingOrTitle);

    /// <summary>Whether the words beside an amount, such as "juta" or "K", make it thousands or millions.</summary>
    public static bool IsScale(string words) => SaysScaled(words) || ShortScale().IsMatch(words);

    public static bool SaysSmoking(string text) =>
        text.Contains("smok", StringComparison.OrdinalIgnoreCase) || text.Contains("rokok", StringComparison.OrdinalIgnoreCase);

    public static bool SaysYears(string heading) => Years().IsMatch(heading);

    public static bool SaysMonthsAlone(string heading) => PolicyWords.SaysMonths(heading) && !SaysYears(heading);

    /// <summary>A unit of time that is neither years nor months.</summary>
    public static bool SaysOtherTime(string heading) => OtherTime().IsMatch(heading);

    public static bool IsStandard(string rating) => Column.KeyOf(rating) is "standard" or "standar" or "std" or "none" or "nil" or "no" or "tidak";

    public static bool SaysPerMille(string heading) => PerMille().IsMatch(heading);

    public static bool AsksIfNotSmoker(string headingKey) => NotSmoker().IsMatch(headingKey);

    /// <summary>Whether a cell says how the money is sent, as in "Transfer", and so not only how often.</summary>
    public static bool SaysPaymentMethod(string text) => PaymentMethod().IsMatch(text);

    [GeneratedRegex(@"(?<!\p{L})(rp|rupiah|idr|usd|eur|gbp|sgd|myr|aud|cad|jpy|inr|chf|dollars?|dolar|euros?|rm|ringgit|yen|baht)(?!\p{L})|[$€£₹¥฿₱₩₫]", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencySign();

    [GeneratedRegex(@"(?<!\p{L})(thousands?|millions?|billions?|ribu(an)?|juta(an)?|mil[iy]ar|jt)(?!\p{L})|(?<![0-9][.,]?)000s?(?![0-9])|[(x×]\s*1[.,]?000\b|\([$€£]?[km]\)|(rp\.?|idr|usd|[$(])\s*(rb|mn|mio|mln|bn)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    /// <summary>Each group is named for its count.</summary>
    [GeneratedRegex(
        """
          (?<x2> semi.?annual|half.?year|semester )
        | (?<x4> quarter|triwulan|kuartal )
        | (?<x12> month|bulan|(?<!\p{L})(p\.?m|mth|mthly|mo)(?!\p{L})|bln )
        | (?<x52> week|minggu )
        | (?<x365> daily|harian|per.?(day|hari) )
        | (?<x1> year|annu(al|m)|tahun|thn|(?<!\p{L})p\.?a(?!\p{L}) )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Period();

    [GeneratedRegex("year|yrs|tahun|thn", RegexOptions.IgnoreCase)]
    private static partial Regex Years();

    [GeneratedRegex(@"(?<!\p{L})(k|m|mm|mn|mio|b|bn|rb)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex ShortScale();

    [GeneratedRegex(@"(?<!\p{L})(days?|weeks?|quarters|hari|minggu)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex OtherTime();

    [GeneratedRegex("(?<![0-9])(9999|2999|0000)(?![0-9])|^(0|99991231|1899-12-3[01]|1900-01-01|01/01/1900)($|[ T])")]
    private static partial Regex NoDate();

    [GeneratedRegex("^(is)?(non|not|never|bukan|tidak).*(smok|rokok)")]
    private static partial Regex NotSmoker();

    [GeneratedRegex("‰|per[ _]?(mil|thousand|seribu|1[.,]?000)", RegexOptions.IgnoreCase)]
    private static partial Regex PerMille();

    [GeneratedRegex("transfer|deb[ei]t|cash|tunai|card|kartu|giro|cheque|virtual|potong", RegexOptions.IgnoreCase)]
    private static partial Regex PaymentMethod();
}
