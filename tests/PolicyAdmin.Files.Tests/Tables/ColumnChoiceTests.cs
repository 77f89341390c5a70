using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

/// <summary>A neighbouring column holds a plausible table too, so reading the wrong one gives no error.</summary>
public sealed class ColumnChoiceTests : FileTest
{
    [Theory]
    [InlineData(",male,female\n60,0.2,0.1,\n61,0.4,0.3,\n62,1,1,")]
    [InlineData("Alder,male,female\n60,0.2,0.1,\n61,0.4,0.3,\n62,1,1,")]
    [InlineData("Alder,male,female,\n60,0.2,0.1,\n61,0.4,0.3,\n62,1,1,end")]
    [InlineData("male,female\n60,0.2,0.1\n61,0.4,0.3\n62,1,1")]
    [InlineData("male,female,\n60,0.2,0.1,\n61,0.4,0.3,\n62,1,1,")]
    public void A_heading_stays_over_its_own_column(string text) =>
        Assert.Equal([0.2, 0.4, 1], MortalityFiles.Read(new TableFile(Write(text), Column: "male")).Rates.Q);

    [Fact]
    public void Two_sexes_headed_1_and_2_are_no_select_table() =>
        AssertRefused("--column", () => MortalityFiles.Read(new TableFile(Write("Attained age,1,2\n60,0.2,0.1\n61,0.4,0.3\n62,1,1"))));

    [Theory]
    [InlineData("q0,q1,q2", "q0")]
    [InlineData("1st year,2nd year,3rd year", "1st year")]
    public void One_of_several_policy_years_is_a_warning(string headings, string chosen) => AssertOne(
        "one duration of a select table", MortalityFiles.Read(new TableFile(Write($"age,{headings}\n60,0.1,0.2,0.3\n61,1,1,1"), Column: chosen)).Rates.Warnings);
}
