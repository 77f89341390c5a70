using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

public sealed class ExitTests : SheetTest
{
    private const string Headings = "Term;Policy status;Termination date";

    [Fact]
    public async Task A_status_and_its_date_end_the_policy()
    {
        var imported = await ImportCaseAsync("status-column.csv");

        Assert.Equal("S-1|S-2|S-3", imported.Values("policyNumber"));
        Assert.Equal(
            ["PolicyTerminated S-2 lapse 2023-06-15", "PolicyTerminated S-3 death 2024-01-20"],
            imported.Exits.Select(exit => $"{exit["type"]} {exit["policyNumber"]} {exit["reason"]} {exit["effectiveDate"]}"));
        Assert.Equal(["line 5: exitDate: found no date; expected the date of the surrender"], imported.Errors);
        Assert.Equal(2, imported.Report.Exits.Stored);
        Assert.Empty(imported.Warnings);
    }

    [Theory]
    [InlineData("Surrendered", "surrender")]
    [InlineData("Meninggal Dunia", "death")]
    [InlineData("LAPSED", "lapse")]
    [InlineData("Not taken up", "cancellation")]
    [InlineData("batal", "cancellation")]
    public async Task An_exit_has_one_id_however_it_is_written(string word, string reason)
    {
        var exit = Assert.Single((await ImportAsync("Status Polis;Tgl Keluar", $"{word};15 Juni 2023")).Exits);
        var plain = Assert.Single((await ImportAsync("status;exitDate", $"{reason};2023-06-15")).Exits);

        Assert.Equal(reason, (string?)exit["reason"]);
        Assert.Equal(plain.ToJsonString(), exit.ToJsonString());
    }

