using System.CommandLine;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Host.Commands.Books;

internal static class WarningCommands
{
    public static Command Warnings() => Terminal.Command("warnings", "What intake warned of in the events that it stored.", "warnings count").With(Count(), List());

    private static Command Count() => Terminal.Command("count", $"Counts the warnings by field; the {KeptWarnings.MostCounts} most frequent are shown.", "warnings count").OnBook(
        async (book, _, cancellation) => new Page<WarningCount>(await book.Warnings.CountAsync(cancellation)),
        counts => Terminal.WriteTable(null, ["Field", "Kind", "Events", "Last seen", "Last policy", "Last warning"], counts.Items.Select(count =>
            new object?[] { count.Field, count.Kind, count.Events, count.LastAt, count.LastPolicyNumber, count.LastWarning })));

    private static Command List()
    {
        var field = new Option<string>("--field") { Description = "Only the warnings about this field, as `warnings count` names it." };
        return Terminal.Command("list", "Lists the events that have a warning.", "warnings list --field branch").With(field).OnBook(
            (book, parsed, cancellation) =>
                Task.FromResult(new WholeList<WarnedEvent>(book.Warnings.ListAsync(parsed.GetValue(field), 0, cancellation), cancellation)),
            events => Terminal.WriteTable(null, ["Policy", "Event", "From", "Warning"], events.Items.SelectMany(warned =>
                warned.Warnings.Select(warning => new object?[] { warned.PolicyNumber, warned.EventId, warned.Actor, warning }))));
    }
}
