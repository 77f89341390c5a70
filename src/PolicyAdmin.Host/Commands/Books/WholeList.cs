using System.Text.Json.Serialization;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>A list that is read from the book while it is printed. In JSON it looks like the last page of a list over HTTP.</summary>
internal sealed class WholeList<T>(IAsyncEnumerable<T> items, CancellationToken cancellation)
{
    public IEnumerable<T> Items { get; } = items.ToBlockingEnumerable(cancellation);

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Next { get; }
}
