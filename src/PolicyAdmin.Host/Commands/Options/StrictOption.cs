using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace PolicyAdmin.Host.Commands.Options;

/// <summary>Options whose values are read as strictly as JSON is.</summary>
internal static class StrictOption
{
    /// <summary>An option that takes an enum's JSON names, in any letter case and with or without hyphens, but never its numbers.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum => new(name)
        {
            Description = description,
            HelpName = string.Join('|', JsonOutput.ByName<T>().Keys),
            CustomParser = result => Read<T>(name, result.Tokens[0].Value, result),
        };

    /// <summary>The same, for an option that can be repeated.</summary>
    public static Option<T[]> Choices<T>(string name, string description)
        where T : struct, Enum => new(name)
        {
            Description = description,
            HelpName = string.Join('|', JsonOutput.ByName<T>().Keys),
            CustomParser = result => [.. result.Tokens.Select(token => Read<T>(name, token.Value, result)).OfType<T>()],
        };

    /// <summary>An option that takes a plain number. The built-in parser would read 0,05 as 5.</summary>
    public static Option<double?> Number(string name, string description) => new(name)
    {
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
                return number;
            result.AddError($"{name}: found {text}; expected a number with a decimal point, such as 0.05");
            return null;
        },
    };

    private static T? Read<T>(string name, string text, ArgumentResult result)
        where T : struct, Enum
    {
        var choices = JsonOutput.ByName<T>();
        if (choices.TryGetValue(text.Replace("-", "", StringComparison.Ordinal), out var choice))
            return choice;
        result.AddError($"{name}: found {text}; expected one of {string.Join(", ", choices.Keys)}");
        return null;
    }
}
