using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Intake;

public sealed class RejectionStore(Database database) : IRejectionStore
{
    private const int PageSize = 200;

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

    public async Task<IReadOnlyList<string>> UnknownAsync(IReadOnlyList<string> ids, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return [.. ids.Except(await WithIds(context, ids).Select(rejection => rejection.Id).ToListAsync(cancellation))];
    }

    public async Task<long> CountTooLargeAsync(IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return await WithIds(context, ids)
            .LongCountAsync(rejection => rejection.ClosedAt == null && rejection.Input.Length > EventReader.LargestEvent, cancellation);
    }

    public IAsyncEnumerable<List<RefusedInput>> OpenInputsAsync(IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        const string Query = """
            SELECT number FROM ledger.rejections
            WHERE number > $1 AND closed_at IS NULL AND length(input) <= $3 AND ($4::text[] IS NULL OR id = ANY($4)) ORDER BY number LIMIT $2
            """;
        var numbers = database.KeysAsync(Query, after: 0, [EventReader.LargestEvent, ids?.ToArray()], cancellation);
        return PagesAsync(numbers, includeClosed: false, ReadInput, cancellation);
    }

    private static IQueryable<RejectionEntity> WithIds(LedgerContext context, IReadOnlyList<string>? ids) =>
        ids is null ? context.Rejections : context.Rejections.Where(rejection => ids.Contains(rejection.Id));

    private static RefusedInput ReadInput(Npgsql.NpgsqlDataReader row) => new(row.GetString(1), row.GetFieldValue<byte[]>(6), row.GetString(7));

    private static Rejection Read(Npgsql.NpgsqlDataReader row)
    {
        var input = row.GetFieldValue<byte[]>(6);
        return new Rejection(
            row.GetInt64(0), row.GetString(1), Enum.Parse<Outcome>(row.GetString(2), ignoreCase: true), row.GetOrNull<string>(3), row.GetOrNull<string>(4),
            JsonOutput.Read<Fault[]>(row.GetString(5)), Encoding.UTF8.GetString((JsonInput.ToUtf8(input) ?? input).Span), row.GetString(7),
            row.GetFieldValue<DateTimeOffset>(8), row.GetOrNull<DateTimeOffset?>(9));
    }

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
