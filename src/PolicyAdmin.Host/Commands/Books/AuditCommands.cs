using System.CommandLine;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class AuditCommands
{
    public static Command Audit() => Terminal.Command("audit", "Proves the history.", "audit verify").With(TakeDigest(), Verify(), Recompute());

    private static Command TakeDigest() =>
        Terminal.Command("digest", "Prints the head of the hash chain, to be kept elsewhere.", "audit digest > digest.txt").OnBook(
            (book, _, cancellation) => book.Get<Proofs>().DigestAsync(cancellation),
            digest => Terminal.WriteLines($"position: {digest.Position}", $"hash: {digest.Hash}", $"recorded: {Terminal.Show(digest.RecordedAt)}"));

    private static Command Verify()
    {
        var file = new Option<string>("--digest")
        {
            Description = "A digest taken earlier, which the chain must still pass through.",
            HelpName = "FILE",
        };
        var command = Terminal.Command(
            "verify", "Recomputes the hash chain, and names each place where it does not hold.", "audit verify --digest digest.txt");
        return command.With(file).OnBook(
            (book, parsed, cancellation) =>
                book.Get<Proofs>().VerifyAsync(parsed.GetValue(file) is { } path ? Digest.Read(JsonFile.Read(path)) : null, cancellation),
            result =>
            {
                var entries = result.Entries.Counted("journal entry and all its rows", "journal entries and all their rows");
                Terminal.WriteLines(result.Intact
                    ? [$"Intact: {entries}, up to the hash {result.Head.Hash}."]
                    : ["The history was altered.", .. result.Breaches.Select(breach => breach.ToString())]);
            },
            result => result.Intact);
    }

    private static Command Recompute()
    {
        var id = BookCommand.RunOption();
        var command = Terminal.Command("replay", "Recomputes a run from the journal as of its cut-off, and compares.", "audit replay --run 1");
        return command.With(id).OnBook(
            async (book, parsed, cancellation) =>
            {
                var runs = book.Get<RunLookup>();
                var run = await runs.CompletedAsync(parsed.GetValue(id), cancellation);
                return (Replay: await book.Get<Proofs>().ReplayAsync(run, cancellation), ValuationDate: run.Date, runs.HeadingOf(run).Warnings);
            },
            result => Print(result.Replay, result.ValuationDate),
            passed: result => result.Replay.Matches,
            warnings: result => result.Warnings,
            asJson: result => Terminal.Joined(result.Replay, new { result.ValuationDate, result.Warnings }));
    }

    private static void Print(Replay replay, DateOnly date)
    {
        var verdict = replay.Verdict switch
        {
            ReplayVerdict.Identical => $"is reproduced exactly: {replay.Policies.Counted("policy", "policies")}.",
            ReplayVerdict.RoundingOnly when replay.RoundingDifferences == 0 =>
                "differs only in the rounding of its cash flows, as may happen on another platform.",
            ReplayVerdict.RoundingOnly =>
                $"differs in {replay.RoundingDifferences.Counted("reserve,", "reserves, each")} "
                + "by one minor unit, as may happen on another platform.",
            _ when replay.TotalDifferences is not null => "is NOT reproduced: after their floor, its reserves do not add up to its stored totals.",
            _ when replay.RealDifferences == 0 && replay.CashFlowDifferences?.Any(flow => !flow.IsRounding) == true =>
                "is NOT reproduced: its stored cash flows differ.",
            _ when replay.RealDifferences == 0 => "is NOT reproduced: its stored rows do not give its stored hash. Run `policyadmin audit verify`.",
            _ => $"is NOT reproduced: {replay.RealDifferences.Counted("real difference")}, and {replay.RoundingDifferences} of one minor unit.",
        };
        Terminal.WriteLines(
            $"Run {replay.RunId} {verdict}",
            $"date:     {date.Iso()}",
            $"stored:   {replay.StoredHash} (engine {replay.StoredEngineVersion})",
            $"replayed: {replay.ResultHash} (engine {replay.EngineVersion})");
        if (replay.Differences.Count > 0)
        {
            Terminal.WriteTable(null, ["Policy", "Method", "Figure", "Stored", "Replayed", "Difference"], replay.Differences.Select(row =>
                new object?[]
                {
                    row.PolicyNumber, row.Method, row.Figure ?? "calculated", row.Stored, row.Replayed, row.OneMinorUnit ? "one minor unit" : "real",
                }));
        }

        if (replay.TotalDifferences is { } totals)
        {
            Terminal.WriteTable(null, ["Currency", "Method", "Stored total", "Replayed total"], totals.Select(total =>
                new object?[] { total.Currency, total.Method, total.Stored, total.Replayed }));
        }

        if (replay.CashFlowDifferences is { } flows)
        {
            Terminal.WriteTable("The first cash flow that differs", ["Product", "Month", "Flow", "Stored", "Replayed"], flows.Select(flow =>
                new object?[] { flow.ProductCode, flow.Month, flow.Flow, flow.Stored, flow.Replayed }));
        }
    }
}
