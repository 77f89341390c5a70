using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class RejectionCommands
{
    public static Command Rejections() => Terminal.Command("rejections", "Input that was refused.", "rejections list").With(List(), Retry());

    private static Command List()
    {
        var all = new Option<bool>("--all") { Description = "Closed ones too." };
        var command = Terminal.Command("list", "Lists the open rejections with their reasons; --json has their input too.", "rejections list");
        return command.With(all).OnBook(
            (book, parsed, cancellation) =>
                Task.FromResult(book.Get<RejectionLookup>().ListAsync(0, parsed.GetValue(all), cancellation).ToBlockingEnumerable(cancellation)),
            Print,
            asJson: rejections => new WholeList<Rejection>(rejections));
    }

    /// <summary>Not a table, which would break the ids that <c>retry</c> takes across lines.</summary>
    private static void Print(IEnumerable<Rejection> rejections)
    {
        var open = 0;
        foreach (var one in rejections)
        {
            Terminal.WriteLines(one.Id, $"  {Terminal.Show(one.Outcome)} {Terminal.Show(one.RecordedAt)} from {one.Actor}; "
                + $"event {one.EventId ?? "unknown"}, policy {one.PolicyNumber ?? "unknown"}{(one.ClosedAt is null ? "" : "; closed")}");
            Terminal.WriteLines(one.Errors.Select(error => $"  {error}"));
            if (one.ClosedAt is null)
                open++;
        }

        Console.WriteLine($"{open.Counted("open rejection")}.");
    }

    private static Command Retry()
    {
        var ids = new Argument<string[]>("ID")
        {
            Description = "The rejections to retry; by default all that are open.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        return Terminal.Command("retry", "Sends refused input through intake again, once the catalog is fixed.", "rejections retry").With(ids).OnBook(
            (book, parsed, cancellation) =>
                book.Get<RejectionRetries>().RetryAsync(parsed.GetValue(ids) is [_, ..] chosen ? chosen : null, BookCommand.Actor, cancellation),
            retried =>
            {
                var rows = retried.Items.Select(item => new object?[] { item.EventId, item.Outcome, item.Errors.Select(error => $"{error}") });
                if (retried.Items.Count > 0)
                    Terminal.WriteTable(null, ["Event", "Outcome", "Errors"], rows);
                Terminal.Warn(retried.Items.SelectMany(item => item.Warnings.Select(warning => $"event {item.EventId}: {warning}")));
                Console.WriteLine($"Tried {retried.Tried}: {retried.Closed} closed, {retried.StillOpen} still open.");
            },
            retried => retried.StillOpen == 0);
    }
}
