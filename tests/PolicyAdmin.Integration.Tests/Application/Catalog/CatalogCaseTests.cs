using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Catalog;

/// <summary>A catalog as people write one, with comments, remarks and a mistake, through the built program.</summary>
public sealed class CatalogCaseTests(Servers servers)
{
    private const string Catalog = """
        // Agreed in March.
        {"bases": [{"code": "A", "remarks": "From the 2024 review", "mortality": {"kind": "table", "name": "SULT"},
                    "interest": {"kind": "fixed", "rate": 0.5}, /* meant as half a percent */ },],
         "products": [{"code": "END", "currency": "IDR", "benefit": "endowment",
                       "pricing": [{"from": "1990-01-01", "basis": "A", "remarks": "Filed as P-7"}],
                       "valuation": [{"from": "1990-01-01", "basis": "A"}]}]}
        """;

    [Fact]
    public async Task The_commands_warn_at_once_and_keep_remarks()
    {
        using var cli = new Cli(await servers.NewMigratedDatabaseAsync());

        var applied = (await cli.RunAsync("catalog", "apply", cli.Home.Write("catalog.json", Catalog))).Succeeded();
        var reworded = (await cli.PipeAsync(Catalog.Replace("P-7", "P-8", StringComparison.Ordinal), "catalog", "apply", "-")).Succeeded();
        var shown = (await cli.RunAsync("catalog", "show")).Succeeded().Output;
        var again = await cli.PipeAsync((await cli.JsonAsync("catalog", "show")).ToJsonString(), "catalog", "apply", "-");

        Assert.Contains("warning: basis A: an interest rate of 0.5 means 50% a year", applied.Error, StringComparison.Ordinal);
        Assert.StartsWith("Added 1 basis, 1 product, 2 entries and 2 remarks,", applied.Output, StringComparison.Ordinal);
        Assert.StartsWith("Added 0 bases, 0 products, 0 entries and 1 remark,", reworded.Output, StringComparison.Ordinal);
        Assert.Matches(@"basis A\W+From the 2024 review", shown);
        Assert.Matches(@"pricing from 1990-01-01 on A\W+Filed as P-8", shown);
        Assert.Contains("nothing changed", again.Succeeded().Output, StringComparison.Ordinal);
        (await cli.RunAsync("audit", "verify")).Succeeded();
    }

    [Fact]
    public async Task So_does_the_API()
    {
        using var cli = new Cli(await servers.NewMigratedDatabaseAsync());
        await using var service = await Service.StartAsync(cli);
        var key = (await cli.RunAsync("keys", "create", "--name", "actuary", "--role", "admin")).Succeeded().Output.Trim();
        using var client = service.Client(key);
        using var body = new StringContent(Catalog, Encoding.UTF8, "application/json");

        using var response = await client.PostAsync("/v1/catalog", body);
        var applied = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>();
        var shown = await client.GetFromJsonAsync<JsonNode>("/v1/catalog");

        Assert.Contains("0.5 means 50% a year", (string?)Assert.Single(applied!["warnings"]!.AsArray()), StringComparison.Ordinal);
        Assert.Equal("From the 2024 review", (string?)shown!["bases"]![0]!["remarks"]);
        Assert.Equal("Filed as P-7", (string?)shown["products"]![0]!["pricing"]![0]!["remarks"]);
    }
}
