using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a row's status and exit date as the end of its policy.</summary>
/// <param name="today">A policy cannot have matured if its term ends after this day.</param>
/// <param name="datesEveryStatus">Whether the column is a "status date", which policies in force have too.</param>
internal sealed partial class Exits(DateOnly today, bool datesEveryStatus)
{
    public const string ExpectedStatus =
        "in force, lapsed, surrendered, died, cancelled or matured; or aktif, lapse, tebus, meninggal, batal or habis kontrak";

    public const string InForce = "inForce";

    /// <summary>A word that is not known here, and does not suggest an exit.</summary>
    public const string Unknown = "unknown";

    private const string PaidUp = "paidUp";
    private const string Matured = "matured";

    /// <summary>
    /// An exit is named by its reason in <c>PolicyTerminated</c>. "Inactive" and "claim" give no reason, so they are
    /// not here.
    /// </summary>
    private static readonly Dictionary<string, string> Statuses = PolicyWords.Words(
        (InForce, "inforce if inf active activeinforce premiumpaying inforcepremiumpaying reinstated notyetinforce issued grace graceperiod ingrace "
            + "aktif berlaku masihberlaku pulih terbit masaleluasa masatenggang"),
        (PaidUp, "paidup fullypaid fullypaidup reducedpaidup inforcepaidup waiver premiumwaiver premiumwaived inforcepremiumwaived premiumholiday bebaspremi cutipremi"),
        (Matured, "matured maturity mature expired expiry habiskontrak akhirkontrak jatuhtempo"),
        ("lapse", "lapse lapsed laps"),
        ("surrender", "surrender surrendered fullsurrender tebus ditebus penebusan tebuspolis"),
        ("death", "death died dead deceased deathclaim meninggal meninggaldunia klaimmeninggal klaimmeninggaldunia wafat kematian"),
        ("cancellation", "cancellation cancelled canceled cancel nottaken nottakenup ntu freelook batal dibatalkan pembatalan"));

    public static string? Status(string text) => PolicyWords.Find(Statuses, text);

    public static bool IsExit(string text) => Status(text) is not (null or InForce or PaidUp or Matured);

    public static bool MaySayEnded(string text) => Ended().IsMatch(text);

    /// <summary>The reason for the row's <c>PolicyTerminated</c>, or null where it has none. Its term must be settled.</summary>
    /// <param name="row">The row's values.</param>
    /// <param name="written">Its status as it was written.</param>
    public string? ReasonOf(RowValues row, Cell written)
    {
        var status = row.Text(PolicyField.Status);
        var date = row.Date(PolicyField.ExitDate);
        switch (status)
        {
            case null or InForce or PaidUp:
                CheckInForce(row, status, date);
                return null;
            case Unknown when date is not null:
                row.Refuse(PolicyField.Status, $"found {written.Quoted}; expected {ExpectedStatus}");
                return null;
            case Unknown:
                row.Warnings.Add($"status: {written.Quoted} is not a known status; with no exit date, the policy is taken to be in force");
                return null;
            case Matured:
                CheckMatured(row, date);
                return null;
            default:
                if (date is null)
                    row.Refuse(PolicyField.ExitDate, $"found no date; expected the date of the {status}");
                return status;
        }
    }

    /// <summary>The day that the term ends; null for whole life, and for a term that intake will refuse.</summary>
    private static DateOnly? Maturity(RowValues row) =>
        row.Whole(PolicyField.TermYears) is > 0 and <= 200 and var years ? row.Date(PolicyField.IssueDate)?.AddYears(years) : null;

    private void CheckInForce(RowValues row, string? status, DateOnly? date)
    {
        if (status == PaidUp)
        {
            row.Warnings.Add("status: a policy that is paid up, or whose premiums are waived, "
                + "is valued as in force on the row's terms, with any premiums that those leave to pay");
        }

        // Some systems fill in the day that the policy is due to end.
        if (date is not { } day || day.AddDays(1) >= Maturity(row))
            return;
        if (status is null)
            row.Refuse(PolicyField.Status, $"found none, but the exit date {day.Iso()}; expected {ExpectedStatus}");
        else if (!datesEveryStatus)
            row.Warnings.Add("exitDate: was not used, since the status says that the policy is in force");
    }

    /// <summary>A policy matures by its term and needs no event, so the term must agree.</summary>
    private void CheckMatured(RowValues row, DateOnly? date)
    {
        if (Maturity(row) is not { } maturity)
        {
            row.Refuse(PolicyField.Status, "says that the policy has matured or expired, but it has no term; "
                + "expected lapsed, surrendered, died or cancelled");
        }
        else if ((date ?? today).AddDays(1) < maturity)
        {
            row.Refuse(PolicyField.Status, $"says that the policy had matured or expired by {(date ?? today).Iso()}, "
                + $"but its term runs to {maturity.Iso()}; expected them to agree");
        }
    }

    [GeneratedRegex(
        @"^\p{L}{1,2}$|^[0-9]+$|^(in|non|not|tidak)[ -]?(active|aktif|berlaku)|not in.?force|termina|claim|klaim|clos|\bend|exit|void|laps|surr|death|dead|died|deceas|cancel|matur|expir"
        + "|akhir|henti|keluar|putus|tutup|batal|tebus|mati|tinggal|habis|lunas",
        RegexOptions.IgnoreCase)]
    private static partial Regex Ended();
}
