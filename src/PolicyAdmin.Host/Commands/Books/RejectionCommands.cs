using System.CommandLine;
using PolicyAdmin.Core;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Host.Commands.Books;

internal static class RejectionCommands
{
    public static Command Rejections() => Terminal.Command("rejections", "Input that was refused.", "rejections list").With(List(), Retry());

    private static Command List()
    {
        var all = new Option<bool>("--all") { Description = "Closed ones too." };
        return Terminal.Command("list", "Lists the open rejections with their reasons; --json has their input too.", "rejections list").With(all).OnBook(
            async (book, parsed, cancellation) => new Page<Rejection>(await book.Rejections.ListAsync(0, parsed.GetValue(all), cancellation).ToListAsync(cancellation)),
            rejections =>
            {
                // Not a table, which would break the ids that `retry` takes across lines.
                foreach (var one in rejections.Items)
                {
                    Terminal.WriteLines(one.Id, $"  {Terminal.Show(one.Outcome)} {Terminal.Show(one.RecordedAt)} from {one.Actor}; event {one.EventId ?? "unknown"}, "
                        + $"policy {one.PolicyNumber ?? "unknown"}{(one.ClosedAt is null ? "" : "; closed")}");
                    Terminal.WriteLines(one.Errors.Select(error => $"  {error}"));
                }

                Console.WriteLine($"{rejections.Items.Count(one => one.ClosedAt is null).Counted("open rejection")}.");
            });
    }

    private static Command Retry()
    {
        var ids = new Argument<string[]>("ID") { Description = "The rejections to retry; by default all that are open.", Arity = ArgumentArity.ZeroOrMore };
        return Terminal.Command("retry", "Sends refused input through intake again, once the catalog is fixed.", "rejections retry").With(ids).OnBook(
            (book, parsed, cancellation) => book.Rejections.RetryAsync(parsed.GetValue(ids) is [_, ..] chosen ? chosen : null, Book.Actor, cancellation),
            retried =>
            {
                if (retried.Items.Count > 0)
                    Terminal.WriteTable(null, ["Event", "Outcome", "Errors"], retried.Items.Select(item => new object?[] { item.EventId, item.Outcome, item.Errors.Select(error => $"{error}") }));
                Terminal.Warn(retried.Items.SelectMany(item => item.Warnings.Select(warning => $"event {item.EventId}: {warning}")));
                Console.WriteLine($"Tried {retried.Tried}: {retried.Closed} closed, {retried.StillOpen} still open.");
            },
            retried => retried.StillOpen == 0);
    }
}
