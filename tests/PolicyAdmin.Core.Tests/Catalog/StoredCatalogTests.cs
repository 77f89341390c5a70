using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Tests.Catalog;

/// <summary>
/// Changes of the catalog as release 0.1.0 stored them. Never change these texts: a basis that gave another would have
/// another hash. So a new field of a basis, a product or an entry must be left out where it has its default.
/// </summary>
public sealed class StoredCatalogTests
{
    private static readonly string[] Wrapped =
    [
        """
        {"bases":[{"code":"DM-5","hash":"f668064bc78fd4b028bf0817502d98dd64a742721ecdcdc027ba574a8fe9ad9d",
        "definition":{"mortality":[{"sex":"male","kind":"deMoivre","omega":100},{"sex":"female","kind":"deMoivre",
        "omega":103}],"interest":{"kind":"fixed","rate":0.05},"expenses":{"initial":{"perPolicy":"0","ofPremium":0,
        "ofSumAssured":0},"renewal":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0}}}},{"code":"SULT-5",
        "hash":"d87463c97249d2c429f38d7fa8b4efd68cc8fb6b71dc93025aaa773c0ae235bc",
        "definition":{"mortality":{"kind":"table","name":"SULT"},"interest":{"kind":"fixed","rate":0.05},
        "expenses":{"initial":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"0",
        "ofPremium":0,"ofSumAssured":0}}}},{"code":"SSSM-5-LOADED",
        "hash":"162a96fb61f87b90f090ac71f29dd1d35b0fa825df24d99f437b0ff2f901c34a",
        "definition":{"mortality":{"kind":"table","name":"SSSM"},"interest":{"kind":"fixed","rate":0.05},
        "expenses":{"initial":{"perPolicy":"300000","ofPremium":0.3,"ofSumAssured":0},"renewal":{"perPolicy":"50000",
        "ofPremium":0.04,"ofSumAssured":0}}}},{"code":"SULT-CIR",
        "hash":"eedd28a6a2e7d5f14f97d943c8acbf00d8ef11800214034e592f136c51e5b924",
        "definition":{"mortality":{"kind":"table","name":"SULT"},"interest":{"kind":"cir","r0":0.05,"kappa":0.2,
        "theta":0.045,"sigma":0.03,"discount":"bond"},"expenses":{"initial":{"perPolicy":"0","ofPremium":0,
        "ofSumAssured":0},"renewal":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0}}}}],"products":[{"code":"WL",
        "name":"Whole life","currency":"IDR","decimals":2,"benefit":"wholeLife","status":"single",
        "claimTiming":"endOfYear","premiumTiming":"advance","ageBasis":"lastBirthday","pricing":[{"from":"1990-01-01",
        "basis":"DM-5"}],"valuation":[{"from":"1990-01-01","basis":"DM-5","methods":["illinois","prospective"]}]},
        {"code":"END","name":"Endowment","currency":"IDR","decimals":2,"benefit":"endowment","status":"single",
        "claimTiming":"endOfYear","premiumTiming":"advance","ageBasis":"lastBirthday","pricing":[{"from":"1990-01-01",
        "basis":"SULT-5"}],"valuation":[{"from":"1990-01-01","basis":"SULT-5","methods":["illinois","prospective"]}]},
        {"code":"TERM","name":"Term cover","currency":"IDR","decimals":2,"benefit":"term","status":"single",
        "claimTiming":"immediate","premiumTiming":"advance","ageBasis":"nearestBirthday",
        "pricing":[{"from":"1990-01-01","basis":"SSSM-5-LOADED"}],"valuation":[{"from":"1990-01-01","basis":"SULT-5",
        "methods":["illinois","prospective"]},{"from":"2025-07-01","basis":"SULT-CIR","methods":["illinois",
        "prospective"]}]},{"code":"JOINT","name":"Joint endowment","currency":"USD","decimals":2,
        "benefit":"endowment","status":"joint","claimTiming":"endOfYear","premiumTiming":"advance",
        "ageBasis":"lastBirthday","pricing":[{"from":"1990-01-01","basis":"SULT-CIR"}],
        "valuation":[{"from":"1990-01-01","basis":"SULT-CIR","methods":["illinois","prospective"]}]}]}
        """,
        """
        {"bases":[{"code":"FLAT","hash":"f210b53b84c47fc83430367a4922266e20c9ced30e4a220b383587459cd6381d",
        "definition":{"mortality":{"kind":"table","firstAge":0,"q":[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1],"fractional":"uniform"},"interest":{"kind":"fixed","rate":0},
        "expenses":{"initial":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"0",
        "ofPremium":0,"ofSumAssured":0}}}},{"code":"TEN",
        "hash":"a0924d25d5436d5e30dfee2eac73fae31d154bb2e0508dda3d737c64eb7bda9d",
        "definition":{"mortality":{"kind":"table","firstAge":0,"q":[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1],"fractional":"uniform"},"interest":{"kind":"fixed","rate":0.1},
        "expenses":{"initial":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"0",
        "ofPremium":0,"ofSumAssured":0}}}},{"code":"YOUNG",
        "hash":"bf96790f90a14d8b0249bc9080cc7afc5fb6e78cd19ced5dad88475c6d3fdd02",
        "definition":{"mortality":{"kind":"table","firstAge":0,"q":[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1],"fractional":"uniform"},"interest":{"kind":"fixed",
        "rate":0},"expenses":{"initial":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"0",
        "ofPremium":0,"ofSumAssured":0}}}}],"products":[{"code":"SAVE","name":"SAVE","currency":"IDR","decimals":2,
        "benefit":"endowment","status":"single","claimTiming":"endOfYear","premiumTiming":"advance",
        "ageBasis":"lastBirthday","pricing":[{"from":"1900-01-01","basis":"FLAT"}],"valuation":[{"from":"2000-01-01",
        "basis":"FLAT","methods":["prospective","fullPreliminaryTerm"]}]},{"code":"DOLLAR","name":"DOLLAR",
        "currency":"USD","decimals":2,"benefit":"endowment","status":"single","claimTiming":"endOfYear",
        "premiumTiming":"advance","ageBasis":"lastBirthday","pricing":[{"from":"1900-01-01","basis":"FLAT"}],
        "valuation":[{"from":"2000-01-01","basis":"FLAT","methods":["prospective","fullPreliminaryTerm"]}]},
        {"code":"COVER","name":"COVER","currency":"IDR","decimals":2,"benefit":"term","status":"single",
        "claimTiming":"endOfYear","premiumTiming":"advance","ageBasis":"lastBirthday","pricing":[{"from":"1900-01-01",
        "basis":"FLAT"}],"valuation":[{"from":"2000-01-01","basis":"FLAT","methods":["prospective",
        "fullPreliminaryTerm"]}]},{"code":"LIFE","name":"LIFE","currency":"IDR","decimals":2,"benefit":"wholeLife",
        "status":"single","claimTiming":"endOfYear","premiumTiming":"advance","ageBasis":"lastBirthday",
        "pricing":[{"from":"1900-01-01","basis":"FLAT"}],"valuation":[{"from":"2000-01-01","basis":"FLAT",
        "methods":["prospective","fullPreliminaryTerm"]}]}]}
        """,
        """
        {"bases":[{"code":"EVERY","hash":"90bdea532287d2fb45578d9b2de810e125623744448d677bb4f245a540395b9f",
        "definition":{"mortality":[{"riskClass":"smoker","kind":"gompertz","b":5E-05,"c":1.1,"omega":130},
        {"sex":"female","kind":"weibull","shape":6.3,"scale":84,"omega":130},{"kind":"makeham","a":0.0002,"b":3E-06,
        "c":1.12,"omega":130}],"interest":{"kind":"curve","spotRates":[0.03,0.035,0.04]},
        "expenses":{"initial":{"perPolicy":"5","ofPremium":0.3,"ofSumAssured":0.001},"renewal":{"perPolicy":"1",
        "ofPremium":0.04,"ofSumAssured":0}},"zillmerRate":0.03}}],"products":[{"code":"EVERY","name":"EVERY",
        "currency":"JPY","decimals":0,"benefit":"endowment","status":"lastSurvivor","claimTiming":"endOfYear",
        "premiumTiming":"advance","ageBasis":"lastBirthday","pricing":[{"from":"1990-01-01","basis":"EVERY"}],
        "valuation":[{"from":"1990-01-01","basis":"EVERY","methods":["grossPremium","prospective",
        "fullPreliminaryTerm","illinois","commissioners","newJersey","canadian","zillmer"]}]}]}
        """,
    ];

