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

    [JsonConstructor]
    public CatalogBasis(string code, string hash, JsonElement definition)
    {
        (Code, Hash, Definition) = (code, hash, definition);
        _basis = new(() => BasisDefinition.FromJson(definition.GetRawText()).Basis);
    }

    public string Code { get; }

    public string Hash { get; }

    public JsonElement Definition { get; }

    [JsonIgnore]
    public Basis Basis => _basis.Value;

    [JsonIgnore]
    public IReadOnlyList<string> RiskClasses => field ??= Policies.RiskClasses.NamedBy(Definition);

    public static CatalogBasis Of(string code, BasisDefinition definition) =>
        new(code, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(definition.Json))), JsonElement.Parse(definition.Json));
}
