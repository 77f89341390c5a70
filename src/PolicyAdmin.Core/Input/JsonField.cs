using System.Globalization;
using System.Text.Json;

namespace PolicyAdmin.Core.Input;

/// <summary>
/// One value in a <see cref="JsonInput"/>. Each reader gives null where the value is absent, and null and a fault where it is invalid.
/// A JSON <c>null</c> counts as absent, except as money.
/// </summary>
public readonly struct JsonField
{
    public const int LongestText = 200;

    private readonly JsonInput _input;

    internal JsonField(JsonInput input, string path, JsonElement element) => (_input, Path, Element) = (input, path, element);

    public string Path { get; }

    public JsonElement Element { get; }

    public bool IsPresent => Element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsArray => Element.ValueKind == JsonValueKind.Array;

    public void Refuse(string message) => _input.Refuse(Path, message, Element);

    /// <summary>Records the fault "found this value; expected <paramref name="what"/>".</summary>
    public void Expected(string what) => Refuse($"found {Fault.Excerpt(Element.GetRawText())}; expected {what}");

    public JsonFields? Object()
    {
        if (Element.ValueKind == JsonValueKind.Object)
            return new JsonFields(_input, this);
        Unfit("an object");
        return null;
    }

    /// <summary>The items of an array. An item that is <c>null</c> is a fault unless <paramref name="allowNulls"/> is set.</summary>
    public IReadOnlyList<JsonField>? Items(int least = 0, int most = int.MaxValue, bool allowNulls = false)
    {
        if (!IsArray)
        {
            Unfit("a list");
            return null;
        }

        var count = Element.GetArrayLength();
        if (count < least || count > most)
        {
            Refuse($"found {count} {(count == 1 ? "item" : "items")}; expected " + (most == int.MaxValue ? $"at least {least}" : $"{least} to {most}"));
            return null;
        }

        var items = new List<JsonField>(count);
        foreach (var element in Element.EnumerateArray())
        {
            items.Add(new JsonField(_input, $"{Path}[{items.Count}]", element));
            if (!allowNulls && !items[^1].IsPresent)
                items[^1].Expected("a value");
        }

        return items;
    }

    /// <summary>Text that can be stored and hashed: not blank, with no control characters or broken surrogates.</summary>
    public string? Text(int longest = LongestText, bool allowLineBreaks = false)
    {
        var text = RawText();
        if (!string.IsNullOrWhiteSpace(text) && text.Length <= longest && !text.AsSpan().ContainsAnyInRange('\0', allowLineBreaks ? '\b' : '\u001f'))
            return text;
        Unfit($"text in quotes, of 1 to {longest} characters, with no control characters");
        return null;
    }

    /// <summary>Text that may be left blank to mean that there is none, without its outer spaces.</summary>
    public string? OptionalText(int longest = LongestText, bool allowLineBreaks = false) =>
        RawText() is { } text && string.IsNullOrWhiteSpace(text) ? null : Text(longest, allowLineBreaks)?.Trim();

    public int? Integer(int least = int.MinValue, int most = int.MaxValue)
    {
        if (Element.ValueKind == JsonValueKind.Number && Element.TryGetDecimal(out var number) && decimal.IsInteger(number) && number >= least && number <= most)
            return (int)number;
        Unfit(most == int.MaxValue ? (least == int.MinValue ? "a whole number" : $"a whole number of at least {least}") : $"a whole number from {least} to {most}");
        return null;
    }

    public double? Number()
    {
        if (Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out var number) && double.IsFinite(number))
            return number;
        Unfit("a finite number, not in quotes");
        return null;
    }

    public bool? Boolean()
    {
        if (Element.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return Element.GetBoolean();
        Unfit("true or false");
        return null;
    }

    public DateOnly? Date()
    {
        var text = RawText();
        if (Dates.ParseWithMidnight(text) is { } date)
            return date;
        Unfit(Dates.HasTime(text)
            ? "a date such as 2024-02-29, with no time or a time of midnight, since the day of any other time depends on the time zone"
            : Dates.Expectation);
        return null;
    }

    /// <summary>An amount that is not negative, from a JSON number or a plain decimal string.</summary>
    public decimal? Money()
    {
        if (Element.ValueKind == JsonValueKind.Undefined)
            return null;
        var isNumber = Element.ValueKind == JsonValueKind.Number;
        var text = isNumber ? Element.GetRawText() : RawText();
        var style = isNumber ? NumberStyles.Float : NumberStyles.AllowDecimalPoint;

        // decimal.TryParse rounds past 28 places and ignores trailing NULs, and neither may change an amount.
        if (text is [>= '0' and <= '9', ..] && char.IsAsciiDigit(text[^1])
            && decimal.TryParse(text, style, CultureInfo.InvariantCulture, out var amount)
            && text.Split('e', 'E')[0].Replace(".", "", StringComparison.Ordinal).Trim('0') == Core.Money.Format(amount).Replace(".", "", StringComparison.Ordinal).Trim('0'))
        {
            return amount;
        }

        Expected("an amount such as 1234.56 or \"1234.56\", with no sign or separators");
        return null;
    }

    /// <summary>One of an enum's names, in any letter case.</summary>
    public T? Choice<T>(string? names = null)
        where T : struct, Enum
    {
        if (RawText() is { } text && JsonOutput.ByName<T>().TryGetValue(text, out var choice))
            return choice;
        if (IsPresent)
            Expected($"one of {names ?? string.Join(", ", JsonOutput.ByName<T>().Keys)}");
        return null;
    }

    public bool IsListOfSeveral => IsArray && Element.GetArrayLength() > 1;

    /// <summary>The members of an object, or those of a list's objects, for looking into a value that is not read. It records no fault.</summary>
    public IEnumerable<(string Name, JsonField Value)> Inside()
    {
        var (input, path) = (_input, Path);
        return Element.ValueKind switch
        {
            JsonValueKind.Object => Element.EnumerateObject()
                .Select(member => (Name: JsonFields.NameOf(member), member.Value))
                .Select(member => (member.Name, new JsonField(input, $"{path}.{Fault.Excerpt(member.Name)}", member.Value))),
            JsonValueKind.Array => Element.EnumerateArray().SelectMany((item, index) => new JsonField(input, $"{path}[{index}]", item).Inside()),
            _ => [],
        };
    }

    /// <summary>A string, number, true or false as it was written, with no quotes. It records no fault.</summary>
    public string? Written() =>
        Element.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False ? Element.GetRawText() : RawText()?.Trim();

    /// <summary>1000 says the same as "1000.00", and a date the same as its midnight.</summary>
    internal bool SaysTheSameAs(JsonField other)
    {
        if (Written() is not { } text || other.Written() is not { } otherText)
            return WithoutSpaces(Element) == WithoutSpaces(other.Element);

        var isSameDate = Dates.ParseWithMidnight(text) is { } date && date == Dates.ParseWithMidnight(otherText);
        var isSameNumber = AsNumber(text) is { } number && number == AsNumber(otherText);
        return isSameDate || isSameNumber || text.Equals(otherText, StringComparison.OrdinalIgnoreCase);

        static string WithoutSpaces(JsonElement element) => string.Concat(element.GetRawText().Where(letter => !char.IsWhiteSpace(letter)));
        static decimal? AsNumber(string text) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private string? RawText()
    {
        try
        {
            return Element.ValueKind == JsonValueKind.String ? Element.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            // A lone surrogate is well-formed JSON but not text.
            return null;
        }
    }

    private void Unfit(string expected)
    {
        if (IsPresent || (Path.Length == 0 && Element.ValueKind == JsonValueKind.Null))
            Expected(expected);
    }
}
