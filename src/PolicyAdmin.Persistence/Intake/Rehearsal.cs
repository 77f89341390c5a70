using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Writes a row to each table that intake writes, and takes them back. If that fails too, an event's failure was not its own.</summary>
internal static class Rehearsal
{
    public static async Task RunAsync(JournalTransaction journal, Outbox outbox, CancellationToken cancellation)
    {
        journal.Append("Rehearsal", actor: "", body: "{}");

        // No real policy has an empty number.
        var premium = new PremiumRecord
        {
            Position = journal.Position,
            PolicyNumber = "",
            Revision = 0,
            ProductCode = "",
            BasisCode = "",
            Currency = "",
            Decimals = 0,
            IssueDate = DateOnly.FromDateTime(journal.RecordedAt.UtcDateTime),
            Cell = "",
            SumAssured = 1,
            NetAnnualPremium = 1,
            GrossAnnualPremium = 1,
            Instalment = 1,
            ChargedAnnualPremium = null,
        };
        journal.Attach(premium);
        await outbox.AddPremiumsAsync(journal, [premium], cancellation);
        await WarningRows.StoreAsync(journal, [new KeptWarning(journal.Position, 0, new EventWarning(WarningKind.Basis, "", ""), IsFromRepeat: false)], cancellation);
        await journal.Connection.ExecuteAsync(
            "INSERT INTO ledger.rejections (id, outcome, input, errors, actor, recorded_at) VALUES ('', 'rejected', '', '[]', '', $1)", [journal.RecordedAt], cancellation);
        await journal.WriteAndRollBackAsync(cancellation);
    }
}
