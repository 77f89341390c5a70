using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

/// <summary>The 2012 annuitant table under published scales. The expected values come from a separate calculation.</summary>
public sealed class PublishedScaleTests : FileTest
{
    [Theory]
    [InlineData(null, 13.372292)]
    [InlineData("t2583.xml", 14.152663)]
    [InlineData("t3135.xml", 14.240559)]
    public void A_life_annuity_has_its_known_value_also_once_stored(string? scale, double expected)
    {
        var definition = Read(scale);

        Assert.Equal(expected, AnnuityOn(definition), 1e-6);
        Assert.Equal(expected, AnnuityOn(BasisDefinition.FromJson(definition.Json)), 1e-6);
        Assert.Empty(definition.Warnings);
    }

    [Fact]
    public void A_scale_that_writes_improvement_as_negative_needs_its_sign()
    {
        var withoutScale = AnnuityOn(Read(scale: null));

        AssertRefused("\"negativeMeans\": \"improvement\"", () => Read("t1440.xml"));
        Assert.True(AnnuityOn(Read("t1440.xml", """, "negativeMeans": "improvement" """)) > withoutScale);
        Assert.True(AnnuityOn(Read("t1440.xml", """, "negativeMeans": "worsening" """)) < withoutScale);
    }

    [Fact]
    public void A_table_and_a_scale_cannot_change_places()
    {
        var scale = TestData.RealFile("tables/t2583.xml");

        AssertRefused("is not an improvement scale", () => Read("t2585.xml"));
        AssertRefused("can be used as the \"improvement\"", () => MortalityFiles.Read(new TableFile(scale)));
    }

    private static double AnnuityOn(BasisDefinition definition) =>
        definition.Basis.Value(Plan.Annuity().On(new Life(65)).IssuedIn(2025)).BenefitValue;

    private static BasisDefinition Read(string? scale, string more = "")
    {
        var improvement = scale is null ? "null" : $$"""{"baseYear": 2012, "file": "{{scale}}"{{more}}}""";
        using var input = new JsonInput(Encoding.UTF8.GetBytes($$"""
            {"mortality": {"kind": "table", "file": "t2585.xml", "improvement": {{improvement}} }, "interest": {"kind": "fixed", "rate": 0.05} }
            """));
        var definition = BasisReader.Read(input.Root.Object()!, new TablesInFolder(TestData.RealFile("tables")));
        input.ThrowIfRefused();
        return definition!;
    }
}
