using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>The words in a second row of headings. Those that are not understood may be a unit, so they are never dropped in silence.</summary>
internal static partial class HeadingNotes
{
    /// <summary>Under a term, "M" and "bulanan" can only mean months.</summary>
    public static string Spelt(string heading, string note) =>
        ShortForMonths().IsMatch(note) && IsHeadingOfTerm(PolicyField.KeyOf(heading)) ? "(months)" : note;

    public static IEnumerable<string> Warnings(ColumnMapping mapping) =>
        from reader in mapping.Readers
        where reader.Field.Kind is FieldKind.Amount or FieldKind.Years or FieldKind.Frequency or FieldKind.Percent
            or FieldKind.Rate or FieldKind.Period
        where reader.Column is { Note.Length: > 0 } column && !IsUnderstood(reader.Field, column)
        select $"{reader.Place} was read as {reader.Field.Label}{UnitOf(reader.Field)}, but \"{Fault.Excerpt(reader.Column!.Note)}\" under its heading "
            + "was not understood. Check that it is the right column, and in that unit";

    private static bool IsHeadingOfTerm(string key) => PolicyField.TermYears.Headings.All.Concat(PolicyField.PremiumYears.Headings.All).Contains(key);

    private static bool IsUnderstood(PolicyField field, Column column)
    {
        var note = column.Note;
        string[] readings = [note, column.FullName, $"{note} {column.Group} {column.Name}".Trim()];
        return !note.Any(char.IsLetter) || HeadingRows.IsUnit(note) || readings.Select(PolicyField.KeyOf).Any(field.Headings.All.Contains) || field.Kind switch
        {
            FieldKind.Amount => Vocabulary.CurrencyIn(note) is not null,
            FieldKind.Years or FieldKind.Period => Vocabulary.SaysYears(note) || PolicyWords.SaysMonths(note) || PolicyWords.SaysToAge(note),
            FieldKind.Percent => PolicyWords.SaysExtra(note),
            _ => false,
        };
    }

    private static string UnitOf(PolicyField field) => field.Kind switch
    {
        FieldKind.Amount => " in full, in the product's currency",
        FieldKind.Years => field.IsOfIssue ? " in years" : " in months",
        FieldKind.Percent => " in percent",
        _ => "",
    };

    [GeneratedRegex(@"^[(\[]?(m|bulanan|monthly)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex ShortForMonths();
}