    [Theory]
    [InlineData(Headings, "10;In force;|10;;|10;Active;NA|10;Aktif;9999-12-31|10;In-force;2030-01-15")]
    [InlineData(Headings, "2;Matured;2022-01-15|2;Expired;2022-01-14|2;Habis kontrak;")]
    [InlineData(Headings, "10;Grace period;|10;Masa Leluasa;")]
    [InlineData("Status;Status date", "Active;2020-01-15")]
    public async Task A_policy_in_force_or_at_its_term_needs_no_exit(string headings, string rows)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Equal(rows.Split('|').Length, imported.Report.Accepted.Count);
        Assert.Empty(imported.Exits);
        Assert.Empty(imported.Warnings);
    }

    [Theory]
    [InlineData("10;Inactive;2023-06-15", "status: found \"Inactive\"; expected in force, lapsed")]
    [InlineData("10;Terminated;", "status: found \"Terminated\"")]
    [InlineData("10;Suspended;2023-06-15", "status: found \"Suspended\"")]
    [InlineData("10;;2023-06-15", "status: found none, but the exit date 2023-06-15")]
    [InlineData("10;Matured;2023-06-15", "its term runs to 2030-01-15")]
    [InlineData("150;Matured;", "its term runs to 2170-01-15")]
    [InlineData(";Expired;", "it has no term")]
    [InlineData("10;Died;soon", "exitDate: found \"soon\"")]
    public async Task A_status_that_is_unclear_refuses_its_row(string row, string cause) =>
        Assert.Contains(cause, Assert.Single((await ImportAsync(Headings, $"10;Lapsed;2023-01-01|{row}")).Errors), StringComparison.Ordinal);

    [Theory]
    [InlineData(Headings, "10;Active;2023-06-15", "exitDate: was not used")]
    [InlineData("Status;Exit date", "Active;2019-12-31", "exitDate: was not used")]
    [InlineData(Headings, "10;Premium waiver;", "is valued as in force")]
    [InlineData(Headings, "2;Paid up;", "must be the sum in force")]
    [InlineData("Status;Exit date;Date of death", "Active;;2024-01-20", "\"Date of death\" is not read")]
    [InlineData("Status Code", "L", "is not read")]
    [InlineData("Status", "Lapsed", "--map exitDate=COLUMN")]
    [InlineData("Tanggal Keluar", "2023-06-15", "--map status=COLUMN")]
    [InlineData("Status;End date", "Lapsed;2023-01-15", "--map exitDate=\"End date\"")]
    public async Task Half_an_exit_is_a_warning(string headings, string row, string warning)
    {
        var imported = await ImportAsync(headings, row);

        Assert.Equal(1, imported.Report.Accepted.Count);
        Assert.Empty(imported.Exits);
        Assert.Contains(warning, Assert.Single(imported.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unknown_status_with_no_exit_date_is_in_force_with_a_warning()
    {
        var imported = await ImportAsync(Headings, "10;Active;|10;Pending review;");

        Assert.Equal(2, imported.Report.Accepted.Count);
        AssertOne("\"Pending review\" is not a known status", imported.Warnings);
    }

    [Fact]
    public async Task An_end_date_can_be_named_as_the_exit_date()
    {
        var imported = await ImportAsync("Term;Status;End date", "10;Lapsed;2023-06-15|10;Active;2030-01-15", "exitDate=End date");

        Assert.Equal(("10|10", "2023-06-15"), (imported.Values("termYears"), (string?)Assert.Single(imported.Exits)["effectiveDate"]));
    }

    [Fact]
    public async Task Exit_dates_follow_the_order_of_the_issue_dates()
    {
        var imported = await ImportAsync("issueDate;Status;Exit date", "01/15/2020;Lapsed;03/04/2023");

        Assert.Equal("2023-03-04", (string?)Assert.Single(imported.Exits)["effectiveDate"]);
        AssertRefused("--date-order", () => Imported.Open(Sheet("Status;Exit date", "Lapsed;03/04/2023")));
    }

    [Fact]
    public async Task A_paid_up_policy_with_its_date_and_both_sums_is_changed()
    {
        var imported = await ImportAsync("Term;Status;Tgl Status;UP Bebas Premi", "20;Bebas Premi;2024-01-15;180|20;Aktif;2020-01-15;n.a.");

        var change = Assert.Single(imported.Exits);
        Assert.Equal(
            "PolicyChanged P1 paidUp 2024-01-15 180",
            $"{change["type"]} {change["policyNumber"]} {change["change"]} {change["effectiveDate"]} {change["sumAssured"]}");
        Assert.Equal("1000|1000", imported.Values("sumAssured"));
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Theory]
    [InlineData("Term;Status", "90;Bebas premi", "send PolicyChanged")]
    [InlineData(Headings, "90;Paid up;", "send PolicyChanged")]
    [InlineData(Headings, "20;Paid up;2024-01-15", "--map paidUpSum=COLUMN")]
    [InlineData(Headings, "90;Fully paid;", "leave some to pay")]
    [InlineData($"{Headings};Paid-up sum", "20;Paid up;2024-01-15;1001", "expected at most 1000")]
    [InlineData($"{Headings};Paid-up sum", "2;Paid up;2021-06-15;500", "no premium was left to stop")]
    public async Task A_paid_up_policy_is_never_stored_as_one_that_pays(string headings, string row, string cause) =>
        Assert.Contains(cause, Assert.Single((await ImportAsync(headings, row)).Errors), StringComparison.Ordinal);

    [Fact]
    public async Task A_policy_with_no_premium_left_is_paid_up_by_its_terms()
    {
        var imported = await ImportAsync($"{Headings};Premium term", "90;Paid up;;single|90;Fully paid;;3");

        Assert.Equal(2, imported.Report.Accepted.Count);
        Assert.Empty(imported.Exits);
        Assert.Empty(imported.Warnings);
    }

    [Fact]
    public async Task One_death_does_not_end_a_policy_that_runs_to_the_last()
    {
        var imported = await ImportAsync(
            "productCode;Age 2;Status;Exit date",
            "LAST;35;Died;2024-01-20|LAST;35;Keduanya meninggal;2024-01-20|LAST;;Died;2024-01-20|WL;35;Died;2024-01-20");

        Assert.Equal(["P2 death", "P3 death", "P4 death"], imported.Exits.Select(exit => $"{exit["policyNumber"]} {exit["reason"]}"));
        Assert.Contains("send InsuredDied", Assert.Single(imported.Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_marital_status_is_not_that_of_the_policy() =>
        Assert.Equal(2, (await ImportAsync("Status;Exit date", "Kawin;|Belum kawin;")).Report.Accepted.Count);
}
