using System.Text.Json;

namespace PolicyAdmin.Core.Input;

/// <summary>The members of a JSON object, found in any letter case. It remembers which were asked for, and so knows the unknown ones.</summary>
public sealed class JsonFields
{
    private readonly JsonInput _input;
    private readonly Dictionary<string, JsonElement> _members = new(16, StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _known = new(16);

    internal JsonFields(JsonInput input, JsonField self)
    {
        (_input, Self) = (input, self);
        foreach (var member in self.Element.EnumerateObject())
        {
            var name = NameOf(member);
            if (!_members.TryAdd(name, member.Value))
                input.Refuse(PathOf(Fault.Excerpt(name)), "is given twice; expected one value", member.Value);
        }
    }

    public JsonField Self { get; }

    /// <summary>The paths of the members that nothing has asked for.</summary>
    public IEnumerable<string> Unknown => UnknownNames.Select(name => PathOf(Fault.Excerpt(name)));

    private IEnumerable<string> UnknownNames => _members.Keys.Where(name => !_known.Contains(name, StringComparer.OrdinalIgnoreCase));

    /// <summary>An optional member.</summary>
    public JsonField this[string name]
    {
        get
        {
            _known.Add(name);
            return new JsonField(_input, PathOf(name), _members.GetValueOrDefault(name));
        }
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
            _input.Refuse(PathOf(Fault.Excerpt(name)), $"is not a known field; expected one of {string.Join(", ", _known.Distinct())}", _members[name]);
    }

    private static string NameOf(JsonProperty member)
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
