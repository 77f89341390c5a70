using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads a product's shape: all its fields but its code, entries and remarks.</summary>
internal static class ProductReader
{
    private const int LongestShown = 300;

    /// <summary>Taken from the record, so that a new field cannot be left out of the check that nothing changes.</summary>
    private static readonly string[] Shape =
    [
        .. typeof(Product).GetProperties()
            .Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name))
            .Except(["code", "pricing", "valuation", "remarks"]),
    ];

    /// <summary>Null where a fault leaves no product.</summary>
    public static Product? Read(JsonFields fields, string? code, Product? stored, TableFileReader? files, List<string> warnings)
    {
        // To add entries to a stored product, its code is enough.
        if (stored is not null && !Shape.Any(name => fields[name].IsPresent))
            return stored;

        var name = fields["name"].Text() ?? stored?.Name ?? code;
        var currency = fields.Required("currency").Text()?.ToUpperInvariant();
        var decimals = fields["decimals"].Integer(0, Money.MaxDecimals);
        if (currency is not null && (currency.Length != 3 || !currency.All(char.IsAsciiLetter)))
            fields["currency"].Expected("a code of three letters, such as IDR");
        else if (currency is not null && (decimals ??= Currencies.DecimalsOf(currency)) is null)
            fields["currency"].Expected("an ISO 4217 code, or else decimals beside it");

        var benefit = fields.Required("benefit").Choice<Benefit>();
        var status = fields["status"].Choice<StatusKind>() ?? StatusKind.Single;
        var claimTiming = fields["claimTiming"].Choice<ClaimTiming>() ?? ClaimTiming.EndOfYear;
        var premiumTiming = fields["premiumTiming"].Choice<PremiumTiming>() ?? PremiumTiming.Advance;
        var ageBasis = fields["ageBasis"].Choice<AgeBasis>() ?? AgeBasis.LastBirthday;
        var level = new Product(
            code ?? "", name ?? "", currency ?? "", decimals ?? 0, benefit ?? default, status, claimTiming, premiumTiming, ageBasis, [], []);
        var doubts = new List<string>();
        var product = PlanFeatureReader.Read(level, fields, benefit, files, doubts);
        warnings.AddRange(doubts.Select(doubt => $"product {code}: {doubt}"));
        if (code is null || name is null || currency is null || decimals is null || benefit is null || product is null)
            return null;

        if (stored is not null)
            RefuseChanges(fields, stored, product);
        return fields.Checked(product.Specimen) is null ? null : product;
    }

    private static void RefuseChanges(JsonFields fields, Product stored, Product read)
    {
        foreach (var (name, was, now) in Shape.Zip(ShapeOf(stored), ShapeOf(read)))
        {
            if (was != now)
            {
                fields.Refuse(name, $"found {Shortened(now)}, but product {stored.Code} is stored with {Shortened(was)}; "
                    + "a stored product cannot change, so add one with a new code");
            }
        }
    }

    /// <summary>A table of cash values can be megabytes long.</summary>
    private static string Shortened(string json) => json.Length > LongestShown ? $"{json[..LongestShown]}…" : json;

    /// <summary>Each field as the journal stores it.</summary>
    private static IEnumerable<string> ShapeOf(Product product)
    {
        var json = JsonSerializer.SerializeToElement(product with { Pricing = [], Valuation = [] }, JsonOutput.Options);
        return Shape.Select(name => json.TryGetProperty(name, out var value) ? value.ToString() : "nothing");
    }
}
