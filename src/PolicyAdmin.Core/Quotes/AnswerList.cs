using System.Collections;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Quotes;

/// <summary>The answers to an array of quotes. Each is worked out when it is asked for and is not kept, since all of them may not fit in memory.</summary>
internal sealed class AnswerList(IReadOnlyList<JsonItem> quotes, Func<JsonItem, object> answer) : IReadOnlyList<object>
{
    public int Count => quotes.Count;

    public object this[int index] => answer(quotes[index]);

    public IEnumerator<object> GetEnumerator() => quotes.Select(answer).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
