using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Policies;

/// <summary>What the user said of fields with <c>--map</c> and <c>--set</c>.</summary>
/// <param name="Map">A column's heading or number, or nothing to leave the field unread.</param>
/// <param name="Set">One value for every row.</param>
internal sealed record FieldChoices(Dictionary<PolicyField, string> Map, Dictionary<PolicyField, string> Set)
{
    public static FieldChoices Of(ImportOptions options)
    {
        var choices = new FieldChoices(Pairs(options.Map, "--map"), Pairs(options.Set, "--set"));
        return choices.Map.Keys.FirstOrDefault(choices.Set.ContainsKey) is { } both
            ? throw new InputRefusedException(both.Label, "is given by both --map and --set; expected one of them")
            : choices;
    }

    public bool Has(PolicyField field) => Map.ContainsKey(field) || Set.ContainsKey(field);

    /// <summary>Whether the user wants no column read for this field.</summary>
    public bool RulesOutColumn(PolicyField field) => Set.ContainsKey(field) || Map.GetValueOrDefault(field) is "";

    private static Dictionary<PolicyField, string> Pairs(IReadOnlyList<string> pairs, string option)
    {
        var parsed = new Dictionary<PolicyField, string>();
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2) is not [var name, var value])
                throw new InputRefusedException(option, $"found \"{Fault.Excerpt(pair)}\"; expected field={(option == "--map" ? "Column" : "value")}");
            if (!parsed.TryAdd(PolicyField.Named(name, option), value.Trim()))
                throw new InputRefusedException(option, $"{Fault.Excerpt(name)} is given twice; expected it once");
        }

        return parsed;
    }
}
