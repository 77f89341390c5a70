using System.Globalization;
using System.Text.RegularExpressions;

namespace PolicyAdmin.Core.Input;

/// <summary>An amount such as 500.000 in JSON. It is read as 500, but in Indonesia and elsewhere that point marks thousands.</summary>
public sealed partial record DottedAmount(string Field, string Written)
{
    public string AsRead => Money.Format(Money.Normalize(decimal.Parse(Written, CultureInfo.InvariantCulture)));

    public string AsThousands => Written.Replace(".", "", StringComparison.Ordinal);

    public string Doubt => $"\"{Written}\" reads as {AsRead}, but it may mean {Written.Replace('.', ',')}";

    public static DottedAmount? Of(JsonField field) =>
        field.Written() is { } written && LooksGrouped().IsMatch(written) ? new DottedAmount(field.Path, written) : null;

    /// <summary>For input that the user can simply write again, such as a quote.</summary>
    public static IEnumerable<string> Warnings(params IEnumerable<JsonField> fields) =>
        fields.Select(Of).OfType<DottedAmount>().Select(amount => $"{amount.Field}: {amount.Doubt}; if it does, write {amount.AsThousands}");

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}\z")]
    private static partial Regex LooksGrouped();
}
