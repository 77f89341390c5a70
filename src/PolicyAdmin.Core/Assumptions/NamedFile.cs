using System.Diagnostics.CodeAnalysis;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>The members <c>file</c> and <c>sheet</c> of an object. What is wrong in the file becomes a fault of <c>file</c>.</summary>
/// <param name="fields">The object.</param>
/// <param name="inlineRemedy">What to do where no file may be named.</param>
internal sealed class NamedFile(JsonFields fields, string inlineRemedy)
{
    private const int LongestPath = 4096;

    private readonly string? _path = fields.Required("file").Text(LongestPath);

    public string? Sheet { get; } = fields["sheet"].Text();

    /// <summary>False where a fault has been recorded.</summary>
    public bool CanBeReadBy([NotNullWhen(true)] TableFileReader? files)
    {
        if (files is null)
            fields.Refuse("file", $"a file can be named only on the command line; {inlineRemedy}");
        return files is not null && _path is not null && !fields["sheet"].Spoils(Sheet);
    }

    /// <summary>What <paramref name="read"/> makes of the path; or null, with its refusal recorded.</summary>
    public T? Read<T>(Func<string, T> read)
        where T : class
    {
        try
        {
            return read(_path!);
        }
        catch (InputRefusedException refusal)
        {
            foreach (var fault in refusal.Faults)
                fields.Refuse("file", $"{Fault.Excerpt(_path!)}: {fault}");
            return null;
        }
    }

    public string[] WithPath(IEnumerable<string> warnings) => [.. warnings.Select(warning => $"{_path}: {warning}")];
}
