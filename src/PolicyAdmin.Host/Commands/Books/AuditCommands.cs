using System.CommandLine;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Host.Commands.Actuarial;

namespace PolicyAdmin.Host.Commands.Books;

internal static class AuditCommands
{
    public static Command Audit() => Terminal.Command("audit", "Proves the history.", "audit verify").With(TakeDigest(), Verify(), Recompute());

    private static Command TakeDigest() => Terminal.Command("digest", "Prints the head of the hash chain, to be kept elsewhere.", "audit digest > digest.txt").OnBook(
        (book, _, cancellation) => book.Verifier.DigestAsync(cancellation),
        digest => Console.WriteLine($"position: {digest.Position}\nhash: {digest.Hash}\nrecorded: {Terminal.Show(digest.RecordedAt)}"));

    private static Command Verify()
    {
        var file = new Option<string>("--digest") { Description = "A digest taken earlier, which the chain must still pass through.", HelpName = "FILE" };
        return Terminal.Command("verify", "Recomputes the hash chain, and names each place where it does not hold.", "audit verify --digest digest.txt").With(file).OnBook(
            (book, parsed, cancellation) => book.Verifier.VerifyAsync(parsed.GetValue(file) is { } path ? Digest.Read(JsonFile.Read(path)) : null, cancellation),
            result => Console.WriteLine(result.Intact
                ? $"Intact: {result.Entries} journal entries and all their rows, up to the hash {result.Head.Hash}."
                : $"The history was altered.\n{string.Join('\n', result.Breaches)}"),
            result => result.Intact);
    }

    private static Command Recompute()
    {
        var run = BookCommand.RunOption();
        return Terminal.Command("replay", "Recomputes a run from the journal as of its cut-off, and compares.", "audit replay --run 1").With(run).OnBook(
            async (book, parsed, cancellation) => await book.Replayer.ReplayAsync(await book.Runs.CompletedAsync(parsed.GetValue(run), cancellation), cancellation),
            Print,
            replay => replay.Matches);
    }

    private static void Print(Replay replay)
    {
        Console.WriteLine(replay.Verdict switch
        {
            ReplayVerdict.Identical => $"Run {replay.RunId} is reproduced exactly: {replay.Policies} policies.",
            ReplayVerdict.RoundingOnly => $"Run {replay.RunId} differs in {replay.RoundingDifferences} reserves, each by one minor unit, as may happen on another platform.",
            _ when replay.RealDifferences == 0 => $"Run {replay.RunId} is NOT reproduced: its stored rows do not give its stored hash. Run `policyadmin audit verify`.",
            _ => $"Run {replay.RunId} is NOT reproduced: {replay.RealDifferences} real differences, and {replay.RoundingDifferences} of one minor unit.",
        });
        Console.WriteLine($"stored:   {replay.StoredHash} (engine {replay.StoredEngineVersion})\nreplayed: {replay.ResultHash} (engine {replay.EngineVersion})");
        if (replay.Differences.Count > 0)
        {
            Terminal.WriteTable(null, ["Policy", "Method", "Stored", "Replayed", "Difference"], replay.Differences.Select(row =>
                new object?[] { row.PolicyNumber, row.Method, row.Stored, row.Replayed, row.OneMinorUnit ? "one minor unit" : "real" }));
        }
    }
}
