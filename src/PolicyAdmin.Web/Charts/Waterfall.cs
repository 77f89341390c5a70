using ScottPlot;

namespace PolicyAdmin.Web.Charts;

/// <summary>From an opening amount to a closing one, a bar for each change between. The first and last steps are those two totals.</summary>
public sealed record Waterfall(string Title, IReadOnlyList<(string Name, decimal Amount, string Text)> Steps) : Chart(Title)
{
    private const int RowHeight = 30;
    private const int Top = 32;
    private const int Bottom = 46;
    private const double SmallestShareDrawn = 1e-7;

    public override string Description => $"Waterfall chart. {Title}: {string.Join("; ", Steps.Select(step => $"{step.Name} {step.Text}"))}.";

    public override int Height(int width) => Top + (Steps.Count * RowHeight) + Bottom;

    private protected override void Draw(Drawing drawing)
    {
        decimal LevelAfter(int index) => index == Steps.Count - 1 ? Steps[^1].Amount : Steps.Take(index + 1).Sum(step => step.Amount);
        var levels = Steps.Select((_, index) => (double)LevelAfter(index)).ToList();
        var low = levels.Min();
        var high = levels.Max();

        // One night moves a book by a tiny share, which an axis from 0 would hide.
        var floor = high - low > high * SmallestShareDrawn && high - low < high / 4 ? low - ((high - low) / 2) : Math.Min(low, 0);
        var room = new PixelPadding((Steps.Max(step => step.Name.Length) * Drawing.CharacterWidth) + 16, 20, Bottom, Top);
        var ticks = Math.Max(floor > 0 ? 1 : 2, (int)(drawing.Width - room.Left - room.Right) / 100);

        // Reserves with no floor can add up to less than 0, and then a total's bar goes left from 0.
        var across = Scale.Linear(floor, Math.Max(high, 0), ticks);
        drawing.Frame(across, new Scale(0.5 - Steps.Count, 0.5, []), room);
        var middle = (room.Left + drawing.Width - room.Right) / 2;
        if (floor > 0)
            drawing.Write("The axis does not start at 0", middle, Top + (Steps.Count * RowHeight) + 35, Anchor.Middle);

        foreach (var (index, (name, amount, _)) in Steps.Index())
        {
            var isTotal = index == 0 || index == Steps.Count - 1;
            var colorOfChange = amount < 0 ? "#c8570f" : "#1c7c54";
            var color = Color.FromHex(isTotal ? "#1f5fa8" : colorOfChange);
            drawing.Plot.Add.Bar(new Bar
            {
                Orientation = Orientation.Horizontal,
                Position = -index,
                Size = 0.6,
                ValueBase = isTotal ? Math.Max(floor, 0) : levels[index - 1],
                Value = levels[index],
                FillColor = color,
                LineColor = color,
                LineWidth = 1,
            });
            drawing.Write(name, 0, drawing.PixelOf(0, -index).Y, Anchor.Start, Drawing.Ink);
        }
    }
}
