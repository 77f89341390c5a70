using System.CommandLine;
using PolicyAdmin.Benchmarks;

string[] allParts = ["library", "projection", "import", "run", "estimates", "cells", "intake", "growth"];
var parts = new Argument<string[]>("PART") { Description = "What to measure; by default everything.", Arity = ArgumentArity.ZeroOrMore }.AcceptOnlyFromAmong(allParts);
var policies = new Option<int>("--policies") { Description = "The size of the book.", DefaultValueFactory = _ => 1_000_000 };
var repeats = new Option<int>("--repeats") { Description = "Each figure is the median of this many; for growth, the best.", DefaultValueFactory = _ => 3 };
var runs = new Option<int>("--runs") { Description = "The runs after which reading is measured again.", DefaultValueFactory = _ => 60 };
var command = new RootCommand("Measures PolicyAdmin beside its baselines.") { parts, policies, repeats, runs };
command.SetAction(async (parsed, cancellation) =>
{
    var chosen = parsed.GetValue(parts) is [_, ..] some ? some : allParts;
    if (chosen.Contains("library"))
        LibraryBenchmarks.Measure();
    if (chosen.Contains("projection"))
        ProjectionBenchmarks.Measure();

    await using var rig = await Rig.StartAsync(parsed.GetValue(policies), parsed.GetValue(repeats), cancellation);
    if (chosen.Contains("import"))
        await ImportBenchmark.MeasureAsync(rig);
    if (chosen.Contains("run"))
        await RunBenchmark.MeasureAsync(rig, parsed.GetValue(runs));
    if (chosen.Contains("estimates"))
        await RunBenchmark.MeasureEstimatesAsync(rig);
    if (chosen.Contains("cells"))
        await RunBenchmark.MeasureOwnCellsAsync(rig);
    if (chosen.Contains("intake"))
        await IntakeBenchmark.MeasureAsync(rig);
    if (chosen.Contains("growth"))
        await new GrowthBenchmark(rig).MeasureAsync();
});
return await command.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromMinutes(2) });
