using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads a product's shape: all its fields but its code, entries and remarks.</summary>
internal static class ProductReader
{
    /// <summary>Taken from the record, so that a new field cannot be left out of the check that nothing changes.</summary>
    private static readonly string[] Shape =
    [
        .. typeof(Product).GetProperties()
            .Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name))
            .Except(["code", "pricing", "valuation", "remarks"]),
    ];

    /// <summary>Null where a fault leaves no product.</summary>
    public static Product? Read(JsonFields fields, string? code, Product? stored)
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
        if (code is null || name is null || currency is null || decimals is null || benefit is null)
            return null;

        var product = new Product(
            code, name, currency, decimals.Value, benefit.Value, status, claimTiming, premiumTiming, ageBasis, [], []);
        if (stored is not null)
            RefuseChanges(fields, stored, product);
        return product;
    }

    private static void RefuseChanges(JsonFields fields, Product stored, Product read)
    {
        foreach (var (name, was, now) in Shape.Zip(ShapeOf(stored), ShapeOf(read)))
        {
            if (was != now)
            {
                fields.Refuse(name, $"found {now}, but product {stored.Code} is stored with {was}; "
                    + "a stored product cannot change, so add one with a new code");
            }
        }
    }

    /// <summary>Each field as the journal stores it.</summary>
    private static IEnumerable<string> ShapeOf(Product product)
    {
        var json = JsonSerializer.SerializeToElement(product with { Pricing = [], Valuation = [] }, JsonOutput.Options);
        return Shape.Select(name => json.TryGetProperty(name, out var value) ? value.ToString() : "nothing");
    }
}
