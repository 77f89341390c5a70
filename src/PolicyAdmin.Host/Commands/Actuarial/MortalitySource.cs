using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Host.Commands.Options;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary>The argument and options that name a mortality: a table file, a built-in name, or a mortality object in JSON.</summary>
internal sealed class MortalitySource
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A table file; SULT or SSSM; or a mortality object in JSON, as text, a .json file or - for standard input.",
    };
    private readonly Option<string> _column = new("--column") { Description = "The column to read: its heading, or its number from 1." };
    private readonly Option<string> _sheet = new("--sheet") { Description = "The sheet to read in a workbook." };
    private readonly Option<SelectBy?> _selectBy =
        StrictOption.Choice<SelectBy>("--select-by", "What the rows of a select table stand for, where its file leaves that in doubt.");
    private readonly Option<TableValues?> _values =
        StrictOption.Choice<TableValues>("--values", "What the column holds, where its heading does not say; m is central death rates.");
    private readonly Option<RowFilter?> _where = new("--where")
    {
        Description = "Picks one of several stacked tables, as in Year=2021. Give it again for another column.",
        HelpName = "COLUMN=VALUE",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = ParseWhere,
    };

    public MortalitySource(Command command)
    {
        command.With(_file, _column, _sheet, _selectBy, _values, _where);
    }

    public NamedMortality Read(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_file);
        var file = new TableFile(
            name, parsed.GetValue(_column), parsed.GetValue(_sheet), parsed.GetValue(_selectBy), parsed.GetValue(_values), parsed.GetValue(_where));
        var text = JsonOf(name);
        if (text is null && name != JsonFile.StandardInput && !name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            return FromTableFile(file);

        if (file != new TableFile(name))
        {
            throw new InputRefusedException(
                "", "--column, --sheet, --select-by, --values and --where apply to a table file, not to a built-in name or to JSON");
        }

        return text is null
            ? FromJson(JsonFile.Read(name), JsonFile.TablesBeside(name))
            : FromJson(Encoding.UTF8.GetBytes(text), JsonFile.TablesBeside(JsonFile.StandardInput));
    }

    /// <summary>The same argument and options, where they name an improvement scale.</summary>
    public ScaleFile Scale(ParseResult parsed)
    {
        if (parsed.GetValue(_selectBy) is not null || parsed.GetValue(_values) is not null || parsed.GetValue(_where) is not null)
            throw new InputRefusedException("", "--select-by, --values and --where apply to a mortality table, not to an improvement scale");
        return new ScaleFile(parsed.GetRequiredValue(_file), parsed.GetValue(_column), parsed.GetValue(_sheet));
    }

    /// <summary>The JSON that the argument is or stands for; null where it names a file.</summary>
    private static string? JsonOf(string name)
    {
        if (File.Exists(name))
            return null;
        if (MortalityReader.BuiltIn(name) is not null)
            return $$"""{"kind": "table", "name": "{{name}}"}""";
        return name.TrimStart().StartsWith('{') ? name : null;
    }

    private static RowFilter? ParseWhere(ArgumentResult result)
    {
        var texts = result.Tokens.Select(token => token.Value).ToList();
        var filter = RowFilter.Parse(texts);
        if (filter is null)
            result.AddError($"--where: found {string.Join(' ', texts)}; expected {RowFilter.Expectation}");
        return filter;
    }

    private static NamedMortality FromTableFile(TableFile file)
    {
        var reading = MortalityFiles.Read(file);
        var rates = reading.Rates;
        var select = rates.Select is { } rows
            ? $"{reading.SelectYears.Counted("year")}, for ages at issue {rows.FirstAge} to {rows.FirstAge + rows.Q.Count - 1}"
            : "none";
        return new NamedMortality(
            Fitting.OrRefuse(() => rates.ToMortality()),
            rates.WriteTo(new JsonObject { ["kind"] = "table" }),
            [
                ("Name", reading.Name), ("Format", reading.Format), ("Column", reading.Column), ("Rows", file.Where?.ToString()),
                ("Values", reading.Values), ("Ages", $"{reading.FirstAge} to {reading.LastAge}"),
                ("Select period", select), ("Select rows by", reading.SelectBy?.JsonName()),
            ],
            rates.Warnings);
    }

    private static NamedMortality FromJson(ReadOnlyMemory<byte> json, TableFileReader files)
    {
        using var input = new JsonInput(json, isFile: true);
        var warnings = new List<string>();

        // A basis, and what `fit mortality --json` prints, hold the object under this name.
        var inner = input.Root.Object()?["mortality"];
        var model = inner is { IsPresent: true } ? inner.Value : input.Root;
        var read = inner is null ? null : MortalityReader.Read(model, files, warnings);
        input.ThrowIfRefused();

        var isOpen = read!.Json["q"] is JsonArray q && !q.GetValues<double>().Contains(1);
        if (isOpen && !warnings.Exists(warning => warning.Contains("never reaches q = 1", StringComparison.Ordinal)))
            warnings.Add("the table never reaches q = 1, so it is closed with q = 1 at the next age");
        if (read.Value.IsAdjusted())
            warnings.Add("percent and improvement are not applied here: these are the rates of the plain table or law");
        var reading = read.Json.Select(member => (member.Key, FactOf(member.Key, member.Value!)));
        return new NamedMortality(read.Value.Mortality, read.Json, [.. reading], warnings) { IsAdjusted = read.Value.IsAdjusted() };
    }

    /// <summary>Null for a list of rates, which is too long to show as a fact.</summary>
    private static string? FactOf(string name, JsonNode value) => value switch
    {
        JsonObject scale when name == "improvement" => AdjustedRates.ImprovementInWords(scale),
        JsonArray => null,
        JsonObject select when select["q"] is not null => null,
        _ => value.ToJsonString().Replace("\"", "", StringComparison.Ordinal),
    };
}
