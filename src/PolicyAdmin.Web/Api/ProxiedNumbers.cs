namespace PolicyAdmin.Web.Api;

/// <summary>A proxy that decodes a path also merges its slashes and drops its dots. So the path for A//B arrives as the one for A/B.</summary>
internal static class ProxiedNumbers
{
    /// <summary>Keeps a request cheap in a book that is full of such numbers.</summary>
    private const int MostLookedAt = 1000;

    /// <summary>The number of another policy whose path would arrive as this one; null where none is found.</summary>
    public static async Task<string?> FindOtherAsync(PolicyPath path, PolicyLookup policies, CancellationToken cancellation)
    {
        // Each slash costs a query, and no policy has so long a number.
        if (path.Number.Length > EventReader.LongestPolicyNumber)
            return null;

        var arrived = $"/{path.Number}{path.Ending}";
        bool ArrivesTheSame(string number) => Tidied($"/{number}") == arrived || Tidied($"/{number}{path.Ending}") == arrived;

        string[] longer = [$"{path.Number}{path.Ending}", $"{path.Number}/", $"{path.Number}/."];
        foreach (var number in longer.Distinct().Where(number => number != path.Number && ArrivesTheSame(number)))
        {
            if (await policies.ExistsAsync(number, cancellation))
                return number;
        }

        foreach (var start in StartsOf($"{path.Number}/"))
        {
            // In the order of numbers, those that go on with a dot come just before those that go on with a slash.
            var found = await policies.ListAsync($"{start}.", asOf: null, long.MaxValue, pageSize: 10, cancellation)
                .Select(policy => policy.PolicyNumber)
                .TakeWhile(number => number.StartsWith(start, StringComparison.Ordinal) && number[start.Length] is '.' or '/')
                .Take(MostLookedAt)
                .FirstOrDefaultAsync(number => number != path.Number && ArrivesTheSame(number), cancellation);
            if (found is not null)
                return found;
        }

        return null;
    }

    /// <summary>For A/B/: nothing, A/ and A/B/. After each, another number may have a slash or a dot that the proxy took out.</summary>
    private static IEnumerable<string> StartsOf(string text) =>
        Enumerable.Range(0, text.Length + 1).Where(length => length == 0 || text[length - 1] == '/').Select(length => text[..length]);

    private static string Tidied(string path)
    {
        var segments = path.Split('/');
        var kept = new Stack<string>();
        foreach (var segment in segments.Where(segment => segment is not ("" or ".")))
        {
            if (segment == "..")
                kept.TryPop(out _);
            else
                kept.Push(segment);
        }

        var closingSlash = segments[^1] is "" or "." or ".." ? "/" : "";
        return $"/{string.Join('/', kept.Reverse())}{closingSlash}";
    }
}
