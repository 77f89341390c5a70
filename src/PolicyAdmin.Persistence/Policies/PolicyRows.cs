using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Policies;

/// <summary>Events and premium records, to and from their rows.</summary>
internal static class PolicyRows
{
    public const string EventColumns = "position, recorded_at, actor, event_id, body";

    public const string SelectEvents = $"SELECT {EventColumns} FROM ledger.journal";

    public static readonly string SelectPremiums = $"SELECT {ChainedTable.Premiums.Columns} FROM ledger.premiums";

    /// <summary>The events of a query that gives <see cref="EventColumns"/>.</summary>
    public static Task<List<RecordedEvent>> EventsAsync(
        this NpgsqlConnection connection, string sql, object?[] parameters, CancellationToken cancellation) => connection.QueryAsync(
        sql,
        parameters,
        (EventRow row) => new RecordedEvent(row.Position, row.RecordedAt, row.Actor, EventContent.Read(row.EventId, row.Body)),
        cancellation);

    public static void Attach(this JournalTransaction journal, PremiumRecord premium) => journal.Attach(ChainedTable.Premiums)
        .Text(premium.PolicyNumber).Int32(premium.Revision).Text(premium.ProductCode).Text(premium.BasisCode).Text(premium.Currency).Int16(premium.Decimals)
        .Date(premium.IssueDate).Text(premium.Cell).Int64(premium.SumAssured)
        .Int64(premium.NetAnnualPremium).Int64(premium.GrossAnnualPremium).Int64(premium.Instalment).Int64(premium.ChargedAnnualPremium);

    private sealed record EventRow(long Position, DateTimeOffset RecordedAt, string Actor, string EventId, string Body);
}
