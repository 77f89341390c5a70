using Npgsql;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Policies;

/// <summary>Events and premium records, to and from their rows.</summary>
internal static class PolicyRows
{
    public const string EventColumns = "position, recorded_at, actor, event_id, body";

    public const string SelectEvents = $"SELECT {EventColumns} FROM ledger.journal";

    public static readonly string SelectPremiums = $"SELECT {ChainedTable.Premiums.Columns} FROM ledger.premiums";

    public static RecordedEvent ReadEvent(NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetFieldValue<DateTimeOffset>(1), row.GetString(2), EventContent.Read(row.GetString(3), row.GetString(4)));

    public static PremiumRecord ReadPremium(NpgsqlDataReader row) => new()
    {
        Position = row.GetInt64(0),
        PolicyNumber = row.GetString(1),
        Revision = row.GetInt32(2),
        ProductCode = row.GetString(3),
        BasisCode = row.GetString(4),
        Currency = row.GetString(5),
        Decimals = row.GetInt16(6),
        IssueDate = row.GetFieldValue<DateOnly>(7),
        Cell = row.GetString(8),
        SumAssured = row.GetInt64(9),
        NetAnnualPremium = row.GetInt64(10),
        GrossAnnualPremium = row.GetInt64(11),
        Instalment = row.GetInt64(12),
        ChargedAnnualPremium = row.GetOrNull<long?>(13),
    };

    public static void Attach(this JournalTransaction journal, PremiumRecord premium) => journal.Attach(ChainedTable.Premiums)
        .Text(premium.PolicyNumber).Int32(premium.Revision).Text(premium.ProductCode).Text(premium.BasisCode).Text(premium.Currency).Int16(premium.Decimals)
        .Date(premium.IssueDate).Text(premium.Cell).Int64(premium.SumAssured)
        .Int64(premium.NetAnnualPremium).Int64(premium.GrossAnnualPremium).Int64(premium.Instalment).Int64(premium.ChargedAnnualPremium);
}
