using System.Runtime.CompilerServices;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>The policy numbers from <paramref name="From"/> up to but not including <paramref name="Before"/>, or to the end.</summary>
internal readonly record struct NumberRange(string From, string? Before)
{
    public const string Condition = "policy_number >= $1 AND ($2::text IS NULL OR policy_number < $2)";

    /// <summary>No policy number holds a control character, so nothing lies between <paramref name="last"/> and this bound.</summary>
    public static NumberRange Through(string first, string last) => new(first, last + "\u0001");
}

/// <summary>What the result hash needs of a premium record.</summary>
internal readonly record struct PolicyName(long Position, string PolicyNumber, string Currency);

/// <summary>Reads what a valuation needs of a range of policies, as of a cut-off. The premiums' index holds every column read here.</summary>
internal static class HoldingRows
{
    /// <summary>Each policy's highest revision, in the order of their numbers, a page at a time.</summary>
    public static async IAsyncEnumerable<List<Holding>> PagesAsync(
        Database database, NumberRange range, long cutOff, ProductCatalog catalog, int pageSize, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // Only a cash value needs the basis that priced the policy, and a text for each row would slow down every other run.
        var basisCode = catalog.Products.Values.Any(product => product.CashValue is not null) ? "basis_code" : "NULL::text";
        while (true)
        {
            var revisions = await database.QueryAsync<Row, Holding>(
                $"""
                SELECT position, policy_number, issue_date, cell, sum_assured, {basisCode} AS basis_code,
                    coalesce(charged_annual_premium, gross_annual_premium) AS annual_premium
                FROM ledger.premiums WHERE {NumberRange.Condition} AND position <= $3 ORDER BY policy_number, revision LIMIT $4
                """,
                [range.From, range.Before, cutOff, pageSize],
                Read,
                cancellation);
            var isLast = revisions.Count < pageSize;

            // A full page may end among its last policy's revisions, so that policy starts the next, which is longer if it filled this one.
            List<Holding> page = [.. revisions.Where((holding, index) => index + 1 == revisions.Count ? isLast : revisions[index + 1].PolicyNumber != holding.PolicyNumber)];
            yield return page;
            if (isLast)
                yield break;
            (range, pageSize) = (range with { From = revisions[^1].PolicyNumber }, page.Count == 0 ? 2 * pageSize : pageSize);
        }

        Holding Read(Row row)
        {
            var cell = Cell.Parse(row.Cell);
            var product = catalog.Products[cell.ProductCode];
            return new Holding(row.Position, row.PolicyNumber, product, row.IssueDate, cell, row.SumAssured, row.AnnualPremium)
            {
                CashValueBasis = product.CashValue is not null && row.BasisCode is { } code ? catalog.Bases[code] : null,
            };
        }
    }

    public static async Task<List<Holding>> ReadAsync(Database database, NumberRange range, long cutOff, ProductCatalog catalog, CancellationToken cancellation) =>
        await PagesAsync(database, range, cutOff, catalog, int.MaxValue, cancellation).SingleAsync(cancellation);

    /// <summary>The number and currency of every premium record, in the order of their numbers.</summary>
    public static Task<List<PolicyName>> NamesAsync(Database database, NumberRange range, CancellationToken cancellation) =>
        database.QueryAsync<PolicyName>(
            $"SELECT position, policy_number, currency FROM ledger.premiums WHERE {NumberRange.Condition} ORDER BY policy_number",
            [range.From, range.Before],
            cancellation);

    /// <summary>Every event but the issues, by policy number and then by id.</summary>
    public static Task<List<PolicyEvent>> EventsAfterIssueAsync(Database database, NumberRange range, long cutOff, CancellationToken cancellation) => database.QueryAsync(
        $"SELECT event_id, body FROM ledger.journal WHERE {EntryTypes.EventsAfterIssue} AND {NumberRange.Condition} AND position <= $3 ORDER BY policy_number, event_id",
        [range.From, range.Before, cutOff],
        (EventRow row) => EventContent.Read(row.EventId, row.Body),
        cancellation);

    private readonly record struct Row(
        long Position, string PolicyNumber, DateOnly IssueDate, string Cell, long SumAssured, string? BasisCode, long AnnualPremium);

    private sealed record EventRow(string EventId, string Body);
}
