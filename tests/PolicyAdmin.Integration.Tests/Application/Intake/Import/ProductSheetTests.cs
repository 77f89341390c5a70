using System.Globalization;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Application.Intake.Import;

/// <summary>Sheets of loans, annuities and paid-up policies, each imported by the program into a fresh book.</summary>
public sealed class ProductSheetTests(Servers servers)
{
    private const string Catalog = """
        {
          "bases": [
            {"code": "SELECT", "mortality": {"kind": "table", "name": "SSSM"}, "interest": {"kind": "fixed", "rate": 0.055}},
            {"code": "MAKEHAM", "mortality": {"kind": "makeham", "a": 0.0007, "b": 5e-05, "c": 1.096478196143185},
             "interest": {"kind": "fixed", "rate": 0.06}}
          ],
          "products": [
            {"code": "CREDIT", "currency": "IDR", "benefit": "term", "claimTiming": "immediate", "cover": {"kind": "loan", "rate": 0.3},
             "pricing": [{"from": "1990-01-01", "basis": "SELECT"}]},
            {"code": "MORTGAGE", "currency": "IDR", "benefit": "term", "status": "joint", "claimTiming": "endOfPeriod", "cover": {"kind": "loan"},
             "pricing": [{"from": "1990-01-01", "basis": "SELECT"}]},
            {"code": "PENSION", "currency": "IDR", "benefit": "annuity", "pricing": [{"from": "1990-01-01", "basis": "MAKEHAM"}]},
            {"code": "COUPLE", "currency": "IDR", "benefit": "annuity", "status": "lastSurvivor", "annuity": {"survivorShare": 0.6},
             "pricing": [{"from": "1990-01-01", "basis": "MAKEHAM"}]},
            {"code": "END", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "1990-01-01", "basis": "MAKEHAM"}]}
          ]
        }
        """;

    private const string Terms = """
        SELECT concat_ws(' ', policy_number, (SELECT string_agg(key || '=' || value, ' ' ORDER BY key) FROM jsonb_each_text(body::jsonb)
            WHERE key IN ('termYears', 'termMonths', 'loanRate', 'deferredYears', 'guaranteedYears', 'group')))
        FROM audit.events WHERE type = 'PolicyIssued' ORDER BY policy_number
        """;

    private const string Premiums = "SELECT net_annual_premium::numeric(20, 2) FROM audit.premiums ORDER BY policy_number";

    /// <summary>The premiums were calculated separately, by repaying each loan month by month.</summary>
    [Fact]
    public async Task The_sample_list_of_loans_gives_its_terms_and_premiums()
    {
        using var cli = new Cli(await servers.NewMigratedDatabaseAsync());
        await cli.JsonAsync("catalog", "apply", Sample("loan-catalog.json"));
        string[] import = ["import", Sample("loans.csv"), "--set", "productCode=KREDIT", "--set", "group=BPR"];

        await cli.JsonAsync(import);
        var again = await cli.JsonAsync(import);

        Assert.Equal("0012500101 group=BPR loanRate=0.12 termMonths=30", (await StoredAsync(cli, Terms))[0]);
        Assert.Equal("0012500102 group=BPR loanRate=0.145 termMonths=24", (await StoredAsync(cli, Terms))[1]);
        Assert.Equal(["323950.07", "21840.00", "4723697.37", "3543.42", "154061.03"], await StoredAsync(cli, Premiums));
        Assert.Equal(5, (int)again["repeated"]!["count"]!);
    }

    /// <summary>The loans' premiums are from a separate implementation, and the annuity's from the R package lifecontingencies.</summary>
    [Fact]
    public async Task A_mixed_book_gives_each_row_the_terms_of_its_product()
    {
        using var cli = await NewBookAsync();

        var imported = await cli.JsonAsync("import", cli.Home.Write("book.csv", """
            Policy No,Product,Issue date,Age,Age 2,Sum assured,Term (months),Premium term,Premium frequency,Interest rate,Deferral,Portfolio
            A,CREDIT,2024-01-15,45,,100000000,30,,,12%,0,Bank
            B,MORTGAGE,2024-01-15,38,35,100000000,180,10,monthly,9%,0,Bank
            C,PENSION,2024-01-15,75,,10000000,,5,yearly,0,10,
            """));

        Assert.Empty(imported["warnings"]!.AsArray());
        Assert.Equal(
            ["A group=Bank loanRate=0.12 termMonths=30", "B group=Bank loanRate=0.09 termYears=15", "C deferredYears=10 guaranteedYears=0"],
            await StoredAsync(cli, Terms));
        var premiums = (await StoredAsync(cli, Premiums)).ConvertAll(text => double.Parse(text, CultureInfo.InvariantCulture));
        Assert.Equal(91_424.31, premiums[0], tolerance: 1);
        Assert.Equal(104_346.00, premiums[1], tolerance: 1);
        Assert.Equal(2_854_727, premiums[2], tolerance: 10);
    }

    [Fact]
    public async Task A_paid_up_row_stores_its_change_once()
    {
        using var cli = await NewBookAsync();
        var file = cli.Home.Write("book.csv", """
            No Polis;Produk;Tgl Terbit;Usia;UP;Masa Asuransi;Status;Tgl Status;UP Bebas Premi
            A;END;2015-01-15;40;10000000;20;Bebas Premi;2020-01-15;2400000
            """);

        var first = await cli.JsonAsync("import", file);
        var again = await cli.JsonAsync("import", file);

        Assert.Empty(first["warnings"]!.AsArray());
        Assert.Equal((1, 1), ((int)first["exits"]!["stored"]!, (int)again["exits"]!["repeated"]!));
        Assert.Equal(["paidUp 2020-01-15 2400000"], await StoredAsync(cli, """
            SELECT concat_ws(' ', body::jsonb ->> 'change', body::jsonb ->> 'effectiveDate', body::jsonb ->> 'sumAssured')
            FROM audit.events WHERE type = 'PolicyChanged'
            """));
    }

    [Fact]
    public async Task One_death_does_not_end_a_couples_annuity()
    {
        using var cli = await NewBookAsync();

        var imported = await cli.RunAsync("import", cli.Home.Write("book.csv", """
            Policy No,Product,Issue date,Age,Age 2,Annual pension,Status,Exit date
            A,COUPLE,2015-01-15,65,60,1200000,Died,2020-03-20
            """));

        Assert.Equal(1, imported.ExitCode);
        Assert.Contains("send InsuredDied", imported.Error, StringComparison.Ordinal);
        Assert.Empty(await StoredAsync(cli, "SELECT type FROM audit.events"));
    }

    private static string Sample(string name) => Snapshot.PathOf($"samples/files/{name}");

    private static async Task<List<string>> StoredAsync(Cli cli, string query) =>
    [
        .. (await Sql.RowsAsync(cli.Settings["ConnectionStrings__Postgres"]!, query))
            .Select(row => Convert.ToString(row[0], CultureInfo.InvariantCulture)!),
    ];

    private async Task<Cli> NewBookAsync()
    {
        var cli = new Cli(await servers.NewMigratedDatabaseAsync());
        await cli.JsonAsync("catalog", "apply", cli.Home.Write("catalog.json", Catalog));
        return cli;
    }
}
