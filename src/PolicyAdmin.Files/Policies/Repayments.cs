using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>
/// Judges the words for how a loan is charged and repaid. Cover follows level monthly repayments,
/// or at a rate of 0 a debt that falls by the same amount each month. No other loan can be stored.
/// </summary>
internal static partial class Repayments
{
    public const string IfLevel = "If the loan does have level monthly repayments, give --map interestMethod=";

    private const string RateOfZero = "If its debt falls by the same amount each month, give it a rate of 0";

    /// <summary>Whether a cell under any heading can only be a kind of loan that would be stored wrongly.</summary>
    public static bool IsOtherMethod(string text) => OtherMethod().IsMatch(Column.KeyOf(text));

    /// <summary>Under a heading such as "Interest type".</summary>
    public static void CheckInterest(RowValues row, string words) => Check(row, words, isOfInstalments: false);

    /// <summary>Under a heading such as "Jenis Angsuran", where "menurun" and "tetap" are about the instalment and not the rate.</summary>
    public static void CheckInstalments(RowValues row, string words) => Check(row, words, isOfInstalments: true);

    private static void Check(RowValues row, string words, bool isOfInstalments)
    {
        var (key, quoted) = (Column.KeyOf(words), new Cell(words).Quoted);
        var isFlat = LoanRates.SaysFlat(words) || AddOn().IsMatch(key);
        var fallsEvenly = EqualPrincipal().IsMatch(key) || (isOfInstalments && Falling().IsMatch(key));
        var mayFallEvenly = LoanRates.SaysEffective(words) || OnBalance().IsMatch(key);
        if (RepaidAtEnd().IsMatch(key))
        {
            row.Refuse(PolicyField.InterestMethod, $"found {quoted}, so the debt does not fall each month as this product's cover does. "
                + $"Give the row a product with level cover. {IfLevel}");
        }
        else if (row.Text(PolicyField.LoanRate) == "0" && (isFlat || fallsEvenly || mayFallEvenly))
        {
            return;
        }
        else if (isFlat)
        {
            row.Refuse(PolicyField.InterestMethod, "says that the rate is flat, which does not show how the debt falls. "
                + LoanRates.AdviceOnFlat);
        }
        else if (fallsEvenly)
        {
            row.Refuse(PolicyField.InterestMethod, $"found {quoted}, but a loan with a rate has level repayments. {RateOfZero}");
        }
        else if (mayFallEvenly)
        {
            row.Warnings.Add($"interestMethod: the loan was taken to have level repayments. {RateOfZero}");
        }
        else if (!Level().IsMatch(key) && !(isOfInstalments && (key is "tetap" or "0" || Vocabulary.SaysPaymentMethod(words))))
        {
            row.Warnings.Add($"interestMethod: {quoted} was not understood, and the loan was taken to have level monthly repayments "
                + "at a rate that is not flat. If that is right, write Annuity or Anuitas, or give --map interestMethod=");
        }
    }

    [GeneratedRegex("^(bunga)?(flat|addon)(rate|interest)?$|^(interestonly|bullet|balloon|bungasaja|rekeningkoran)(loan|payment|repayment)?$")]
    private static partial Regex OtherMethod();

    [GeneratedRegex("addon|precomputed|ruleof78")]
    private static partial Regex AddOn();

    [GeneratedRegex(
        "interestonly|bullet|ball?oon|lumpsum|atmaturity|revolving|overdraft|^io$|^single(re)?(payment)?$"
        + "|bungasaja|hanyabunga|sekaligus|jatuhtempo|diakhir|rekeningkoran|musiman")]
    private static partial Regex RepaidAtEnd();

    [GeneratedRegex("(equal|fixed|constant|level)principal|straightline|^linear$|pokok(tetap|rata|sama)|(angsuran|cicilan)menurun")]
    private static partial Regex EqualPrincipal();

    [GeneratedRegex("^(menurun|decreasing|declining|reducing|sliding)$")]
    private static partial Regex Falling();

    [GeneratedRegex("reducing|declining|diminishing|decreasing")]
    private static partial Regex OnBalance();

    /// <summary>"Tetap" alone is left out: some lenders call a flat rate that.</summary>
    [GeneratedRegex(
        "^(bunga|angsuran|cicilan)?(ann?uitas|annuity|level|amorti[sz](ing|ed|ation)|emi|fixed|equal|repayment|monthly|bulanan|perbulan"
        + "|(principal|capital)(and)?interest|pokok(dan)?bunga)(rate|loan|(re)?payments?|install?ments?)?$|^(angsuran|cicilan)tetap$")]
    private static partial Regex Level();
}