    public static TheoryData<int> Changes => [.. Enumerable.Range(0, Wrapped.Length)];

    internal static ProductCatalog Catalog => Enumerable.Range(0, Wrapped.Length)
        .Aggregate(ProductCatalog.Empty, (catalog, change) => catalog.With(change + 1, Addition(change)));

    [Theory]
    [MemberData(nameof(Changes))]
    public void The_same_catalog_file_is_stored_as_it_was(int change)
    {
        var file = JsonOutput.Write(ProductCatalog.Empty.With(1, Addition(change)).ToDocument());

        var read = CatalogTests.Read(ProductCatalog.Empty, file).Addition;

        // The file lists both by their codes.
        var stored = Addition(change);
        var inStoredOrder = read with
        {
            Bases = [.. stored.Bases.Select(basis => read.Bases.Single(one => one.Code == basis.Code))],
            Products = [.. stored.Products.Select(product => read.Products.Single(one => one.Code == product.Code))],
        };
        Assert.Equal(Text(change), JsonOutput.Write(inStoredOrder));
    }

    [Fact]
    public void A_stored_basis_keeps_its_text_and_its_hash() => Assert.All(Catalog.Bases.Values, stored =>
    {
        var definition = BasisDefinition.FromJson(stored.Definition.GetRawText());

        Assert.Equal(stored.Definition.GetRawText(), definition.Json);
        Assert.Equal(stored.Hash, CatalogBasis.Of(stored.Code, definition).Hash);
    });

    private static string Text(int change) => Wrapped[change].ReplaceLineEndings("");

    private static CatalogAddition Addition(int change) => JsonOutput.Read<CatalogAddition>(Text(change));
}
