using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Refused input. <paramref name="Input"/> shows it as text, cut at the size of the largest event; all of its bytes are kept.</summary>
public sealed record Rejection(
    long Number, string Id, Outcome Outcome, string? EventId, string? PolicyNumber, IReadOnlyList<Fault> Errors, string Input, string Actor, DateTimeOffset RecordedAt, DateTimeOffset? ClosedAt);

/// <summary>How a retry went. <paramref name="Items"/> holds the first thousand outcomes.</summary>
public sealed record Retried(long Tried, long Closed, long StillOpen, IReadOnlyList<EventOutcome> Items);

/// <summary>Lists refused input and sends it through intake again.</summary>
public sealed class Rejections(Database database, IEventIntake intake)
{
    private const int PageSize = 200;
    private const int MostListed = 1000;

    /// <summary>In the order they came, from after that number.</summary>
    public async IAsyncEnumerable<Rejection> ListAsync(long after, bool includeClosed, [EnumeratorCancellation] CancellationToken cancellation)
    {
        const string Query = """
            SELECT number, id, outcome, event_id, policy_number, errors, substring(input FOR $3), actor, recorded_at, closed_at
            FROM ledger.rejections WHERE number > $1 AND ($2 OR closed_at IS NULL) ORDER BY number LIMIT $4
            """;
        while (await database.QueryAsync(Query, [after, includeClosed, Core.Policies.EventReader.LargestEvent, PageSize], Read, cancellation) is [.., var last] page)
        {
            foreach (var rejection in page)
                yield return rejection;
            after = last.Number;
        }
    }

    public async Task<long> CountOpenAsync(CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return await context.Rejections.LongCountAsync(rejection => rejection.ClosedAt == null, cancellation);
    }

    /// <summary>Retries the open rejections with these ids, or all of them, oldest first.</summary>
    public async Task<Retried> RetryAsync(IReadOnlyList<string>? ids, string actor, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        var chosen = ids is null ? context.Rejections : context.Rejections.Where(rejection => ids.Contains(rejection.Id));
        if (ids?.Except(await chosen.Select(rejection => rejection.Id).ToListAsync(cancellation)).ToList() is [_, ..] unknown)
            throw new InputRefusedException([.. unknown.Select(id => new Fault("ids", $"found {Fault.Excerpt(id)}; expected the id of a rejection"))]);

        // Input past the size limit can only be refused again, and is not worth loading.
        var open = chosen.Where(rejection => rejection.ClosedAt == null);
        var tooLarge = await open.LongCountAsync(rejection => rejection.Input.Length > Core.Policies.EventReader.LargestEvent, cancellation);
        open = open.Where(rejection => rejection.Input.Length <= Core.Policies.EventReader.LargestEvent).OrderBy(rejection => rejection.Number);

        var listed = new List<EventOutcome>();
        long after = 0, tried = tooLarge, closed = 0;
        while (await open.Where(rejection => rejection.Number > after).Take(PageSize).ToListAsync(cancellation) is [.., var last] page)
        {
            var outcomes = await intake.SubmitAsync([.. page.Select(rejection => new IncomingEvent(rejection.Input, $"{rejection.Actor}, retried by {actor}"))], cancellation);
            listed.AddRange(outcomes.Zip(page, (outcome, rejection) => outcome with { RejectionId = rejection.Id }).Take(MostListed - listed.Count));
            (after, tried, closed) = (last.Number, tried + page.Count, closed + outcomes.Count(outcome => outcome.RejectionId is null));
        }

        return new Retried(tried, closed, tried - closed, listed);
    }

    private static Rejection Read(Npgsql.NpgsqlDataReader row)
    {
        var input = row.GetFieldValue<byte[]>(6);
        return new Rejection(
            row.GetInt64(0), row.GetString(1), Enum.Parse<Outcome>(row.GetString(2), ignoreCase: true), row.GetOrNull<string>(3), row.GetOrNull<string>(4),
            JsonOutput.Read<Fault[]>(row.GetString(5)), Encoding.UTF8.GetString((JsonInput.ToUtf8(input) ?? input).Span), row.GetString(7),
            row.GetFieldValue<DateTimeOffset>(8), row.GetOrNull<DateTimeOffset?>(9));
    }
}
