using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.OpenApi;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Quotes;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using RabbitMQ.Client;

namespace PolicyAdmin.Integration.Tests.Web.Api;

/// <summary>The OpenAPI and AsyncAPI documents and the wire JSON, against what the running service does.</summary>
[Collection(nameof(RunningApi))]
public sealed class DocumentTests(RunningApi api, Servers servers)
{
    private static readonly JsonNode AsyncApi = Snapshot.Read("docs/asyncapi.json");

    private IEnumerable<(string Route, string Method, JsonNode Operation)> Operations =>
        api.OpenApi["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject().Select(method => (path.Key, method.Key, method.Value!)));

    [Fact]
    public void The_examples_are_what_the_service_answers() => Snapshot.Match(RunningApi.ExamplesFile, api.Exchanges);

    [Fact]
    public void The_published_messages_are_unchanged() => Snapshot.Match(
        "tests/PolicyAdmin.Integration.Tests/Web/Api/published-messages.json",
        new JsonArray([.. api.Published.Values.SelectMany(envelopes => envelopes).OrderBy(envelope => $"{envelope["message"]!["eventId"]}", StringComparer.Ordinal)
            .Select(envelope => new JsonObject { ["messageType"] = envelope["messageType"]!.DeepClone(), ["message"] = envelope["message"]!.DeepClone() })]));

    [Fact]
    public void The_OpenAPI_document_is_unchanged()
    {
        // Its examples have a snapshot of their own.
        var document = api.OpenApi.DeepClone();
        foreach (var media in Objects(document).Where(node => node.ContainsKey("schema")).ToList())
            media.Remove("examples");
        Snapshot.Match("docs/openapi.json", document, inAnyOrder: true);
    }

    [Fact]
    public void The_OpenAPI_document_is_valid_and_leaves_nothing_out()
    {
        Assert.Empty(OpenApiDocument.Parse(api.OpenApi.ToJsonString(), "json").Diagnostic!.Errors);
        Assert.All(Objects(api.OpenApi).Where(node => node.ContainsKey("$ref")), reference => Assert.NotNull(Resolve(api.OpenApi, reference)));
        Assert.All(Operations, one =>
        {
            var (route, method, operation) = one;
            Assert.All(new[] { "operationId", "summary" }, name => Assert.NotNull(operation[name]));
            Assert.All(operation["parameters"]?.AsArray() ?? [], parameter => Assert.NotNull(parameter!["description"]));
            Assert.Equal(method == "post", operation["requestBody"]?["content"]?["application/json"]?["examples"] is not null);
            Assert.True(route == "/metrics" || Objects(operation["responses"]).Any(node => node.ContainsKey("examples")), $"{route} has no example.");
        });

        // A property with no type would be one whose converter the generator cannot see through.
        var properties = Objects(api.OpenApi["components"]!["schemas"]).SelectMany(schema => schema["properties"]?.AsObject() ?? []);
        Assert.All(properties, property => Assert.True(Objects(property.Value).Any(schema => schema.ContainsKey("type") || schema.ContainsKey("$ref")), $"{property.Key} has no type."));
        Assert.Equal("string", $"{api.OpenApi["components"]!["schemas"]!["Premium"]!["properties"]!["netAnnualPremium"]!["type"]}");
    }

    [Fact]
    public void Every_exchange_fits_its_schemas() => Assert.All(api.Exchanges, exchange =>
    {
        var operation = api.OpenApi["paths"]![$"{exchange!["route"]}"]![$"{exchange["method"]}"]!;
        var response = Resolve(api.OpenApi, operation["responses"]![$"{exchange["status"]}"]!)!;
        AssertFits(response["content"]!.AsObject().First().Value!["schema"]!, exchange["answer"]);
        if (exchange["body"] is { } body)
            AssertFits(operation["requestBody"]!["content"]!["application/json"]!["schema"]!, body);
    });

    [Theory]
    [InlineData("samples/catalog.json", "CatalogInput")]
    [InlineData("samples/quote.json", "Quote")]
    public void The_samples_fit_the_schemas_of_input(string file, string schema) => AssertFits(api.OpenApi["components"]!["schemas"]![schema]!, Snapshot.Read(file));

    [Fact]
    public void The_reference_quotes_and_their_answers_fit_their_schemas() => Assert.All(TestData.Reference("products.json"), row =>
    {
        var schemas = api.OpenApi["components"]!["schemas"]!;
        var answer = Quoting.Answer(JsonSerializer.SerializeToUtf8Bytes(row!["quote"]), files: null, isFile: false);
        AssertFits(schemas["Quote"]!, row["quote"]);
        AssertFits(schemas["QuoteAnswer"]!, JsonNode.Parse(JsonOutput.Write(answer)));
    });

    [Fact]
    public async Task Products_with_every_feature_fit_the_schemas_as_they_are_sent_and_as_they_are_shown()
    {
        await using var book = await servers.NewBookAsync(PlanBook.Catalog);
        var shown = (await book.Catalog.CurrentAsync(default)).ToDocument();

        var schemas = api.OpenApi["components"]!["schemas"]!;
        AssertFits(schemas["CatalogInput"]!, JsonNode.Parse(PlanBook.Catalog));
        AssertFits(schemas["CatalogInput"]!, JsonNode.Parse(JsonOutput.Write(shown)));
        AssertFits(schemas["CatalogDocument"]!, JsonNode.Parse(JsonOutput.Write(shown)));
        Assert.All(PlanBook.Events, json => AssertFits(schemas[$"{JsonNode.Parse(json)!["type"]}"]!, JsonNode.Parse(json)));
    }

    [Fact]
    public void Every_published_message_fits_the_AsyncAPI_document() => Assert.All(api.Published, published =>
    {
        // The subscriber declared the exchange by this name and type.
        var channel = AsyncApi["channels"]![published.Key]!;
        Assert.Equal(($"PolicyAdmin.Contracts:{published.Key}", "fanout"), ($"{channel["address"]}", $"{channel["bindings"]!["amqp"]!["exchange"]!["type"]}"));
        Assert.Equal("send", $"{AsyncApi["operations"]![$"send{published.Key}"]!["action"]}");
        Assert.All(published.Value, envelope => AssertFits(channel["messages"]![published.Key]!["payload"]!, envelope));
    });

    [Fact]
    public void The_documents_have_every_contract_and_field() => Assert.All(typeof(PolicyIssued).Assembly.GetExportedTypes().Where(type => !type.IsAbstract), contract =>
    {
        var schema = AsyncApi["components"]!["schemas"]![contract.Name] ?? api.OpenApi["components"]!["schemas"]![contract.Name]!;
        var fields = contract.GetProperties().ToDictionary(
            property => JsonNamingPolicy.CamelCase.ConvertName(property.Name), property => property.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "RequiredMemberAttribute"));
        Assert.Equal(fields.Keys.Order(), schema["properties"]!.AsObject().Select(property => property.Key).Except(["type"]).Order());
        Assert.Equal(fields.Where(field => field.Value).Select(field => field.Key).Order(), (schema["required"]?.AsArray() ?? []).Select(name => $"{name}").Order());
        Assert.Equal(fields.ContainsKey("eventId"), AsyncApi["channels"]![contract.Name] is not null);
    });

