using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Files;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Web.Console;

namespace PolicyAdmin.Integration.Tests.Web.Console;

public sealed class QuoteFormTests(Servers servers)
{
    private const string Amount = "sumAssured";
    private const string Rating = "insureds[0].mortalityPercent";

    [Theory]
    [InlineData("SAVE", Amount, "250.000.000", "IDR 250,000,000", false)]
    [InlineData("SAVE", Amount, "250,000,000", "IDR 250,000,000", false)]
    [InlineData("SAVE", Amount, "250 000", "IDR 250,000", false)]
    [InlineData("SAVE", Amount, "Rp 250.000", "IDR 250,000", false)]
    [InlineData("SAVE", Amount, "Rp. 1.250.000,-", "IDR 1,250,000", false)]
    [InlineData("SAVE", Amount, "1.234,56", "IDR 1,234.56", false)]
    [InlineData("SAVE", Amount, "1234.56", "IDR 1,234.56", false)]
    [InlineData("SAVE", Amount, "250,000", "IDR 250,000", true)]
    [InlineData("DOLLAR", Amount, "$25,000", "USD 25,000", false)]
    [InlineData("DINAR", Amount, "250.125", "KWD 250.125", true)]
    [InlineData("SAVE", "termYears", "20 tahun", "20 years", false)]
    [InlineData("SAVE", "termYears", "24 bulan", "2 years", false)]
    [InlineData("SAVE", "termYears", "to age 65", "35 years", false)]
    [InlineData("SAVE", "premiumYears", "TO_35", "5 years", false)]
    [InlineData("SAVE", "premiumYears", "1,0", "1 year", false)]
    [InlineData("SAVE", "insureds[0].age", "35 th", "35 years", false)]
    [InlineData("SAVE", Rating, "137,5%", "137.5% of standard mortality", false)]
    [InlineData("SAVE", Rating, "137.125", "137.125% of standard mortality", true)]
    public async Task A_number_is_read_as_import_reads_it_and_its_meaning_is_shown(string product, string field, string typed, string meaning, bool isWarned)
    {
        var form = Form(product, field, typed);

        Assert.NotNull(form.Price(await CatalogAsync()));
        Assert.Contains((QuoteForm.LabelOf(field), typed, meaning), form.Understood);
        Assert.Equal(isWarned ? 1 : 0, form.Warnings.Count);
    }

    [Theory]
    [InlineData(Amount, "250.000", "may hold thousands (250000) or decimals (250); write it with no thousands separator, or with Rp before it")]
    [InlineData(Amount, "USD 25,000.00", "expected an amount in IDR")]
    [InlineData(Amount, "250 juta", "expected an amount in full")]
    [InlineData(Amount, "1.23.456", "expected an amount in full")]
    [InlineData("termYears", "10.000", "whole number")]
    [InlineData("termYears", "18 months", "expected whole years")]
    [InlineData("termYears", "to age 25", "expected an age above 30")]
    [InlineData("premiumYears", "5,5", "whole number")]
    [InlineData("insureds[0].age", "thirty", "whole number")]
    [InlineData(Rating, "1.5", "not a factor")]
    [InlineData(Rating, "137,125", "may hold thousands")]
    public async Task A_number_that_import_would_refuse_gives_one_fault_and_no_quote(string field, string typed, string cause)
    {
        var form = Form("SAVE", field, typed);

        Assert.Null(form.Price(await CatalogAsync()));
        var fault = Assert.Single(form.Faults);
        Assert.Equal(field, fault.Field);
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("loanRate", "12", "0.12", false)]
    [InlineData("loanRate", "12,5 %", "0.125", false)]
    [InlineData("loanRate", "0.12", "0.0012", true)]
    [InlineData("loanRate", "100", null, false)]
    [InlineData("termMonths", "30", "30", false)]
    [InlineData("termMonths", "1.000", null, false)]
    [InlineData("deferredYears", "6 months", null, false)]
    public void A_number_of_a_loan_or_an_annuity_is_read_in_the_unit_of_its_label(string field, string typed, string? value, bool isWarned)
    {
        var number = PlanNumbers.Read(field, typed);

        Assert.Equal((value, value is null, isWarned), (number.Value, number.Error is not null, number.Warnings.Count > 0));
    }

    [Fact]
    public async Task A_loan_in_months_and_an_annuity_for_life_need_no_term_in_years()
    {
        await using var book = await servers.NewBookAsync(PlanBook.Catalog);
        var catalog = await book.Catalog.CurrentAsync(default);

        var loan = Form("K-LOAN", ("termYears", ""), ("termMonths", "30"), ("loanRate", "12,5")).Price(catalog)!;
        var pension = Form("K-PENSION", ("termYears", ""), ("guaranteedYears", "5")).Price(catalog)!;

        Assert.Equal((30, 0.125), (loan.Cell.Parts.TermMonths, loan.Cell.Parts.LoanRate));
        Assert.Equal((null, 5), (pension.Cell.TermYears, pension.Cell.Parts.GuaranteedYears));
    }

    [Fact]
    public async Task An_estimate_is_refused()
    {
        var form = Form("SAVE", "method", "bestEstimate");

        Assert.Null(form.Price(await CatalogAsync()));
        Assert.Contains("bestEstimate is for a valuation date", Assert.Single(form.Faults).Message, StringComparison.Ordinal);
    }

    private static QuoteForm Form(string product, string field, string typed) => Form(product, (field, typed));

    private static QuoteForm Form(string product, params (string Field, string Text)[] typed)
    {
        var fields = new Dictionary<string, StringValues>
        {
            ["productCode"] = product,
            ["issueDate"] = "2020-01-01",
            [Amount] = "1000",
            ["termYears"] = "10",
            ["insureds[0].age"] = "30",
        };
        foreach (var (field, text) in typed)
            fields[field] = text;
        return new QuoteForm(new FormCollection(fields), today: default, new FileFormats());
    }

    private async Task<ProductCatalog> CatalogAsync()
    {
        await using var book = await servers.NewBookAsync();
        await book.ApplyAsync($$"""{"products": [{{TestBook.Product("DINAR", "KWD")}}]}""");
        return await book.Catalog.CurrentAsync(default);
    }
}
