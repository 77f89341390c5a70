using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class ProjectionCatalogTests
{
    private const string Sult = "'mortality': {'kind': 'table', 'name': 'SULT'}";
    private const string Curve = "'interest': {'kind': 'curve', 'spotRates': [0.05, 0.06]}";
    private const string Projection = "'projection': {'lapses': [0.2, 0.1], 'expenseInflation': 0.03, 'margins': {'mortality': 0.1}}";

    private static readonly ProductCatalog Stored = Apply(ProductCatalog.Empty, $$"""
        {'bases': [{'code': 'FIXED', {{Sult}}, 'interest': {'kind': 'fixed', 'rate': 0.05} }, {'code': 'TODAY', {{Sult}}, {{Curve}}, {{Projection}} },
                   {'code': 'FRESH', 'like': 'FIXED', {{Curve}} }],
         'products': [{'code': 'T', 'currency': 'IDR', 'benefit': 'term', 'pricing': [{'from': '2000-01-01', 'basis': 'FIXED'}],
           'valuation': [{'from': '2000-01-01', 'basis': 'FIXED', 'projectionBasis': 'TODAY', 'methods': ['illinois', 'bestEstimate']}]}]}
        """);

    [Fact]
    public void A_basis_that_is_like_another_is_stored_whole()
    {
        var catalog = Apply(Stored, $$"""
            {'bases': [{'code': 'SHORT', 'like': 'TODAY', 'interest': {'kind': 'fixed', 'rate': 0.04} },
                       {'code': 'LONG', {{Sult}}, 'interest': {'kind': 'fixed', 'rate': 0.04}, {{Projection}} },
                       {'code': 'BARE', 'like': 'TODAY', 'projection': null}]}
            """);

        Assert.Equal(catalog.Bases["LONG"].Hash, catalog.Bases["SHORT"].Hash);
        Assert.Equal(catalog.Bases["FRESH"].Hash, catalog.Bases["BARE"].Hash);
        Assert.True(CatalogTests.Read(catalog, JsonOutput.Write(catalog.ToDocument())).IsEmpty);
    }

    [Fact]
    public void A_projection_at_its_defaults_leaves_the_hash_as_it_was()
    {
        var catalog = Apply(Stored, "{'bases': [{'code': 'SAME', 'like': 'FIXED', 'projection': {'lapses': [], 'claimsAt': 'midMonth', 'margins': {}}}]}");

        Assert.Equal(catalog.Bases["FIXED"].Hash, catalog.Bases["SAME"].Hash);
    }

    [Theory]
    [InlineData("'like': 'OTHER'", "bases[0].like")]
    [InlineData("'like': 'FIXED', 'projection': {'lapses': [20, 15]}", "20% is 0.2")]
    [InlineData("'like': 'FIXED', 'projection': {'expenseInflation': 3}", "3% is 0.03")]
    [InlineData("'like': 'FIXED', 'projection': {'margins': {'expenses': 10}}", "15% more is 0.15")]
    [InlineData("'like': 'FIXED', 'projection': {'margins': {'mortality': 5}}", "margins.mortality")]
    [InlineData("'like': 'FIXED', 'projection': {'lapse': [0.1]}", "is not a known field")]
    [InlineData("'like': 'FIXED', 'interest': {'kind': 'curve', 'spotRates': [6.5, 6.7]}", "5% is 0.05")]
    public void A_wrong_basis_is_refused_with_its_cause(string fields, string cause) =>
        Assert.Contains(cause, Refusal($"{{'bases': [{{'code': 'NEW', {fields}}}]}}"), StringComparison.Ordinal);

    [Theory]
    [InlineData("'basis': 'FRESH', 'methods': ['prospective', 'prudentEstimate']")]
    [InlineData("'basis': 'TODAY', 'methods': ['grossPremium']")]
    public void One_curve_cannot_serve_both_kinds_of_method_in_one_entry_or_in_two(string entry) =>
        Assert.Contains("cannot serve both kinds", Refusal(WithEntry(entry)), StringComparison.Ordinal);

    [Theory]
    [InlineData("'basis': 'FIXED', 'projectionBasis': 'TODAY', 'methods': ['illinois']", "its projectionBasis TODAY is not used")]
    [InlineData("'basis': 'FIXED', 'projectionBasis': 'FRESH', 'methods': ['prudentEstimate']", "has no margins")]
    [InlineData("'basis': 'FIXED', 'methods': ['illinois', 'bestEstimate']", "has no projectionBasis, but the last stored one has TODAY")]
    public void An_entry_that_may_have_lost_something_is_a_warning(string entry, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(WithEntry(entry)).Warnings), StringComparison.Ordinal);

    [Fact]
    public void A_curve_that_both_prices_and_estimates_is_a_warning()
    {
        var change = Read("""
            {'products': [{'code': 'U', 'currency': 'IDR', 'benefit': 'term', 'pricing': [{'from': '2000-01-01', 'basis': 'FRESH'}],
              'valuation': [{'from': '2000-01-01', 'basis': 'FRESH', 'methods': ['bestEstimate']}]}]}
            """);

        Assert.Contains("starts at issue for its premiums", Assert.Single(change.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_new_projection_says_what_it_drops_of_the_one_that_it_is_like() => Assert.Equal(
        ["basis NEW: projection replaces the whole projection of TODAY, so it no longer has expenseInflation, margins"],
        Read("{'bases': [{'code': 'NEW', 'like': 'TODAY', 'projection': {'lapses': [0.1]}}]}").Warnings);

    [Theory]
    [InlineData("USD", "", "basis COPY: its perPolicy expenses count as USD, but basis COSTLY has the same amounts in IDR")]
    [InlineData("USD", ", 'expenses': {'renewal': {'perPolicy': 6}}", null)]
    [InlineData("IDR", "", null)]
    public void Expenses_that_a_copy_takes_into_another_currency_are_a_warning(string currency, string fields, string? warning)
    {
        const string Costly = "{'code': 'COSTLY', 'like': 'FIXED', 'expenses': {'renewal': {'perPolicy': 90000}}}";
        var copy = $"{{'code': 'COPY', 'like': 'COSTLY'{fields}}}";
        var withBases = Apply(Stored, $"{{'bases': [{Costly}, {copy}], 'products': [{Product("A", "IDR", "COSTLY")}]}}");

        var inOneFile = Read($"{{'bases': [{Costly}, {copy}], 'products': [{Product("A", "IDR", "COSTLY")}, {Product("B", currency, "COPY")}]}}");
        var later = CatalogTests.Read(withBases, $"{{'products': [{Product("B", currency, "COPY")}]}}".Replace('\'', '"'));

        Assert.All([inOneFile, later], change => Assert.Equal(warning, change.Warnings.SingleOrDefault()));

        static string Product(string code, string currency, string basis) =>
            $"{{'code': '{code}', 'currency': '{currency}', 'benefit': 'term', 'pricing': [{{'from': '2000-01-01', 'basis': 'FIXED'}}], "
            + $"'valuation': [{{'from': '2000-01-01', 'basis': '{basis}'}}]}}";
    }

    [Fact]
    public void A_quote_refuses_an_estimate()
    {
        var quote = $"{{'plan': {{'benefit': 'wholeLife'}}, 'sumAssured': 1, 'lives': [{{'age': 40}}], 'basis': {{{Sult}, {Curve}}}, 'reserveMethods': ['bestEstimate']}}";

        var refusal = Assert.Throws<InputRefusedException>(() =>
            Core.Quotes.Quoting.Answer(System.Text.Encoding.UTF8.GetBytes(quote.Replace('\'', '"')), files: null, isFile: false));

        Assert.Contains("bestEstimate is for a valuation date", refusal.Message, StringComparison.Ordinal);
    }

    private static string WithEntry(string entry) => $"{{'products': [{{'code': 'T', 'valuation': [{{'from': '2025-01-01', {entry}}}]}}]}}";

    private static ProductCatalog Apply(ProductCatalog stored, string json) => CatalogTests.Apply(stored, json.Replace('\'', '"'));

    private static CatalogChange Read(string json) => CatalogTests.Read(Stored, json.Replace('\'', '"'));

    private static string Refusal(string json) => Assert.Throws<InputRefusedException>(() => Read(json)).Message;
}
