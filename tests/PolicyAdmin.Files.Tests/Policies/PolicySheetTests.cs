using System.Text.Json.Nodes;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

public sealed class PolicySheetTests : FileTest
{
    private const string Headings = "policyNumber,productCode,issueDate,age,sumAssured";
    private const string Issue = """{"type":"PolicyIssued","policyNumber":"00007","productCode":"TERM","issueDate":"2020-02-29","sumAssured":"5000000","termYears":10,"insureds":[{"age":40,"sex":"male"}]}""";

    [Theory]
    [InlineData("Policy No.,Plan,Issue date,Face amount,Term (years),Issue age,Gender\n00007,TERM,2020-02-29,5000000.00,10,40,M")]
    [InlineData(" POLICY_ID \tproduct_code\tISSUE DATE\tSum Assured\tpolicy_term\tage_at_entry\tsex\r\n 00007 \tTERM\t2/29/2020\t5,000,000\t10\t40\tmale\r\n")]
    [InlineData("Daftar polis, 2020\n;;\nNo;No Polis;Produk;Tgl Terbit;;UP (Rp);Masa Asuransi;Usia;L/P;Nama\n1;00007;TERM;29 Februari 2020;;5.000.000;10;40;L;\"Budi;\nS.\"\n\nJumlah;;;;;5.000.000\nDicetak oleh kami")]
    public async Task One_policy_in_many_forms_gives_one_event(string text) => await AssertIsOurIssueAsync(new ImportOptions(Write(text)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_workbook_gives_what_its_cells_show(bool from1904) => await AssertIsOurIssueAsync(new ImportOptions(Write(Workbook.Of(from1904, ("Book",
    [
        ["Policy", "Product", "Issue date", "Sum assured", "Term", "Age", "Sex"],
        [Workbook.FiveDigits(7), "TERM", new DateOnly(2020, 2, 29), Workbook.Formula("5000000.0000000009"), 10, 40, "M"],
    ])))));

    [Theory]
    [InlineData("Ref,When,How much,Age,Years\n00007,2020-02-29,5000000,55,40", "policyNumber=ref", "issueDate=When", "sumAssured=how_much", "insureds[0].age=5")]
    [InlineData("00007,2020-02-29,5000000,smoker,40,Issued", "policyNumber=1", "issueDate=2", "sumAssured=3", "age=5")]
    [InlineData("00007,2020-02-29,5000000,55,40", "policyNumber=1", "issueDate=2", "sumAssured=3", "age=5")]
    public async Task The_user_can_map_and_set_any_field(string text, params string[] map) =>
        await AssertIsOurIssueAsync(new ImportOptions(Write(text)) { Map = map, Set = ["productCode=TERM", "termYears=10", "sex=pria"] });

    [Fact]
    public async Task A_second_insured_is_there_only_on_the_rows_that_have_one()
    {
        var file = Write($"{Headings},Age 2,Partner,Smoker\nA,TERM,2020-01-01,40,1000,35,F,Y\nB,TERM,2020-01-01,50,1000,,,N");

        var imported = await Imported.FromAsync(new ImportOptions(file) { Map = ["insureds[1].sex=Partner"], Set = ["riskClass2=standard"] });

        Assert.Equal(
            ["""[{"age":40,"riskClass":"smoker"},{"age":35,"sex":"female","riskClass":"standard"}]""", """[{"age":50,"riskClass":"nonsmoker"}]"""],
            imported.Events.Select(issue => issue["insureds"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("policy,product,age,sum assured\n1,TERM,40,5", "", "issueDate: no column holds this field")]
    [InlineData("policy,product,issue date,sum assured\n1,TERM,2020-01-01,5", "", "age: no column holds the age at issue or the birth date")]
    [InlineData($"{Headings},face amount\n1,TERM,2020-01-01,40,5,6", "", "sumAssured: could be column 5 \"sumAssured\" or column 6")]
    [InlineData($"{Headings}\n1,TERM,2020-01-01,40,5", "colour=age", "\"colour\" is not a field")]
    [InlineData($"{Headings}\n1,TERM,2020-01-01,40,5", "sex=Gender", "there is no column \"Gender\"")]
    [InlineData($"{Headings},UP (juta)\n1,TERM,2020-01-01,40,5,5", "sumAssured=6", "thousands or millions")]
    [InlineData($"Amounts in thousands\n{Headings}\n1,TERM,2020-01-01,40,5", "", "thousands or millions")]
    [InlineData($"{Headings},Age (months)\n1,TERM,2020-01-01,40,5,480", "age=6", "counts months")]
    [InlineData($"{Headings},note\n1,TERM,2020-01-01,40,5,\"open\n2,TERM,2020-01-01,40,5,\n", "", "line 2: a quotation mark")]
    [InlineData($"{Headings},note\n1,TERM,2020-01-01,40,5,\"a\n2,TERM,2020-01-01,40,5,\"b\n", "", "line 2: a quotation mark")]
    [InlineData($"{Headings}\n,,,,(000)\n1,TERM,2020-01-01,40,5", "", "thousands or millions")]
    [InlineData($"{Headings}\n1,TERM,2020-01-01,40,5\nUP dalam juta rupiah", "", "thousands or millions")]
    [InlineData($"{Headings}\n1,TERM,2020-01-01,40,5\npolicyNumber,productCode,issueDate,sumAssured,age\n2,TERM,2020-01-01,5,40", "", "line 3: found other headings")]
    [InlineData($"{Headings},Frequency (months)\n1,TERM,2020-01-01,40,5,12", "paymentsPerYear=6", "counts months")]
    [InlineData($"{Headings},Non-smoker\n1,TERM,2020-01-01,40,5,Y", "riskClass=6", "may mean a non-smoker")]
    [InlineData($"{Headings},note\n1,TERM,2020-01-01,40,5,\"\n2,TERM,2020-01-01,40,5,\"\n", "", "line 2: a quotation mark")]
    [InlineData(Headings, "", "no policies")]
    public void A_file_that_cannot_be_read_as_a_whole_is_refused_before_anything_is_sent(string text, string map, string cause) =>
        AssertRefused(cause, () => Imported.Open(new ImportOptions(Write(text)) { Map = map.Length == 0 ? [] : [map] }));

    [Fact]
    public async Task Beside_a_birth_date_a_bare_age_is_not_the_age_at_issue()
    {
        var imported = await ImportAsync($"{Headings},DOB,Status\nA,TERM,2000-01-01,65,1000,1960-01-01,lapsed");

        Assert.Equal(("", "1960-01-01"), (imported.Values("age"), imported.Values("birthDate")));
        Assert.Equal(["age", "Status"], imported.Plan.UnusedColumns);
        AssertOne("\"Status\" is not read", imported.Plan.Warnings);
    }

    [Fact]
    public async Task Only_a_whole_life_term_that_runs_for_life_is_left_out() =>
        Assert.Equal("|10|70", (await ImportAsync($"{Headings},term\nA,WL,2020-01-01,40,5,70\nB,WL,2020-01-01,40,5,10\nC,TERM,2020-01-01,40,5,70")).Values("termYears"));

    [Theory]
    [InlineData("A,TERM,2020-01-01,40,5,10,x\nB,TERM,2020-01-01,40,50,000,10,x", "A")]
    [InlineData("A,TERM,2020-01-01,40,5,10,x\nB,TERM,2020-01-01,40,50,000,10,", "A")]
    [InlineData("A,TERM,2020-01-01,40,5,10,x\nB,TERM,2020-01-01,40,50", "A")]
    [InlineData("A,TERM,2020-01-01,40,5,10,x\nB,TERM,2020-01-01,40,10,7", "A")]
    [InlineData("A,TERM,2020-01-01,40,5,10,x,\nB,TERM,2020-01-01,40,250,000,,", "A")]
    [InlineData("A,TERM,2020-01-01,40,5,10\nB,TERM,2020-01-01,40,5,10\nC,TERM,2020-01-01,40,5,10,x\nD,TERM,2020-01-01,40,5,10\nE,TERM,2020-01-01,40,5", "A|B|C|D")]
    public async Task A_row_with_too_many_or_too_few_cells_is_refused_until_it_is_fixed(string rows, string taken)
    {
        var refusals = Path.Combine(Folder, "refused.csv");

        var imported = await Imported.FromAsync(new ImportOptions(Write($"{Headings},term,agent\n{rows}")), refusals);
        var again = await Imported.FromAsync(new ImportOptions(refusals));

        Assert.Equal((taken, 1), (imported.Values("policyNumber"), imported.Report.Refused.Count));
        Assert.Equal((0, 1), (again.Report.Accepted.Count, again.Report.Refused.Count));
    }

    [Fact]
    public async Task An_option_settles_doubt_and_never_overrules_what_a_column_shows()
    {
        ImportOptions Given(string rows) => new(Write($"policy;product;issue date;dob;sum assured\n{rows}")) { Forms = new(DecimalMark.Comma, DateOrder.MonthFirst) };

        var imported = await Imported.FromAsync(Given("A;TERM;03/04/2020;25/12/1980;250.000"));

        Assert.Equal(("2020-03-04", "1980-12-25", "250000"), (imported.Values("issueDate"), imported.Values("birthDate"), imported.Values("sumAssured")));
        AssertRefused("not in the order of --date-order", () => Imported.Open(Given("A;TERM;03/04/2020;25/12/1980;5\nB;TERM;03/04/2020;02/07/1985;5")));
        AssertRefused("does not go with --decimal-mark", () => Imported.Open(Given("A;TERM;03/04/2020;1980-01-01;1,234.56\nB;TERM;03/04/2020;1980-01-01;250,000")));
    }

    [Fact]
    public async Task An_amount_under_a_heading_in_another_currency_is_refused() =>
        AssertOne("not in JPY", (await ImportAsync("policy,product,issue date,age,Sum assured (¥)\nA,DOLLAR,2020-01-01,40,5")).Errors);

    [Fact]
    public async Task A_workbook_owns_up_to_other_sheets_and_refuses_merged_rows()
    {
        object?[][] rows = [[.. Headings.Split(','), "frequency"], ["A", "TERM", "2020-01-01", 40, 5, 12], ["B", "TERM", "2020-01-01", 40, 5]];

        var imported = await Imported.FromAsync(new ImportOptions(Write(Workbook.Of(from1904: false, ("Book", rows), ("More", rows[1..])))));

        AssertOne("the sheet \"More\" was not read", imported.Plan.Warnings);
        AssertRefused("line 2: column 6 \"frequency\": has a cell that is merged", () => Imported.Open(new ImportOptions(Write(Workbook.Merged("F2:F3", rows)))));
    }

    [Fact]
    public async Task A_totals_row_is_checked_and_a_policy_is_never_taken_for_one()
    {
        var imported = await ImportAsync($"{Headings}\nTotal,TERM,2020-01-01,40,5\n{Headings}\nB,TERM,2020-01-01,40,6\nTotal,,,,12");

        Assert.Equal("Total|B", imported.Values("policyNumber"));
        AssertOne("give a sum assured of 12, but the amounts that could be read add up to 11", imported.Report.Warnings);
    }

    [Fact]
    public async Task A_code_page_is_owned_up_to_where_it_shapes_a_policy_number()
    {
        var text = $"{Headings},name\né1,TERM,2020-01-01,40,5,";
        var imported = await Imported.FromAsync(new ImportOptions(Write(Encode(text, "windows-1252"))));

        Assert.Equal("é1", imported.Values("policyNumber"));
        AssertOne("read as Windows-1252", imported.Plan.Warnings);
        AssertRefused("mixes UTF-8 with another encoding", () => Imported.Open(new ImportOptions(Write([.. Encode(text, "utf-8"), 0xE9]))));
    }

    [Fact]
    public async Task An_error_in_a_workbook_is_not_an_empty_cell()
    {
        object?[] Row(object number, object? frequency) => [number, "TERM", new DateOnly(2020, 1, 1), 40, 5, frequency];
        var file = Write(Workbook.Of([.. Headings.Split(','), "frequency"], Row("A", Workbook.Error), Row("B", Workbook.Formula("")), Row("C", null), Row(1234567890123456789, 1)));

        var imported = await Imported.FromAsync(new ImportOptions(file));

        Assert.Equal("C", imported.Values("policyNumber"));
        Assert.Equal(["paymentsPerYear", "paymentsPerYear", "policyNumber"], imported.Report.Errors.Select(fault => fault.Field));
    }

    [Fact]
    public void Dates_that_Excel_read_in_the_wrong_order_are_noticed() => AssertRefused("swapped days and months", () =>
        Imported.Open(new ImportOptions(Write(Workbook.Of([.. Headings.Split(',')], ["A", "TERM", new DateOnly(2020, 3, 4), 40, 5], ["B", "TERM", "13/04/2020", 40, 5])))));

    [Fact]
    public async Task Refused_rows_can_be_fixed_and_imported_without_the_rows_that_settled_their_forms()
    {
        var refusals = Path.Combine(Folder, "refused.csv");
        var file = Write("polis;produk;tanggal terbit;usia;up\nA;TERM;13/04/2020;40;1.000.000\n=B;UNKNOWN;03/04/2020;40;250.000\nC;DOLLAR;05/04/2020;forty;500.000");

        var first = await Imported.FromAsync(new ImportOptions(file), refusals);
        var written = await File.ReadAllTextAsync(refusals);
        var second = await ImportAsync(written.Replace(";UNKNOWN;", ";TERM;", StringComparison.Ordinal).Replace(";forty;", ";40;", StringComparison.Ordinal));

        Assert.Equal((3, 1, 2), (first.Report.Read.Count, first.Report.Accepted.Count, first.Report.Refused.Count));
        Assert.Equal(new Dictionary<string, decimal> { ["IDR"] = 1_000_000, ["USD"] = 500_000, ["unknown"] = 250_000 }, first.Report.Read.SumAssured);
        Assert.Contains("\n'=B;UNKNOWN;2020-04-03;40;250000;3;productCode: is not in the catalog\r\n", written, StringComparison.Ordinal);
        Assert.Equal(("=B|C", "2020-04-03|2020-04-05", "250000|500000"), (second.Values("policyNumber"), second.Values("issueDate"), second.Values("sumAssured")));
        Assert.Empty(second.Plan.UnusedColumns);
    }

    [Fact]
    public async Task A_large_file_goes_in_order_in_batches()
    {
        var imported = await ImportAsync(Headings + string.Concat(Enumerable.Range(1, 10_001).Select(number => $"\n{number},TERM,2020-01-01,40,{number}")));

        Assert.Equal([5_000, 5_000, 1], imported.Batches);
        Assert.Equal(string.Join('|', Enumerable.Range(1, 10_001)), imported.Values("policyNumber"));
        Assert.Equal(10_001, imported.Events.DistinctBy(issue => (string?)issue["eventId"]).Count());
    }

    private static async Task AssertIsOurIssueAsync(ImportOptions options)
    {
        var imported = await Imported.FromAsync(options);

        // The id is the start of the SHA-256 of the event up to its last field.
        var expected = JsonNode.Parse(Issue)!;
        expected["eventId"] = "import-b2b26efa192dcd338cb76faade46c7bc";
        Assert.Empty(imported.Errors);
        Assert.Equal(expected.ToJsonString(), Assert.Single(imported.Json));
    }

    private Task<Imported> ImportAsync(string text) => Imported.FromAsync(new ImportOptions(Write(text)));
}
