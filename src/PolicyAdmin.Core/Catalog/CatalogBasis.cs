using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;

namespace PolicyAdmin.Core.Catalog;

/// <summary>A basis under its code, stored whole: with its tables' rates, and the SHA-256 of its canonical JSON.</summary>
public sealed class CatalogBasis
{
    private readonly Lazy<Basis> _basis;
    private readonly Lazy<int?> _yearsOfCurve;

    [JsonConstructor]
    public CatalogBasis(string code, string hash, JsonElement definition)
        : this(code, hash, definition, new(() => BasisDefinition.FromJson(definition.GetRawText()).Basis))
    {
    }

    private CatalogBasis(string code, string hash, JsonElement definition, Lazy<Basis> basis)
    {
        (Code, Hash, Definition) = (code, hash, definition);
        _basis = basis;
        _yearsOfCurve = new(() => definition.GetProperty("interest").TryGetProperty("spotRates", out var rates) ? rates.GetArrayLength() : null);
    }

    public string Code { get; }

    public string Hash { get; }

    public JsonElement Definition { get; }

    [JsonIgnore]
    public Basis Basis => _basis.Value;

    [JsonIgnore]
    public IReadOnlyList<string> RiskClasses => field ??= Policies.RiskClasses.NamedBy(Definition);

    /// <summary>Whether its rate of interest is the same in every year, so that it does not matter when its time starts.</summary>
    internal bool HasFixedRate => Definition.GetProperty("interest").TryGetProperty("rate", out _);

    /// <summary>The years that its curve has a spot rate for; null for another model of interest.</summary>
    internal int? YearsOfCurve => _yearsOfCurve.Value;

    public static CatalogBasis Of(string code, BasisDefinition definition) =>
        new(code, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(definition.Json))), JsonElement.Parse(definition.Json));

    /// <summary>For a what-if. It keeps this code and hash, so nothing that is valued on it may be stored.</summary>
    internal CatalogBasis Shocked(Shocks shocks) => new(Code, Hash, Definition, new(() => Basis.Shocked(shocks)));

    /// <summary>For a projection that runs past the end of its curve.</summary>
    internal string WarningOfShortCurve()
    {
        var years = YearsOfCurve.GetValueOrDefault();
        var forwardRate = (Basis.Interest.Discount(years - 1) / Basis.Interest.Discount(years)) - 1;
        return FormattableString.Invariant(
            $"basis {Code}: its curve ends after {years.Counted("year")}, and some policies run longer; they go on at its last one-year forward rate, {forwardRate * 100:0.##}%");
    }

    /// <summary>Why a policy has no reserve on it.</summary>
    internal string Refusal(ActuarialException cause) => $"basis {Code} cannot value it: {cause.Message}";
}
