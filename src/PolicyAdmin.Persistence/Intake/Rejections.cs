using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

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
    public IAsyncEnumerable<Rejection> ListAsync(long after, bool includeClosed, CancellationToken cancellation)
    {
        const string Query = "SELECT number FROM ledger.rejections WHERE number > $1 AND ($3 OR closed_at IS NULL) ORDER BY number LIMIT $2";
        return PagesAsync(database.KeysAsync(Query, after, [includeClosed], cancellation), includeClosed, Read, cancellation).SelectMany(page => page);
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
        var tooLarge = await chosen.LongCountAsync(rejection => rejection.ClosedAt == null && rejection.Input.Length > EventReader.LargestEvent, cancellation);
        const string Query = """
            SELECT number FROM ledger.rejections
            WHERE number > $1 AND closed_at IS NULL AND length(input) <= $3 AND ($4::text[] IS NULL OR id = ANY($4)) ORDER BY number LIMIT $2
            """;
        var numbers = database.KeysAsync(Query, after: 0, [EventReader.LargestEvent, ids?.ToArray()], cancellation);

        var listed = new List<EventOutcome>();
        long tried = tooLarge, closed = 0;
        await foreach (var page in PagesAsync(numbers, includeClosed: false, ReadForRetry, cancellation))
        {
            var outcomes = await intake.SubmitAsync([.. page.Select(rejection => new IncomingEvent(rejection.Input, $"{rejection.Actor}, retried by {actor}"))], cancellation);
            listed.AddRange(outcomes.Zip(page, (outcome, rejection) => outcome with { RejectionId = rejection.Id }).Take(MostListed - listed.Count));
            tried += page.Count;
            closed += outcomes.Count(outcome => outcome.RejectionId is null);
        }

        return new Retried(tried, closed, tried - closed, listed);
    }

    private static (string Id, byte[] Input, string Actor) ReadForRetry(Npgsql.NpgsqlDataReader row) =>
        (row.GetString(1), row.GetFieldValue<byte[]>(6), row.GetString(7));

    private static Rejection Read(Npgsql.NpgsqlDataReader row)
    {
        var input = row.GetFieldValue<byte[]>(6);
        return new Rejection(
            row.GetInt64(0), row.GetString(1), Enum.Parse<Outcome>(row.GetString(2), ignoreCase: true), row.GetOrNull<string>(3), row.GetOrNull<string>(4),
            JsonOutput.Read<Fault[]>(row.GetString(5)), Encoding.UTF8.GetString((JsonInput.ToUtf8(input) ?? input).Span), row.GetString(7),
            row.GetFieldValue<DateTimeOffset>(8), row.GetOrNull<DateTimeOffset?>(9));
    }

    /// <summary>Reads each page only when it is asked for, since retrying one page may close rejections of the next.</summary>
    private async IAsyncEnumerable<List<T>> PagesAsync<T>(
        IAsyncEnumerable<long> numbers, bool includeClosed, Func<Npgsql.NpgsqlDataReader, T> read, [EnumeratorCancellation] CancellationToken cancellation)
    {
        const string Query = """
            SELECT number, id, outcome, event_id, policy_number, errors, substring(input FOR $3), actor, recorded_at, closed_at
            FROM unnest($1) wanted, LATERAL (SELECT * FROM ledger.rejections WHERE number = wanted OFFSET 0) found
            WHERE $2 OR closed_at IS NULL ORDER BY number
            """;
        await using var next = numbers.GetAsyncEnumerator(cancellation);
        for (var hasMore = true; hasMore;)
        {
            var page = new List<T>();
            while (hasMore && page.Count < PageSize)
            {
                var wanted = new List<long>();
                while (page.Count + wanted.Count < PageSize && (hasMore = await next.MoveNextAsync()))
                    wanted.Add(next.Current);
                page.AddRange(await database.QueryAsync(Query, [wanted.ToArray(), includeClosed, EventReader.LargestEvent], read, cancellation));
            }

            if (page.Count > 0)
                yield return page;
        }
    }
}
