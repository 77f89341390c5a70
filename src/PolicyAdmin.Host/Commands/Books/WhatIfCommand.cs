using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using PolicyAdmin.Application.WhatIfs;
using PolicyAdmin.Core.WhatIfs;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class WhatIfCommand
{
    public static Command Create()
    {
        var run = BookCommand.RunOption();
        var shocks = new Option<Dictionary<string, double>?>("--shock")
        {
            Description = "A change to mortality, lapses, expenses or interest, such as mortality=0.15 or interest=-0.01. Repeat it to apply several together.",
            HelpName = "NAME=CHANGE",
            Arity = ArgumentArity.OneOrMore,
            CustomParser = ReadShocks,
        };
        var standard = new Option<bool>("--standard") { Description = "Mortality, lapses and expenses ±10%, and interest ±1 point, one at a time." };
        var basis = new Option<string>("--basis")
        {
            Description = "A JSON file with another basis. It replaces the run's basis that it is like; with no like, all of them.",
            HelpName = "FILE",
        };
        var command = Terminal.Command(
            "what-if", "Values a run's policies on other assumptions. The result is never the figure for a date.", "what-if --run 1 --shock mortality=0.15");
        command.With(run, shocks, standard, basis).SetAction(async (parsed, cancellation) =>
        {
            var request = new { RunId = parsed.GetValue(run), Shocks = parsed.GetValue(shocks), Standard = parsed.GetValue(standard) };
            var json = JsonSerializer.SerializeToUtf8Bytes(request, JsonOutput.Options);
            var whatIf = await RunAsync(json, parsed.GetValue(basis), cancellation);
            Terminal.Print(parsed, whatIf, Print);
            Terminal.Warn(whatIf.Warnings);
            return whatIf.Totals is null ? ExitCode.Refused : ExitCode.Done;
        });
        return command;
    }

    private static Task<WhatIf> RunAsync(byte[] request, string? basisPath, CancellationToken cancellation)
    {
        (ReadOnlyMemory<byte>, TableFileReader)? basisFile = basisPath is null ? null : (JsonFile.Read(basisPath), JsonFile.TablesBeside(basisPath));
        return CommandJobs.WithWorkersAsync(
            async book =>
            {
                var started = await book.Get<WhatIfStarts>().StartAsync(request, basisFile, BookCommand.Actor, cancellation);
                await CommandJobs.WaitAsync(book, "what-if", started, cancellation);
                return await book.Get<WhatIfLookup>().GetAsync(started.Id, cancellation);
            },
            cancellation);
    }

    private static Dictionary<string, double> ReadShocks(ArgumentResult given)
    {
        var shocks = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var text in given.Tokens.Select(token => token.Value))
        {
            if (text.Split('=', StringSplitOptions.TrimEntries) is not [var name, var value] || ReadChange(value) is not { } change)
                given.AddError($"--shock: found \"{Fault.Excerpt(text)}\"; expected a name and a change, such as mortality=0.15 or mortality=15%");
            else if (!shocks.TryAdd(name, change))
                given.AddError($"--shock: {Fault.Excerpt(name)} is given twice; shocks apply together, so run a what-if for each");
        }

        return shocks;
    }

    private static double? ReadChange(string text)
    {
        var isPercent = text.EndsWith('%');
        if (!decimal.TryParse(isPercent ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return null;
        return (double)(isPercent ? number / 100 : number);
    }

    private static void Print(WhatIf whatIf)
    {
        Console.WriteLine($"What-if {whatIf.Id} on {RunWarnings.Name(whatIf.RunId, whatIf.ValuationDate)}: "
            + $"{whatIf.Status.JsonName()}{(whatIf.Failure is null ? "" : $", because {whatIf.Failure}")}");
        Terminal.WriteLines(whatIf.Bases.Select(basis => $"Basis {basis.Code} replaces {string.Join(", ", basis.Replaces.DefaultIfEmpty("nothing"))}."));
        if (whatIf is not { Totals: { } totals, Products: { } products })
            return;

        string[] headings = ["Method", "Policies", "Base", "Reserve", "Change", "Before floors"];
        Terminal.WriteTable(null, ["Shock", "Currency", .. headings], totals.Select(total => (object?[])[total.Shock, total.Currency, .. Figures(total)]));

        // The standard set by product would be too long to read; --json has it.
        if (whatIf.Shocks.Count == 1 && products.Count > totals.Count)
            Terminal.WriteTable(null, ["Currency", "Product", .. headings], products.Select(total => (object?[])[total.Currency, total.ProductCode, .. Figures(total)]));
    }

    private static object?[] Figures(WhatIfTotal total) => [total.Method, total.Policies, total.Base, total.Reserve, total.Change, total.Calculated];
}
