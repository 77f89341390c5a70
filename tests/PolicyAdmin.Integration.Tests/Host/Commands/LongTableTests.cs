using PolicyAdmin.Host.Commands.Output;
using Spectre.Console;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

public sealed class LongTableTests
{
    [Theory]
    [InlineData(501, 240)]
    [InlineData(1000, 60)]
    [InlineData(1001, 35)]
    public void In_parts_it_looks_as_it_does_in_one_piece(int count, int width)
    {
        var random = new Random(count);
        string Words(int most) => string.Join(' ', Enumerable.Range(0, random.Next(most)).Select(_ => new string('x', random.Next(1, 9))));
        List<string[]> rows = [.. Enumerable.Range(1, count - 1).Select(row => new[] { $"{row}", Words(4), row % 7 == 0 ? "two\n行" : Words(9) })];
        rows.Add(["1,000,000.00", "the widest cell comes in the last row", ""]);
        var whole = new Table().Border(TableBorder.Rounded).AddColumns(Columns());
        rows.ForEach(row => whole.AddRow(row.Select(cell => new Text(cell))));

        Assert.Equal(Printed(width, console => console.Write(whole)), Printed(width, console => LongTable.Write(console, Columns(), rows)));
    }

    private static TableColumn[] Columns() =>
        [new(new Text("Sum\nassured")) { Alignment = Justify.Right, NoWrap = true }, new(new Text("Event")), new(new Text("Warning"))];

    private static string Printed(int width, Action<IAnsiConsole> print)
    {
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No });
        console.Profile.Width = width;
        print(console);
        return text.ToString();
    }
}
