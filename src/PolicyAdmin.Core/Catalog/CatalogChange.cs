using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads a catalog file and finds what it adds to the stored catalog. It refuses whatever would change what is stored.</summary>
public sealed class CatalogChange
{
    public const int LongestCode = 64;

    private readonly ProductCatalog _stored;
    private readonly OrderedDictionary<string, CatalogBasis> _bases = [];
    private readonly List<Product> _products = [];
    private readonly List<string> _warnings = [];
    private readonly RemarkReader _remarks;
    private readonly HashSet<string> _basesInFile = [];
    private readonly HashSet<string> _productsInFile = [];
    private readonly EntryReader _entries;

    private CatalogChange(ProductCatalog stored)
    {
        _stored = stored;
        _remarks = new RemarkReader(stored);
        _entries = new EntryReader(stored, FindBasis, _basesInFile, _remarks, _warnings);
    }

    public CatalogAddition Addition => new(_bases.Values, _products, _remarks.Added.Count > 0 ? _remarks.Added : null);

    public bool IsEmpty => _bases.Count + _products.Count + _remarks.Added.Count == 0;

    public IReadOnlyList<string> Warnings => [.. _warnings, .. _remarks.Warnings];

    public static CatalogChange Read(ReadOnlyMemory<byte> json, ProductCatalog stored, TableFileReader? files)
    {
        using var input = new JsonInput(json, isFile: true);
        var change = new CatalogChange(stored);
        if (input.Root.Object() is { } root)
        {
            foreach (var basis in Objects(root["bases"]))
                change.ReadBasis(basis, files);
            foreach (var product in Objects(root["products"]))
                change.ReadProduct(product, files);
            change._remarks.Read(root, RemarkSubject.WholeCatalog);
            root.RefuseUnknown();
            if (!root["bases"].IsPresent && !root["products"].IsPresent && !root["remarks"].IsPresent)
                root.Self.Refuse("the catalog is empty; expected bases, products or both");
        }

        input.ThrowIfRefused();
        return change;
    }

    private static IEnumerable<JsonFields> Objects(JsonField list) => (list.Items(most: 10_000) ?? []).Select(item => item.Object()).OfType<JsonFields>();

    private static string? ReadCode(JsonFields fields, HashSet<string> seen)
    {
        var code = fields.Required("code").Text(LongestCode)?.Trim();
        if (code is null || seen.Add(code))
            return code;
        fields.Refuse("code", $"{code} appears twice in this catalog; expected each code once");
        return null;
    }

    private CatalogBasis? FindBasis(string code) => _stored.Bases.GetValueOrDefault(code) ?? _bases.GetValueOrDefault(code);

    private void ReadBasis(JsonFields fields, TableFileReader? files)
    {
        var code = ReadCode(fields, _basesInFile);
        var statedHash = fields["hash"].Text();
        var doubts = new List<string>();
        if (!LikeReader.Read(fields, FindBasis, doubts))
            return;

        var parts = new List<(string Path, JsonField Remarks)>();
        var definition = BasisReader.Read(fields, files, part => parts.Add((part.Self.Path[(fields.Self.Path.Length + 1)..], part["remarks"])));
        _remarks.Read(fields, code is null ? null : new RemarkSubject(Basis: code), parts);
        fields.RefuseUnknown();
        if (code is null || definition is null)
            return;

        var basis = CatalogBasis.Of(code, definition);
        _warnings.AddRange(doubts.Concat(BasisChecks.Warnings(definition)).Select(warning => $"basis {code}: {warning}"));
        if (statedHash is not null && statedHash != basis.Hash)
            fields.Refuse("hash", $"found {statedHash}, but these assumptions have the hash {basis.Hash}; leave it out of a basis that you edit");
        else if (!_stored.Bases.TryGetValue(code, out var stored))
            _bases.Add(code, basis);
        else if (stored.Hash != basis.Hash)
            fields.Refuse("code", $"basis {code} is stored with other assumptions, and cannot change; add a basis with a new code, and an entry that uses it");
    }

