using PolicyAdmin.Application.Access;

namespace PolicyAdmin.Integration.Tests.Web.Console;

[Collection(nameof(Site))]
public sealed class RemarkTests(Site site)
{
    [Fact]
    public async Task Remarks_are_shown_as_text_on_the_catalog_and_on_their_basis()
    {
        await site.PostAsync("/v1/catalog", """
            {"remarks": "Reviewed each March",
             "bases": [{"code": "SULT-5", "remarks": "From <b>the</b> textbook",
                        "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}}],
             "products": [{"code": "END", "remarks": "Closed to agents", "pricing": [{"from": "1990-01-01", "basis": "SULT-5", "remarks": "Filed as P-7"}]}]}
            """);
        var page = await site.SignInAsync(Role.Auditor);

        await page.GotoAsync("/console/catalog");
        foreach (var remarks in new[] { "Reviewed each March", "From <b>the</b> textbook", "Closed to agents", "Filed as P-7" })
            await page.SaysAsync(remarks);

        await page.Link("SULT-5").First.ClickAsync();
        await page.SaysAsync("Basis SULT-5");
        await page.SaysAsync("From <b>the</b> textbook");
    }
}
