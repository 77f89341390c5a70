using System.CommandLine;
using System.Text.Json.Nodes;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class CatalogCommands
{
    public static Command Catalog() => Terminal.Command("catalog", "The bases and products.", "catalog show").With(Apply(), Show());

    private static Command Apply()
    {
        var file = new Argument<string>("FILE") { Description = "A catalog in JSON, or - for standard input." };
        return Terminal.Command("apply", "Adds a file's new bases, products and entries.", "catalog apply catalog.json").With(file).OnBook(
            async (book, parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var changes = book.Get<CatalogChanges>();
                var applied = await changes.ApplyAsync(JsonFile.Read(path), JsonFile.TablesBeside(path), BookCommand.Actor, cancellation);
                Terminal.Warn(applied.Warnings);
                return applied;
            },
            Print);
    }

    private static void Print(CatalogApplied applied)
    {
        Console.WriteLine(Summary(applied));
        if (applied.Addition is not { } added)
            return;

        // With `like` and the defaults, the file alone does not say what an estimate will assume.
        EstimatePrinter.PrintProjections(added.Bases.Where(ProjectionInWords.IsStated));
        if (added.Products.Any(product => product.Valuation.Any(entry => ProjectionBasisOf(entry) is not null)))
            PrintEntries(added.Products);
    }

    private static string Summary(CatalogApplied applied)
    {
        if (applied.Position is null)
            return "The catalog holds all of this already; nothing changed.";

        List<string> counts =
        [
            applied.BasesAdded.Count.Counted("basis", "bases"),
            applied.ProductsAdded.Count.Counted("product"),
            applied.EntriesAdded.Counted("entry", "entries"),
        ];
        if (applied.RemarksAdded is { } remarks)
            counts.Add(remarks.Counted("remark"));
        return $"Added {string.Join(", ", counts[..^1])} and {counts[^1]}, at journal position {applied.Position}.";
    }

    private static Command Show() =>
        Terminal.Command("show", "Shows the catalog; with --json, as a file that can be applied.", "catalog show").OnBook(
            (book, _, cancellation) => book.Get<CatalogLookup>().CurrentAsync(cancellation),
            Print,
            asJson: catalog => catalog.ToDocument());

    private static void Print(ProductCatalog stored)
    {
        var catalog = stored.ToDocument();
        Terminal.WriteTable("Bases", ["Code", "Mortality", "Interest", "Hash"], catalog.Bases.Select(basis =>
            new object?[] { basis["code"], Lines(basis["mortality"]), Describe(basis["interest"]), basis["hash"]?.ToString()[..12] }));
        var projected = stored.Products.Values.SelectMany(product => product.Valuation).Select(ProjectionBasisOf).ToHashSet();
        EstimatePrinter.PrintProjections(stored.Bases.Values.Where(basis => ProjectionInWords.IsStated(basis) || projected.Contains(basis.Code)));
        var products = catalog.Products.Select(one =>
            new object?[] { one.Code, one.Name, one.Currency, one.Benefit, one.Status, one.ClaimTiming, one.PremiumTiming, one.AgeBasis });
        Terminal.WriteTable("Products", ["Code", "Name", "Currency", "Benefit", "Status", "Claims", "Premiums", "Age"], products);
        var features = catalog.Products.SelectMany(product => ProductInWords.Features(product)
            .Select((feature, index) => new object?[] { index == 0 ? product.Code : null, feature.Name, feature.Text })).ToList();
        if (features.Count > 0)
            Terminal.WriteTable("Features", ["Product", "Feature", "Terms"], features);
        PrintEntries(catalog.Products);

        // A row for each line of text.
        var remarks = RemarksOf(catalog).SelectMany(remark =>
            (remark.Text?.Split('\n') ?? []).Select((line, index) => new object?[] { index == 0 ? $"{remark.On}" : null, line })).ToList();
        if (remarks.Count > 0)
            Terminal.WriteTable("Remarks", ["On", "Remarks"], remarks);
    }

    private static void PrintEntries(IEnumerable<Product> products)
    {
        var entries = products.SelectMany(product => Enumerable.Concat(
            product.Pricing.Select(entry => new object?[]
            {
                product.Code, "pricing", entry.From, null, entry.Basis, null, null,
                entry.Limits is null ? null : ProductInWords.Limits(entry, product),
            }),
            product.Valuation.Select(entry => new object?[]
            {
                product.Code, "valuation", entry.From, entry.IssuedFrom, entry.Basis, ProjectionBasisOf(entry), entry.Methods,
                ProductInWords.Floor(entry),
            }))).ToList();
        string[] headers = ["Product", "For", "From", "Issued from", "Basis", "Projection basis", "Methods", "Limits and floor"];
        string[] optional = ["Projection basis", "Limits and floor"];
        var shown = Enumerable.Range(0, headers.Length)
            .Where(column => !optional.Contains(headers[column]) || entries.Exists(row => row[column] is not null))
            .ToArray();
        Terminal.WriteTable("Entries", Shown(headers), entries.Select(Shown));

        T[] Shown<T>(T[] row) => Array.ConvertAll(shown, column => row[column]);
    }

    /// <summary>The one that the entry names, or that its estimates take by default.</summary>
    private static string? ProjectionBasisOf(ValuationEntry entry) =>
        entry.Methods.HasEstimates ? entry.BasisOf(ReserveMethod.BestEstimate) : entry.ProjectionBasis;

    private static IEnumerable<(RemarkSubject On, string? Text)> RemarksOf(CatalogDocument catalog)
    {
        yield return (RemarkSubject.WholeCatalog, catalog.Remarks);
        foreach (var basis in catalog.Bases)
            yield return (new RemarkSubject(Basis: (string?)basis["code"]), (string?)basis["remarks"]);
        foreach (var product in catalog.Products)
        {
            var subject = new RemarkSubject(Product: product.Code);
            yield return (subject, product.Remarks);
            foreach (var entry in product.Pricing)
                yield return (subject with { Pricing = entry }, entry.Remarks);
            foreach (var entry in product.Valuation)
                yield return (subject with { Valuation = entry }, entry.Remarks);
        }
    }

    private static IEnumerable<string> Lines(JsonNode? mortality) => mortality is JsonArray rules ? rules.Select(Describe) : [Describe(mortality)];

    private static string Describe(JsonNode? assumption) => assumption switch
    {
        JsonArray { Count: > 0 } list when list[0] is JsonObject => string.Join("; ", list.Select(Describe)),
        JsonArray rates => $"({rates.Count.Counted("value")})",
        JsonObject scale when scale.ContainsKey("baseYear") => AdjustedRates.ImprovementInWords(scale),
        JsonObject fields =>
            string.Join(", ", fields.Select(field => field.Key == "kind" ? Describe(field.Value) : $"{field.Key} {Describe(field.Value)}")),
        _ => $"{assumption}",
    };
}
