using System.CommandLine;
using System.Text.Json.Nodes;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Host.Commands.Actuarial;

namespace PolicyAdmin.Host.Commands.Books;

internal static class CatalogCommands
{
    public static Command Catalog() => Terminal.Command("catalog", "The bases and products.", "catalog show").With(Apply(), Show());

    private static Command Apply()
    {
        var file = new Argument<string>("FILE") { Description = "A catalog in JSON, or - for standard input." };
        return Terminal.Command("apply", "Adds a file's new bases, products and entries.", "catalog apply samples/catalog.json").With(file).OnBook(
            async (book, parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var applied = await book.Catalog.ApplyAsync(JsonFile.Read(path), JsonFile.TablesBeside(path), Book.Actor, cancellation);
                Terminal.Warn(applied.Warnings);
                return applied;
            },
            applied => Console.WriteLine(applied.Position is null
                ? "The catalog holds all of this already; nothing changed."
                : $"Added {applied.BasesAdded.Count} bases, {applied.ProductsAdded.Count} products and {applied.EntriesAdded} entries, at journal position {applied.Position}."));
    }

    private static Command Show() => Terminal.Command("show", "Shows the catalog; with --json, as a file that can be applied.", "catalog show").OnBook(
        async (book, _, cancellation) => (await book.Catalog.CurrentAsync(cancellation)).ToDocument(),
        Print);

    private static void Print(CatalogDocument catalog)
    {
        Terminal.WriteTable("Bases", ["Code", "Mortality", "Interest", "Hash"], catalog.Bases.Select(basis =>
            new object?[] { basis["code"], Lines(basis["mortality"]), Describe(basis["interest"]), basis["hash"]?.ToString()[..12] }));
        Terminal.WriteTable("Products", ["Code", "Name", "Currency", "Benefit", "Status", "Claims", "Premiums", "Age"], catalog.Products.Select(product =>
            new object?[] { product.Code, product.Name, product.Currency, product.Benefit, product.Status, product.ClaimTiming, product.PremiumTiming, product.AgeBasis }));
        Terminal.WriteTable("Entries", ["Product", "For", "From", "Issued from", "Basis", "Methods"], catalog.Products.SelectMany(product =>
            product.Pricing.Select(entry => new object?[] { product.Code, "pricing", entry.From, null, entry.Basis, null })
                .Concat(product.Valuation.Select(entry => new object?[] { product.Code, "valuation", entry.From, entry.IssuedFrom, entry.Basis, entry.Methods }))));
    }

    private static IEnumerable<string> Lines(JsonNode? mortality) => mortality is JsonArray rules ? rules.Select(Describe) : [Describe(mortality)];

    private static string Describe(JsonNode? assumption) => assumption switch
    {
        JsonArray { Count: > 0 } list when list[0] is JsonObject => string.Join("; ", list.Select(Describe)),
        JsonArray rates => $"({rates.Count} values)",
        JsonObject fields => string.Join(", ", fields.Select(field => field.Key == "kind" ? Describe(field.Value) : $"{field.Key} {Describe(field.Value)}")),
        _ => $"{assumption}",
    };
}