    [Fact]
    public async Task An_event_sent_as_the_AsyncAPI_document_says_is_stored()
    {
        var events = api.Exchanges.Single(exchange => $"{exchange!["name"]}" == "batch")!["body"]!.AsArray();
        await using var connection = await new ConnectionFactory { Uri = new Uri(api.Cli.Settings["ConnectionStrings__RabbitMq"]!) }.CreateConnectionAsync();
        await using var sender = await connection.CreateChannelAsync();
        foreach (var (prefix, isBare) in new[] { ("bare", true), ("envelope", false) })
        {
            foreach (var example in events)
            {
                var (message, type) = (example!.DeepClone().AsObject(), $"{example["type"]}");
                (message["eventId"], message["policyNumber"]) = ($"{prefix}-{message["eventId"]}", prefix);
                if (!isBare)
                    message.Remove("type");
                var channel = AsyncApi["channels"]![isBare ? "policyEvents" : type]!;
                var body = isBare ? message : new JsonObject { ["messageType"] = new JsonArray($"urn:message:{channel["address"]}"), ["message"] = message };
                AssertFits(channel["messages"]!.AsObject().Single().Value!["payload"]!, body);
                await sender.BasicPublishAsync(isBare ? "" : $"{channel["address"]}", isBare ? $"{channel["address"]}" : "", JsonSerializer.SerializeToUtf8Bytes(body));
            }
        }

        await Eventually.PassesAsync(async () => Assert.Equal(
            10, await Sql.ScalarAsync<long>(api.Database, "SELECT count(*) FROM audit.events WHERE policy_number IN ('bare', 'envelope') AND event_id IS NOT NULL")));
    }

    [Fact]
    public async Task The_API_browser_may_load_nothing_from_other_sites()
    {
        var page = await api.AsAdminAsync("/console/api/");

        Assert.Equal((200, "text/html"), (page.Status, page.MediaType));
        Assert.DoesNotContain("https://", page.Text, StringComparison.Ordinal);
        Assert.StartsWith("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
        Assert.Equal(200, (await api.AsAdminAsync("/console/api/scalar.js")).Status);
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Objects(field.Value)).Prepend(fields),
        JsonArray items => items.SelectMany(Objects),
        _ => [],
    };

    private static JsonNode? Resolve(JsonNode document, JsonNode node) =>
        node["$ref"] is { } reference ? $"{reference}".Split('/')[1..].Aggregate((JsonNode?)document, (outer, name) => outer?[name]) : node;

    private void AssertFits(JsonNode schema, JsonNode? value)
    {
        var definitions = new[] { api.OpenApi, AsyncApi }.SelectMany(document => document["components"]!["schemas"]!.AsObject()).Select(one => KeyValuePair.Create(one.Key, one.Value?.DeepClone()));
        var whole = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = new JsonObject(definitions) };
        var text = whole.ToJsonString().Replace("openapi.json#", "#", StringComparison.Ordinal).Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal);
        var result = JsonSchema.FromText(text).Evaluate(value, new EvaluationOptions { OutputFormat = OutputFormat.List, EvaluateAs = SpecVersion.Draft202012 });
        Assert.True(result.IsValid, string.Join('\n', result.Details.Where(detail => detail.HasErrors).Select(detail => $"{detail.InstanceLocation}: {string.Join("; ", detail.Errors!.Values)}")));
    }
}
