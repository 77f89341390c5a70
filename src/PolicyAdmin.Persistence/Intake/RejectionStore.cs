using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Intake;

public sealed class RejectionStore(Database database) : IRejectionStore
{
    private const int PageSize = 200;

    public IAsyncEnumerable<Rejection> ListAsync(long after, bool includeClosed, CancellationToken cancellation) =>
        PagesAsync(ledger => ledger.Rejections, after, includeClosed, cancellation).SelectMany(page => page.Select(Describe));

    public async Task<long> CountOpenAsync(CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return await context.Rejections.LongCountAsync(rejection => rejection.ClosedAt == null, cancellation);
    }

    public async Task<IReadOnlyList<string>> UnknownAsync(IReadOnlyList<string> ids, CancellationToken cancellation) =>
        [.. ids.Except(await database.ListAsync(ledger => WithIds(ledger, ids).Select(rejection => rejection.Id), cancellation))];

    public async Task<long> CountTooLargeAsync(IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return await WithIds(context, ids)
            .LongCountAsync(rejection => rejection.ClosedAt == null && rejection.Input.Length > EventReader.LargestEvent, cancellation);
    }

    public IAsyncEnumerable<List<RefusedInput>> OpenInputsAsync(IReadOnlyList<string>? ids, CancellationToken cancellation)
    {
        return PagesAsync(SmallEnough, after: 0, includeClosed: false, cancellation)
            .Select(page => page.ConvertAll(rejection => new RefusedInput(rejection.Id, rejection.Input, rejection.Actor)));

        IQueryable<RejectionEntity> SmallEnough(LedgerContext ledger) =>
            WithIds(ledger, ids).Where(rejection => rejection.Input.Length <= EventReader.LargestEvent);
    }

    private static IQueryable<RejectionEntity> WithIds(LedgerContext context, IReadOnlyList<string>? ids) =>
        ids is null ? context.Rejections : context.Rejections.Where(rejection => ids.Contains(rejection.Id));

    private static Rejection Describe(RejectionEntity row) => new(
        row.Number, row.Id, Enum.Parse<Outcome>(row.Outcome, ignoreCase: true), row.EventId, row.PolicyNumber,
        JsonOutput.Read<Fault[]>(row.Errors), Encoding.UTF8.GetString((JsonInput.ToUtf8(row.Input) ?? row.Input).Span),
        row.Actor, row.RecordedAt, row.ClosedAt);

    private static IQueryable<RejectionEntity> WithNumbers(LedgerContext ledger, long[] numbers, bool includeClosed) =>
        ledger.Rejections.FromSql($"""
            SELECT number, id, outcome, event_id, policy_number, errors, actor, recorded_at, closed_at,
                substring(input FOR {EventReader.LargestEvent}) AS input
            FROM unnest({numbers}) wanted, LATERAL (SELECT * FROM ledger.rejections WHERE number = wanted OFFSET 0) found
            WHERE {includeClosed} OR closed_at IS NULL ORDER BY number
            """);

    private async IAsyncEnumerable<List<RejectionEntity>> PagesAsync(
        Func<LedgerContext, IQueryable<RejectionEntity>> rejections, long after, bool includeClosed,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var numbers = Paging.KeysAsync(after, (last, count) => database.ListAsync(
            ledger => rejections(ledger)
                .Where(rejection => rejection.Number > last && (includeClosed || rejection.ClosedAt == null))
                .Select(rejection => rejection.Number).Order().Take(count),
            cancellation));
        await using var next = numbers.GetAsyncEnumerator(cancellation);
        for (var hasMore = true; hasMore;)
        {
            var page = new List<RejectionEntity>();
            while (hasMore && page.Count < PageSize)
            {
                var wanted = new List<long>();
                while (page.Count + wanted.Count < PageSize && (hasMore = await next.MoveNextAsync()))
                    wanted.Add(next.Current);
                page.AddRange(await database.ListAsync(ledger => WithNumbers(ledger, [.. wanted], includeClosed), cancellation));
            }

            if (page.Count > 0)
                yield return page;
        }
    }
}
