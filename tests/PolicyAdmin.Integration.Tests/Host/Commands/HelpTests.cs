using System.CommandLine;
using PolicyAdmin.Host.Commands;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

public sealed class HelpTests
{
    [Fact]
    public void Every_command_has_an_example_that_parses_and_a_line_in_the_manual()
    {
        var root = CommandLine.Root();
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "command-line.md"));

        Assert.All(Below(root, ""), found =>
        {
            var example = Assert.Single(found.Command.Description!.Split("\nExample: policyadmin ").Skip(1));
            Assert.StartsWith(found.Name, example, StringComparison.Ordinal);
            Assert.Empty(root.Parse(example.Split(" > ")[0]).Errors);
            Assert.Contains($"`{found.Name}", manual, StringComparison.Ordinal);
        });
    }

    private static IEnumerable<(string Name, Command Command)> Below(Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command => Below(command, $"{prefix}{command.Name} ").Prepend(($"{prefix}{command.Name}", command)));
}
