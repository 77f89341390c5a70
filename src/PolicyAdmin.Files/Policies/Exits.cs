using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a row's status and exit date as the end of its policy, or of its premiums.</summary>
/// <param name="statuses">The column of statuses.</param>
/// <param name="today">A policy cannot have matured if its term ends after this day.</param>
/// <param name="datesEveryStatus">Whether the column is a "status date", which policies in force have too.</param>
internal sealed partial class Exits(FieldReader statuses, DateOnly today, bool datesEveryStatus)
{
    public const string ExpectedStatus =
        "in force, lapsed, surrendered, died, cancelled or matured; or aktif, lapse, tebus, meninggal, batal or habis kontrak";

    public const string InForce = "inForce";

    /// <summary>A word that is not known here, and does not suggest an exit.</summary>
    public const string Unknown = "unknown";

    /// <summary>Premiums have stopped, perhaps early and for a lower sum.</summary>
    public const string PaidUp = "paidUp";

    /// <summary>Every premium that was due has been paid.</summary>
    private const string FullyPaid = "fullyPaid";

    private const string Waived = "waived";
    private const string Matured = "matured";
    private const string Death = "death";
    private const string AllDied = "allDied";
    private const int MostYears = 200;

    /// <summary>
    /// An exit is named by its reason in <c>PolicyTerminated</c>. "Inactive" and "claim" give no reason, so they are
    /// not here.
    /// </summary>
    private static readonly Dictionary<string, string> Statuses = PolicyWords.Words(
        (InForce, "inforce if inf active activeinforce premiumpaying inforcepremiumpaying reinstated notyetinforce issued grace graceperiod ingrace "
            + "aktif berlaku masihberlaku pulih terbit masaleluasa masatenggang lancar inpayment"),
        (PaidUp, "paidup reducedpaidup rpu inforcepaidup madepaidup bebaspremi polisbebaspremi aktifbebaspremi bebaspremiotomatis"),
        (FullyPaid, "fullypaid fullypaidup"),
        (Waived, "waiver premiumwaiver premiumwaived inforcepremiumwaived premiumholiday cutipremi"),
        (Matured, "matured maturity mature expired expiry habiskontrak akhirkontrak jatuhtempo"),
        ("lapse", "lapse lapsed laps"),
        ("surrender", "surrender surrendered fullsurrender tebus ditebus penebusan tebuspolis"),
        (AllDied, "alldied bothdied alldead bothdead lastdeath seconddeath semuameninggal keduanyameninggal"),
        (Death, "death died dead deceased deathclaim meninggal meninggaldunia klaimmeninggal klaimmeninggaldunia wafat kematian"),
        ("cancellation", "cancellation cancelled canceled cancel nottaken nottakenup ntu freelook batal dibatalkan pembatalan"));

    public static string? Status(string text) => PolicyWords.Find(Statuses, text);

    public static bool IsExit(string text) => Status(text) is not (null or InForce or FullyPaid or Waived or Matured);

    public static bool MaySayEnded(string text) => Ended().IsMatch(text);

    /// <summary>The reason for the row's <c>PolicyTerminated</c>, or <see cref="PaidUp"/>, or null. Its term must be settled.</summary>
    /// <param name="row">The row's values.</param>
    /// <param name="cells">The row as it was written.</param>
    public string? ReasonOf(RowValues row, Row cells)
    {
        // With no column of dates the statuses are not read, but a paid-up policy must still not be stored as one that pays.
        var written = statuses.CellIn(cells);
        var status = row.Text(PolicyField.Status) ?? (Status(written.Text) is PaidUp or FullyPaid ? Status(written.Text) : null);
        var date = row.Date(PolicyField.ExitDate);
        switch (status)
        {
            case null or InForce or Waived:
                CheckInForce(row, status, date);
                return null;
            case PaidUp:
                return IsMadePaidUp(row, date) ? PaidUp : null;
            case FullyPaid:
                if (!HasPaidAllBy(row, today))
                    row.Refuse(PolicyField.Status, "says that every premium is paid, but its terms leave some to pay; expected its premium term");
                return null;
            case Death when row is { HasSeveralLives: true, Product.EndsOnLastDeath: true }:
                row.Refuse(PolicyField.Status, $"found {written.Quoted}, but the policy goes on until its last life dies. If all have died, "
                    + "write \"all died\" or \"semua meninggal\"; if not, import the row as in force and send InsuredDied");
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
                var reason = status == AllDied ? Death : status;
                if (date is null)
                    row.Refuse(PolicyField.ExitDate, $"found no date; expected the date of the {reason}");
                return reason;
        }
    }

    /// <summary>The day that the term ends; null for whole life, and for a term that intake will refuse.</summary>
    private static DateOnly? Maturity(RowValues row) =>
        (row.Whole(PolicyField.TermMonths) ?? (12 * row.Whole(PolicyField.TermYears))) is > 0 and <= 12 * MostYears and var months
            ? row.Date(PolicyField.IssueDate)?.AddMonths(months)
            : null;

    /// <summary>Whether the last premium of the row's terms was due before this day, or is its only one.</summary>
    private static bool HasPaidAllBy(RowValues row, DateOnly day)
    {
        if (row.PremiumYears is not (> 0 and <= MostYears and var years))
            return false;
        var payments = Math.Clamp(row.Whole(PolicyField.PaymentsPerYear) ?? 1, 1, 12);
        var monthOfLast = (12 * years) - (12 / payments);
        return monthOfLast == 0 || row.Date(PolicyField.IssueDate)!.Value.AddMonths(monthOfLast) < day;
    }

    /// <summary>A row with one sum does not say whether that is the sum at issue or the one that is left.</summary>
    private bool IsMadePaidUp(RowValues row, DateOnly? date)
    {
        var (sum, newSum) = (row.Amount(PolicyField.SumAssured), row.Amount(PolicyField.PaidUpSum));
        var isReduced = newSum > 0 && newSum != sum;
        if (HasPaidAllBy(row, date < today ? date.Value : today) && !isReduced)
        {
            if (row.PremiumYears > 1)
                row.Warnings.Add("status: a paid-up policy is valued on the row's sum assured, which must be the sum in force");
            return false;
        }

        if (date is null || newSum is not > 0)
        {
            row.Refuse(PolicyField.Status, "says that the policy is paid up, which needs the day that premiums stopped (--map exitDate=COLUMN) "
                + "and the new sum beside the sum at issue (--map paidUpSum=COLUMN). Or import the row as in force, and send PolicyChanged");
        }
        else if (newSum > sum)
        {
            row.Refuse(PolicyField.PaidUpSum, $"found {newSum}; expected at most {sum}, the sum assured at issue");
        }
        else if (HasPaidAllBy(row, date.Value))
        {
            row.Refuse(PolicyField.ExitDate, $"found {date.Value.Iso()}, when no premium was left to stop; expected the day that premiums stopped");
        }

        return true;
    }

    private void CheckInForce(RowValues row, string? status, DateOnly? date)
    {
        if (status == Waived)
        {
            row.Warnings.Add("status: a policy whose premiums are waived or paused "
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
        + "|akhir|henti|keluar|putus|tutup|batal|tebus|mati|tinggal|habis|lunas|paid.?up|bebas.?premi",
        RegexOptions.IgnoreCase)]
    private static partial Regex Ended();
}
