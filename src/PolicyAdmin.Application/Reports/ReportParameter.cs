namespace PolicyAdmin.Application.Reports;

public enum ParameterKind
{
    /// <summary>The id of the completed run that is reported on. It is required.</summary>
    Run,

    /// <summary>The id of the completed run to compare it with. It is required.</summary>
    OpeningRun,

    /// <summary>Any text. It is optional.</summary>
    Text,
}

/// <param name="Name">Its name in an address.</param>
/// <param name="Option">Its name on the command line.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Help">What it means.</param>
public sealed record ReportParameter(string Name, string Option, ParameterKind Kind, string Help)
{
    public static ReportParameter Run { get; } = new("id", "--run", ParameterKind.Run, "The run's id.");
}

/// <summary>The values that a user gave for a report's parameters.</summary>
public sealed class ReportArguments
{
    public Dictionary<ParameterKind, long> RunIds { get; } = [];

    public Dictionary<ReportParameter, string?> Texts { get; } = [];

    /// <summary>One of an enum's names, in any letter case; null where none was given.</summary>
    /// <exception cref="InputRefusedException">It is another text.</exception>
    internal T? Choice<T>(ReportParameter parameter)
        where T : struct, Enum
    {
        if (Texts.GetValueOrDefault(parameter) is not { } asked)
            return null;

        var choices = JsonOutput.ByName<T>();
        return choices.TryGetValue(asked, out var found)
            ? found
            : throw new InputRefusedException(parameter.Name, $"found \"{Fault.Excerpt(asked)}\"; expected {string.Join(" or ", choices.Keys)}");
    }
}
