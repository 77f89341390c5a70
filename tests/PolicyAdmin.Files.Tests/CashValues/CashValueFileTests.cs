using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.CashValues;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.CashValues;

/// <summary>A bar separates the lines of a file. A row that was read is shown as age/sex/term/premium years, and then its values.</summary>
public sealed class CashValueFileTests : FileTest
{
    private const string Ours = "30/Male/3/1: 0 450.5 1000|/Female/2/: 480 1000";

    [Theory]
    [InlineData("age,sex,termYears,premiumYears,1,2,3|30,male,3,1,0,450.5,1000|,female,2,,480,1000,")]
    [InlineData("Issue age,Gender,Term (years),Premium term,Year 1,Year 2,Year 3|30,M,3,single,0,450.50,\"1,000.00\"|NA,F,2,NA,480,\"1,000\",NA")]
    [InlineData("Nilai tunai per Rp 1.000|Usia;Jenis Kelamin;Masa Asuransi;Masa Bayar;Tahun 1;Tahun 2;Tahun ke-3|30;L;3 tahun;sekaligus;0;450,5;1.000|;P;2;;480;1.000;0|Sumber: aktuaris")]
    [InlineData("usia;jk;masa asuransi;masa bayar;Akhir tahun polis|;;;;1;2;3|30;P;3;1;0;450,5;1000|;W;2;;480;1000")]
    [InlineData("3,2,1,premium_years,term_years,sex,age|1000,450.5,0,1,3,male,30|,1000,480,,2,female,")]
    public void A_table_is_read_as_people_write_it(string lines)
    {
        var table = Read(lines);

        Assert.Equal(Ours, Shown(table));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("1,2|400,1000", "///: 400 1000")]
    [InlineData("age,1,2|30,12.345,40.5", "30///: 12.345 40.5")]
    [InlineData("age;1;2;3|30;0,000;12,345;40,125", "30///: 0 12.345 40.125")]
    [InlineData("age,1|30,5|,6", "30///: 5|///: 6")]
    public void Any_of_the_other_columns_may_be_left_out(string lines, string rows) => Assert.Equal(rows, Shown(Read(lines)));

    [Fact]
    public void A_sheet_of_a_workbook_is_read()
    {
        object?[][] rows = [["age", "sex", "term", "premium years", 1, 2, 3], [30, "male", 3, 1, 0, 450.5, 1000], [null, "female", 2, null, 480, 1000]];
        var path = Write(Workbook.Of(from1904: false, ("Old", [["age", 1], [30, 5]]), ("New", rows)), "values.xlsx");

        Assert.Equal(Ours, Shown(CashValueFiles.Read(path, "New")));
        AssertRefused("several sheets", () => CashValueFiles.Read(path));
    }

    [Fact]
    public void Merged_ages_are_not_taken_for_any_age()
    {
        var path = Write(Workbook.Merged("A2:A3", [["age", "sex", 1], [30, "male", 5], [null, "female", 6]]), "values.xlsx");

        AssertRefused("has merged cells", () => CashValueFiles.Read(path));
    }

    [Theory]
    [InlineData("age,value|30,5", "no row of headings has year 1")]
    [InlineData("age,1,2", "no values under its headings")]
    [InlineData("age,smoker,1,2|30,yes,5,6", "column 2 \"smoker\": is not a known column")]
    [InlineData("term (months),1,2|24,5,6", "is not a known column")]
    [InlineData("pay to age,1,2|55,5,6", "is not a known column")]
    [InlineData("age;1;2|30;5;6;7", "column 4: is not a known column")]
    [InlineData("age,usia,1|30,30,5", "means the same as column 1")]
    [InlineData("age,1,2,Year 2|30,5,6,7", "means the same as column 3")]
    [InlineData("age,1,2,5|30,5,6,7", "no column for year 3")]
    [InlineData("age,0,1,2|30,0,6,7", "take out year 0")]
    [InlineData("age,1,2,3|30,5,,7", "line 2: column 3 \"2\": found an empty cell")]
    [InlineData("age,1,2,3|30,-,6,7", "write 0 for none")]
    [InlineData("age,1,2|30,,|31,5,6", "this row has no values")]
    [InlineData("age,1,2|30,-5,6", "0 or more")]
    [InlineData("age,1,2|30,5%,6%", "for each 1,000")]
    [InlineData("Nilai tunai per Rp 1.000.000|age,1,2|30,5,6", "for each 1,000")]
    [InlineData("age,1,2|30,5,6|As % of sum assured", "for each 1,000")]
    [InlineData("age,1,2|30-34,5,6", "expected whole years")]
    [InlineData("term,1,2|24 bulan,5,6", "expected whole years")]
    [InlineData("sex,1,2|P,5,6", "pria or perempuan")]
    [InlineData("sex,1,2|X,5,6", "expected male, female")]
    [InlineData("age,1,2|30,5,6|Female|31,7,8", "found \"Female\"")]
    [InlineData("age,sex,1|30,,5|30,male,6", "line 3: this row can never apply, since line 2")]
    [InlineData("age,1|30,5|30,6", "can never apply")]
    [InlineData("term,premium years,1,2|2,3,5,6", "can never apply")]
    [InlineData("term,1,2,3|3,5,6,", "found values for 2 years")]
    [InlineData("term,1,2,3|2,5,6,7", "found values for 3 years")]
    [InlineData("age;1;2|30;500;1.000", "may hold thousands or decimals")]
    [InlineData("age;1;2|30;500.5;1.000", "does not fit the years beside it")]
    [InlineData("age;1;2|30;500.5;600,5", "mixes number forms")]
    [InlineData("age,1,2|30,500,5,600,5", "needs quotation marks")]
    [InlineData("age,1,2,3|30,500,1,000", "needs quotation marks")]
    public void A_doubtful_table_is_refused(string lines, string cause) => AssertRefused(cause, () => Read(lines));

    [Theory]
    [InlineData("age,1,2|30,0.45,1")]
    [InlineData("age,1,2|30,450000,1000000")]
    public void Values_that_seem_to_be_for_another_sum_are_a_warning(string lines) => AssertOne("for each 1,000", Read(lines).Warnings);

    private static string Shown(CashValueRows table) => string.Join('|', table.Rows.Select(row =>
        $"{row.Age}/{row.Sex}/{row.TermYears}/{row.PremiumYears}: {string.Join(' ', row.PerThousand)}"));

    private CashValueRows Read(string lines) => CashValueFiles.Read(Write(lines.Replace('|', '\n')));
}
