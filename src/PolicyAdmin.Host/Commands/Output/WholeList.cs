using System.Text.Json.Serialization;

namespace PolicyAdmin.Host.Commands.Output;

/// <summary>A list that is read from the book while it is printed. In JSON it looks like the last page of a list over HTTP.</summary>
internal sealed class WholeList<T>(IEnumerable<T> items)
{
    public IEnumerable<T> Items => items;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Next { get; }
}
