using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace PolicyAdmin.Host.Commands.Output;

/// <summary>Standard output: tables for people, or JSON alone.</summary>
internal static class Terminal
{
    public static readonly Option<bool> Json = new("--json") { Description = "Print JSON alone, for programs.", Recursive = true };

    public static readonly JsonSerializerOptions Indented = new(JsonOutput.Options) { WriteIndented = true, NewLine = "\n" };

    /// <summary>A command whose help ends with an example.</summary>
    public static Command Command(string name, string description, string example) => new(name, $"{description}\nExample: policyadmin {example}");

    /// <summary>Prints <paramref name="result"/> as JSON where that was asked for, else as <paramref name="forPeople"/> does.</summary>
    public static void Print<T>(ParseResult parsed, T result, Action<T> forPeople)
    {
        if (parsed.GetValue(Json))
            WriteJson(result);
        else
            forPeople(result);
    }

    /// <summary>Prints as it goes, so a list that is read as it is needed may be of any length.</summary>
    public static void WriteJson<T>(T value)
    {
        using var output = new JsonTextStream(StandardStreams.RawOutput);
        JsonSerializer.Serialize(output, value, Indented);
        StandardStreams.RawOutput.WriteLine();
    }

    /// <summary>One JSON object with the members of both.</summary>
    public static JsonObject Joined<TFirst, TSecond>(TFirst first, TSecond second)
    {
        var whole = JsonOutput.Read<JsonObject>(JsonOutput.Write(first));
        foreach (var (name, value) in JsonOutput.Read<JsonObject>(JsonOutput.Write(second)))
            whole[name] = value?.DeepClone();
        return whole;
    }

    /// <summary>Prints several lines. A line break inside one of them is escaped, as everywhere: see <see cref="StandardStreams"/>.</summary>
    public static void WriteLines(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Console.WriteLine(line);
    }

    /// <summary>
    /// Prints a table. Numbers go to the right, a <c>decimal</c> as money with separators; text is never read as markup.
    /// A header may hold line breaks. A cell of several lines is a list of strings.
    /// </summary>
    public static void WriteTable(string? title, IReadOnlyList<string> headers, IEnumerable<object?[]> rows)
    {
        var cells = rows.ToList();
        var columns = new List<TableColumn>();
        var leastWidth = 1;
        foreach (var (index, header) in headers.Index())
        {
            var isNumeric = cells.Exists(row => row[index] is decimal or double or int or long);
            var heading = new Text(ControlCharacters.EscapeWithinLines(header));
            columns.Add(new TableColumn(heading) { Alignment = isNumeric ? Justify.Right : Justify.Left, NoWrap = isNumeric });
            var widest = cells.SelectMany(row => LinesOf(row[index])).Concat(header.Split('\n')).Max(text => text.Length);
            leastWidth += 3 + (isNumeric ? widest : Math.Min(widest, 20));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(StandardStreams.RawOutput),
            Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
        });

        // Better wider than the window than with a number folded over two lines, where it reads as two.
        console.Profile.Width = Math.Max(leastWidth, Console.IsOutputRedirected ? 240 : console.Profile.Width);
        if (title is not null)
            Console.WriteLine(title);
        LongTable.Write(console, columns, cells.ConvertAll(row => Array.ConvertAll(row, cell => string.Join('\n', LinesOf(cell)))));
    }

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Console.Error.WriteLine($"warning: {warning}");
    }

    public static string Show(object? cell) => cell switch
    {
        null => "",
        decimal amount => amount.ToString($"N{amount.Scale}", CultureInfo.InvariantCulture),
        DateOnly date => date.Iso(),
        DateTimeOffset instant => instant.UtcDateTime.ToString("u", CultureInfo.InvariantCulture),
        Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static IEnumerable<string> LinesOf(object? cell) => (cell as IEnumerable<string> ?? [Show(cell)]).Select(ControlCharacters.Escape);
}
