using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class PolicyCommands
{
    public static Command Policy() => Terminal.Command("policy", "One policy.", "policy show PA/2020/0001").With(Show(), Explain());

    private static Argument<string> NumberArgument() => new("NUMBER") { Description = "The policy's number." };

    private static Command Show()
    {
        var number = NumberArgument();
        var asOf = BookCommand.DateOption("--as-of", "The day whose status, terms and cash value are shown; by default today.");
        var knownAt = new Option<string>("--known-at")
        {
            Description = "Show only what was known at this instant or journal position.",
            HelpName = "WHEN",
        };
        var command = Terminal.Command(
            "show", "A policy's terms, cash value, events, premiums and reserves.", "policy show PA/2020/0001 --as-of 2024-12-31");
        return command.With(number, asOf, knownAt).OnBook(
            async (book, parsed, cancellation) =>
            {
                var policies = book.Get<PolicyLookup>();
                var position = await policies.KnownAtAsync(parsed.GetValue(knownAt), cancellation);
                return await policies.FileAsync(parsed.GetRequiredValue(number), parsed.GetValue(asOf), position, cancellation);
            },
            PolicyPrinter.Print,
            warnings: file => file.Reserves.Warnings,
            asJson: file => Terminal.Joined(file.Policy, new { file.Events, file.Premiums, Reserves = file.Reserves.Rows }));
    }

    private static Command Explain()
    {
        var number = NumberArgument();
        var id = BookCommand.RunOption();
        var command = Terminal.Command("explain", "How one policy's reserve in a run came about.", "policy explain PA/2020/0001 --run 1");
        return command.With(number, id).OnBook(
            async (book, parsed, cancellation) =>
            {
                var run = await book.Get<RunLookup>().CompletedAsync(parsed.GetValue(id), cancellation);
                var reserve = await book.Get<Explanations>().ExplainAsync(run, parsed.GetRequiredValue(number), cancellation);
                var catalog = await book.Get<CatalogLookup>().CurrentAsync(cancellation);
                return (Reserve: reserve, Product: catalog.Products[reserve.Explanation.Policy.ProductCode]);
            },
            explained => PolicyPrinter.Print(explained.Reserve, explained.Product),
            warnings: explained => explained.Reserve.Warnings,
            asJson: explained => explained.Reserve);
    }
}
