using System.Text.Json;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class ProductReaderTests
{
    private static readonly string[] NotOfShape = ["Code", "Pricing", "Valuation", "Remarks"];

    private static readonly ProductCatalog Stored = ProductCatalog.Empty.With(1, new CatalogAddition([], [Samples.Products.One]));

    [Fact]
    public void No_field_of_a_stored_product_can_change() => Assert.All(Samples.FieldsOf(typeof(Product), NotOfShape), field =>
    {
        var isFeature = field.DeclaringType == typeof(PlanFeatures);
        var changed = Samples.Products.One.With<PlanFeatures>(field, isFeature ? Samples.Features : Samples.Products.Other);

        var faults = Assert.Throws<InputRefusedException>(() => Read((Product)changed)).Faults;

        var fault = Assert.Single(faults, one => one.Message.Contains("a stored product cannot change", StringComparison.Ordinal));
        Assert.Equal($"products[0].{JsonNamingPolicy.CamelCase.ConvertName(field.Name)}", fault.Field);
    });

    [Fact]
    public void A_change_is_refused_with_both_values()
    {
        var changed = Samples.Products.One with { Name = "The \"new\" one", Decimals = 0, Status = Samples.Products.Other.Status };

        Assert.Equal(
            [
                "found The \"new\" one, but product A is stored with First",
                "found 0, but product A is stored with 2",
                "found lastSurvivor, but product A is stored with joint",
            ],
            Assert.Throws<InputRefusedException>(() => Read(changed)).Faults.Select(fault => fault.Message.Split(';')[0]));
    }

    private static CatalogChange Read(Product product) =>
        CatalogTests.Read(Stored, JsonOutput.Write(new { products = new[] { product } }));
}
