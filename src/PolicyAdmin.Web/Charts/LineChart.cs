using ScottPlot;

namespace PolicyAdmin.Web.Charts;

/// <param name="Name">Its name in the legend.</param>
/// <param name="Points">From left to right.</param>
/// <param name="AsDots">For observations, which a line would claim too much for.</param>
public sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, bool AsDots = false);

/// <summary>Curves over one axis. They differ in their dashes as well as their colours.</summary>
public sealed record LineChart(string Title, string Across, IReadOnlyList<Series> Lines) : Chart(Title)
{
    private const int LegendTop = 36;
    private const int LegendRow = 20;
    private const int MostPointsWithDots = 12;

    private static readonly string[] Colors = ["#1f5fa8", "#c8570f", "#1c7c54", "#8a4baf", "#b3305c", "#0f7f8f", "#8a6d00", "#4b5563"];
    private static readonly float[][] Dashes = [[], [7, 5], [2, 4]];

    /// <summary>Whether X is a day number.</summary>
    public bool OverDays { get; init; }

    /// <summary>Points at or below 0 are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>An upright line with a word on it.</summary>
    public (double X, string Text)? Marker { get; init; }

    public override string Description =>
        $"Line chart. {Title}, by {Across.ToLowerInvariant()}: {string.Join(", ", Lines.Select(line => line.Name))}."
        + (Marker is { } marker ? $" Marked: {marker.Text}." : "");

    public override int Height(int width) => Top(Drawing.InnerWidth(width)) + Math.Clamp(width * 2 / 5, 230, 380);

    private protected override void Draw(Drawing drawing)
    {
        var curves = Lines.Select(line => line.Points.Where(point => !IsLogarithmic || point.Y > 0)
            .Select(point => new Coordinates(point.X, IsLogarithmic ? Math.Log10(point.Y) : point.Y)).ToArray()).ToList();
        var all = curves.SelectMany(points => points).DefaultIfEmpty().ToList();
        var left = all.Min(point => point.X);
        var right = all.Max(point => point.X);
        var low = all.Min(point => point.Y);
        var high = all.Max(point => point.Y);
        var across = OverDays ? Scale.Days(left, right, drawing.Width / 110) : Scale.Linear(left, right, drawing.Width / 70, finestStep: 1);
        var up = IsLogarithmic ? Scale.Logarithmic(low, high) : Scale.Linear(Math.Min(low, 0), Math.Max(high, 0), 5);
        var tickWidth = up.Ticks.Max(tick => tick.Text.Length) * Drawing.CharacterWidth;
        var room = new PixelPadding(tickWidth + 12, OverDays ? 28 : 8, 46, Top(drawing.Width));
        drawing.Frame(across.Padded(0.015), up.Padded(0.03), room);
        drawing.Write(Across, (room.Left + drawing.Width) / 2, drawing.PixelOf(0, up.Padded(0.03).Least).Y + 35, Anchor.Middle);

        foreach (var (index, (x, row)) in Legend(drawing.Width).Index())
        {
            var line = Lines[index];
            var color = Color.FromHex(Colors[index % Colors.Length]);
            var curve = drawing.Plot.Add.Scatter(curves[index], color);
            curve.LineWidth = line.AsDots ? 0 : 2;
            var dotOnLine = curves[index].Length <= MostPointsWithDots ? 6 : 0;
            curve.MarkerSize = line.AsDots ? 4 : dotOnLine;
            var swatch = new LineStyle { Color = color, Width = 2 };
            if ((line.AsDots ? Dashes[^1] : Dashes[index % Colors.Length % Dashes.Length]) is [_, ..] dashes)
            {
                drawing.Dash(curve.LineStyle, dashes);
                drawing.Dash(swatch, dashes);
            }

            drawing.Swatch(x, LegendTop + (row * LegendRow), swatch);
            drawing.Write(line.Name, x + 28, LegendTop + (row * LegendRow), Anchor.Start);
        }

        if (Marker is not null)
        {
            var (at, text) = Marker.Value;
            drawing.Plot.Add.VerticalLine(at, 1, Color.FromHex(Drawing.Ink));
            var onRight = across.ShareOf(at) < 0.7;
            drawing.Write(text, drawing.PixelOf(at, 0).X + (onRight ? 6 : -6), room.Top + 20, onRight ? Anchor.Start : Anchor.End, Drawing.Ink);
        }
    }

    private int Top(int width) => LegendTop + (Legend(width).LastOrDefault().Row * LegendRow) + 18;

    private IEnumerable<(float X, int Row)> Legend(int width)
    {
        var x = 0f;
        var row = 0;
        foreach (var needed in Lines.Select(line => 28 + (line.Name.Length * Drawing.CharacterWidth)))
        {
            if (x > 0 && x + needed > width)
            {
                x = 0;
                row++;
            }

            yield return (x, row);
            x += needed + 16;
        }
    }
}
