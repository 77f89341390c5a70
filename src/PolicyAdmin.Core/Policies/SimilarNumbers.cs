namespace PolicyAdmin.Core.Policies;

/// <summary>Issued policies, found by a number that is nearly theirs. Such numbers stay different policies; this only names them in warnings.</summary>
public sealed class SimilarNumbers
{
    private const int MostNamed = 3;

    /// <summary>One of them may be the number that is asked about.</summary>
    private const int MostKept = MostNamed + 1;

    private readonly Dictionary<string, List<string>> _byLikeness = [];

    public SimilarNumbers(IEnumerable<string> issued)
    {
        foreach (var number in issued.Order(StringComparer.Ordinal))
            Add(number);
    }

    public void Add(string issued)
    {
        var likeness = PolicyNumbers.Likeness(issued);
        if (!_byLikeness.TryGetValue(likeness, out var numbers))
            _byLikeness[likeness] = [issued];
        else if (numbers.Count < MostKept && !numbers.Contains(issued))
            numbers.Add(issued);
    }

    /// <summary>The other policies that this number resembles, in quotes so that spaces show; null where there are none.</summary>
    public string? Resembling(string number) =>
        _byLikeness.GetValueOrDefault(PolicyNumbers.Likeness(number))?.FindAll(other => other != number) is [_, ..] others
            ? string.Join(" or ", others.Take(MostNamed).Select(other => $"\"{other}\""))
            : null;

    public string WhyWaiting(string number) =>
        "it is waiting for the policy to be issued" + (Resembling(number) is { } others ? $"; did you mean policy {others}?" : "");
}
