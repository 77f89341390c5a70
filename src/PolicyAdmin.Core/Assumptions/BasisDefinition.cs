using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>A basis, and the text that it is stored as.</summary>
/// <param name="Basis">The basis, ready to value contracts.</param>
/// <param name="Json">All of it as compact canonical JSON: defaults filled in, and table files replaced by their rates. It is hashed, so its form must never change.</param>
/// <param name="Warnings">What looked odd as it was read.</param>
public sealed record BasisDefinition(Basis Basis, string Json, IReadOnlyList<string> Warnings)
{
    /// <summary>Reads a stored <see cref="Json"/> back.</summary>
    public static BasisDefinition FromJson(string json)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes(json));
        var fields = input.Root.Object();
        var definition = fields is null ? null : BasisReader.Read(fields, files: null);
        fields?.RefuseUnknown();
        input.ThrowIfRefused();
        return definition!;
    }
}