    private void ReadProduct(JsonFields fields, TableFileReader? files)
    {
        var code = ReadCode(fields, _productsInFile);
        var stored = code is null ? null : _stored.Products.GetValueOrDefault(code);
        var shape = ProductReader.Read(fields, code, stored, files, _warnings);
        var pricing = Objects(fields["pricing"]).Select(entry => _entries.ReadPricing(entry, shape)).ToList();
        var valuation = Objects(fields["valuation"]).Select(entry => _entries.ReadValuation(entry, shape)).ToList();
        if (stored is null && pricing.Count == 0)
            fields.Refuse("pricing", "is required, with at least one entry");
        _remarks.Read(fields, code is null ? null : new RemarkSubject(Product: code));
        fields.RefuseUnknown();
        if (shape is null)
            return;

        if (stored is null && valuation.Count == 0)
            _warnings.Add($"product {code} has no valuation entry, so each run will list its policies as exceptions");
        var added = shape with
        {
            Pricing = NewEntries(shape.Code, pricing, stored?.Pricing ?? [], entry => entry.From),
            Valuation = NewEntries(shape.Code, valuation, stored?.Valuation ?? [], entry => entry.Rank),
        };
        if (added.Pricing.Count + added.Valuation.Count == 0)
            return;
        _products.Add(added);
        WarnOfDroppedRules(stored, added);
        WarnOfCurvesThatPrice(stored, added);
        WarnOfUnvaluedIssues(shape.Code, [.. stored?.Pricing ?? [], .. added.Pricing], [.. stored?.Valuation ?? [], .. added.Valuation]);
    }

    /// <summary>An entry takes nothing from the one before, which is easy to forget when only the basis is meant to change.</summary>
    private void WarnOfDroppedRules(Product? stored, Product added)
    {
        if (stored?.Valuation is [.., { Floor: { } floor }] && added.Valuation.Any(entry => entry.Floor is null))
            _warnings.Add($"product {added.Code}: a new valuation entry has the floor zero, but the last stored one has the floor {floor.JsonName()}");
        if (stored?.Valuation is [.., { ProjectionBasis: { } projected }] && added.Valuation.Any(entry => entry is { ProjectionBasis: null, Methods.HasEstimates: true }))
            _warnings.Add($"product {added.Code}: a new valuation entry has no projectionBasis, but the last stored one has {projected}");
        if (stored?.Pricing is [.., { Limits: not null }] && added.Pricing.Any(entry => entry.Limits is null))
            _warnings.Add($"product {added.Code}: a new pricing entry has no limits, but the last stored one has some");
    }

    private void WarnOfCurvesThatPrice(Product? stored, Product added)
    {
        var forEstimates = added.Valuation.Where(entry => entry.Methods.HasEstimates).Select(entry => entry.BasisOf(ReserveMethod.BestEstimate));
        var forPrices = added.Pricing.Concat(stored?.Pricing ?? []).Select(entry => entry.Basis);
        foreach (var code in forEstimates.Intersect(forPrices).Where(code => FindBasis(code) is { HasFixedRate: false }))
            _warnings.Add($"product {added.Code}: the interest of basis {code} starts at issue for its premiums, but on the valuation date for its estimates");
    }

    private void WarnOfUnvaluedIssues(string code, PricingEntry[] pricing, ValuationEntry[] valuation)
    {
        if (pricing.Length == 0 || valuation.Length == 0)
            return;
        var firstPriced = pricing.Min(entry => entry.From);
        var firstValued = valuation.Min(entry => entry.Rank.IssuedFrom);
        if (firstValued > firstPriced)
        {
            _warnings.Add($"product {code} is priced for issues from {firstPriced.Iso()}, but valued only for issues from {firstValued.Iso()}, "
                + "so each run will list the earlier policies as exceptions");
        }
    }

    private List<TEntry> NewEntries<TEntry, TDates>(string code, List<TEntry?> read, IReadOnlyList<TEntry> stored, Func<TEntry, TDates> datesOf)
        where TEntry : class
        where TDates : struct
    {
        var entries = read.OfType<TEntry>().ToList();
        var added = entries.Except(stored).ToList();
        var latest = new Dictionary<TDates, TEntry>();
        foreach (var entry in stored.Concat(added))
            latest[datesOf(entry)] = entry;

        // An old file must change nothing, so an entry that was replaced cannot be brought back by repeating it.
        foreach (var wanted in entries.GroupBy(datesOf).Select(group => group.Last()))
        {
            var applies = latest[datesOf(wanted)];
            if (!applies.Equals(wanted))
                _warnings.Add($"product {code}: the entry {JsonOutput.Write(wanted)} was replaced by {JsonOutput.Write(applies)}, which still applies; to go back, give its basis a new code");
        }

        return added;
    }
}
