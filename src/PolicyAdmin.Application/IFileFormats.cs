namespace PolicyAdmin.Application;

/// <summary>A number that a person typed for a policy's field.</summary>
/// <param name="Value">The number as an event has it. Null where there is an error, or where the text means "none".</param>
/// <param name="Error">Why it cannot be read.</param>
/// <param name="Warnings">What the person should check.</param>
public sealed record TypedNumber(string? Value, string? Error, IReadOnlyList<string> Warnings);

/// <summary>Reads and writes the files that people use.</summary>
public interface IFileFormats
{
    /// <exception cref="InputRefusedException">The file as a whole cannot be read, or leaves its forms in doubt.</exception>
    ImportFile OpenImport(ImportOptions options, IReadOnlyDictionary<string, ProductFacts> products, CancellationToken cancellation);

    /// <summary>Reads it as an import reads a column with that one cell.</summary>
    /// <param name="field">The field's name in an event, such as <c>sumAssured</c> or <c>age</c>.</param>
    /// <param name="text">What was typed.</param>
    /// <param name="product">The policy's product, where it is known.</param>
    /// <param name="age">The age at issue, for a term that runs to an age. Null where there are several lives.</param>
    TypedNumber ReadNumber(string field, string text, Product? product, int? age = null);

    Task WriteCsvAsync(ExportTable table, Stream output, CancellationToken cancellation);

    /// <summary>Writes in the format of the path's ending, and gives the number of rows. The path gets the whole file or stays as it was.</summary>
    Task<long> WriteFileAsync(ExportTable table, string path, CancellationToken cancellation);
}
