using System.Text.Json;

namespace PolicyAdmin.Core.Input;

/// <summary>The members of a JSON object, found in any letter case. It remembers which were asked for, and so knows the unknown ones.</summary>
public sealed class JsonFields
{
    private static readonly char[] Separators = ['_', '-', ' '];

    private readonly JsonInput _input;
    private readonly Dictionary<string, JsonElement> _members = new(16, StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _known = new(16);
    private readonly Dictionary<string, List<string>>? _spellingsByName;

    internal JsonFields(JsonInput input, JsonField self)
    {
        (_input, Self) = (input, self);
        foreach (var member in self.Element.EnumerateObject())
        {
            var name = NameOf(member);
            if (!_members.TryAdd(name, member.Value))
            {
                if (!input.TakesOtherSpellings || !TryMerge(name, member.Value))
                    input.Refuse(PathOf(Fault.Excerpt(name)), "is given twice; expected one value", member.Value);
            }
            else if (input.TakesOtherSpellings && name.AsSpan().ContainsAny(Separators) && !IsSerializersMark(name))
            {
                _spellingsByName ??= new(StringComparer.OrdinalIgnoreCase);
                var joined = string.Concat(name.Split(Separators));
                if (!_spellingsByName.TryAdd(joined, [name]))
                    _spellingsByName[joined].Add(name);
            }
        }
    }

    public JsonField Self { get; }

    /// <summary>The faults of the whole input so far. A reader compares two counts to see whether what it read between them is sound.</summary>
    public int FaultCount => _input.Faults.Count;

    /// <summary>The members that nothing has asked for.</summary>
    public IEnumerable<(string Name, JsonField Value)> Unknown =>
        UnknownNames.Select(name => (name, new JsonField(_input, PathOf(Fault.Excerpt(name)), _members[name])));

    /// <summary>The names that were asked for, whether they are there or not.</summary>
    public IEnumerable<string> Known => _known.Distinct();

    private IEnumerable<string> UnknownNames => _members.Keys.Where(name => !_known.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>An optional member.</summary>
    public JsonField this[string name]
    {
        get
        {
            _known.Add(name);
            if (_spellingsByName is not null && _spellingsByName.Remove(name, out var spellings))
                spellings.ForEach(spelling => ReadAs(name, spelling));
            return new JsonField(_input, PathOf(name), _members.GetValueOrDefault(name));
        }
    }

    /// <summary>Whether a member is there. Asking does not make it a known one.</summary>
    public bool Has(string name) => _members.ContainsKey(name);

    /// <summary>The same for a member that is an object or a list.</summary>
    public bool HasStructure(string name) => _members.GetValueOrDefault(name).ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    /// <summary>Takes each member that it lacks from another object. One that it has as <c>null</c> stays absent.</summary>
    public void TakeRestFrom(JsonElement other)
    {
        foreach (var member in other.EnumerateObject())
            _members.TryAdd(member.Name, member.Value);
    }

    /// <summary>A member whose absence is a fault.</summary>
    public JsonField Required(string name)
    {
        var field = this[name];
        if (field.IsPresent)
            return field;
        Refuse(name, field.Element.ValueKind == JsonValueKind.Null ? "found null; expected a value" : "is required");
        return new JsonField(_input, field.Path, default);
    }

    /// <summary>Records a fault of a member, whether it is there or not.</summary>
    public void Refuse(string name, string message) => _input.Refuse(PathOf(name), message, _members.GetValueOrDefault(name, Self.Element));

    /// <summary>Records a fault for each member that nothing has asked for. Call it last.</summary>
    public void RefuseUnknown()
    {
        foreach (var name in UnknownNames)
            _input.Refuse(PathOf(Fault.Excerpt(name)), $"is not a known field; expected one of {string.Join(", ", Known)}", _members[name]);
    }

    /// <summary>Some serializers add the name of their own class as <c>_type</c> or <c>__type</c>.</summary>
    private static bool IsSerializersMark(string name) => name is "_type" or "__type";

    private void ReadAs(string name, string spelling)
    {
        _members.Remove(spelling, out var value);
        _input.OtherSpellings.Add(Fault.Excerpt(spelling));
        if (!_members.TryAdd(name, value) && !TryMerge(name, value))
        {
            var (first, second) = (Fault.Excerpt(_members[name].GetRawText()), Fault.Excerpt(value.GetRawText()));
            Refuse(name, $"found {first}, and {second} as {Fault.Excerpt(spelling)}; expected one value");
        }
    }

    /// <summary>Two spellings of a name may stand together if they agree, or if one is <c>null</c>.</summary>
    private bool TryMerge(string name, JsonElement value)
    {
        var first = new JsonField(_input, name, _members[name]);
        var second = new JsonField(_input, name, value);
        if (!first.IsPresent)
            _members[name] = value;
        return !first.IsPresent || !second.IsPresent || first.SaysTheSameAs(second);
    }

    internal static string NameOf(JsonProperty member)
    {
        try
        {
            return member.Name;
        }
        catch (InvalidOperationException)
        {
            return "(a name with a lone surrogate)";
        }
    }

    private string PathOf(string name) => Self.Path.Length == 0 ? name : $"{Self.Path}.{name}";
}
