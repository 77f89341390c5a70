using System.Globalization;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Host;

/// <summary>The question "what was this policy on that day, as we knew it then?", as the command line and the API both ask it.</summary>
internal static class PolicyLookup
{
    private static readonly string[] InstantFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz"];

    public static DateOnly Date(string field, string text) => Dates.Parse(text) ?? throw new InputRefusedException(field, $"found \"{Fault.Excerpt(text)}\"; expected {Dates.Expectation}");

    public static DateOnly AsOf(this Book book, string? asOf) => asOf is null ? book.Today : Date("asOf", asOf);

    /// <summary>The journal position that an instant or a position stands for; by default, now.</summary>
    public static async Task<long> KnownAtAsync(this Book book, string? knownAt, CancellationToken cancellation)
    {
        if (knownAt is null)
            return await book.Policies.PositionAsync(cancellation);
        if (long.TryParse(knownAt, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
        {
            // Such as 20240229 or a Unix time, which must not pass for "now".
            var last = await book.Policies.PositionAsync(cancellation);
            return position <= last ? position : throw new InputRefusedException("knownAt", $"found {position}; expected a journal position up to {last}, or an instant such as 2024-02-29T17:00:00Z");
        }

        // An offset's plus sign becomes a space in a query string that was not encoded; psql prints a space for the T.
        var text = knownAt.Length > 11 ? $"{knownAt[..10]}{knownAt[10..11].Replace(' ', 'T')}{knownAt[11..].Replace(' ', '+').Replace("Z", "+00:00", StringComparison.OrdinalIgnoreCase)}" : knownAt;
        return DateTimeOffset.TryParseExact(text, InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant)
            ? await book.Policies.PositionAtAsync(instant, cancellation)
            : throw new InputRefusedException("knownAt", $"found \"{Fault.Excerpt(knownAt)}\"; expected a journal position, or an instant with its offset such as 2024-02-29T17:00:00+07:00");
    }

    /// <exception cref="NotFoundException">No event had named the policy.</exception>
    public static async Task<PolicyHistory> HistoryAsync(this Book book, string number, long knownAt, CancellationToken cancellation) =>
        await book.Policies.FindAsync(number, knownAt, cancellation) ?? throw new NotFoundException($"There is no policy {Fault.Excerpt(number)} as of journal position {knownAt}.");

    /// <exception cref="NotFoundException">The policy had not been issued.</exception>
    public static async Task<PolicyHistory> IssuedAsync(this Book book, string number, long knownAt, CancellationToken cancellation)
    {
        var history = await book.HistoryAsync(number, knownAt, cancellation);
        var waits = history.Events.Count == 1 ? "this event waits" : "these events wait";
        return history.IsIssued
            ? history
            : throw new NotFoundException($"Policy {number} has not been issued; {waits} for it: {string.Join(", ", history.Events.Select(recorded => recorded.Event.EventId))}.");
    }

    /// <summary>How a run came to a policy's reserve, with the warnings about that run.</summary>
    public static async Task<ExplainedReserve> ExplainAsync(this Book book, long runId, string number, CancellationToken cancellation)
    {
        var run = await book.Runs.CompletedAsync(runId, cancellation);
        var explained = await book.Reports.ExplainAsync(run, number, cancellation);
        return explained with { Warnings = RunWarnings.Of(run, book.Today) };
    }
}
