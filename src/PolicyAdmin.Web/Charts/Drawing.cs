using System.Security;
using System.Text;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;
using static System.FormattableString;

namespace PolicyAdmin.Web.Charts;

/// <summary>The names are SVG's.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>
/// A plot and the words around it. ScottPlot drops all text on a machine with no fonts, as most servers are,
/// so it is given none: an SVG carries the words as text, for the reader's own fonts.
/// </summary>
internal sealed class Drawing(int width, int height) : IDisposable
{
    public const string Ink = "#1d2733";
    public const string Muted = "#566373";

    /// <summary>About the widest that a character is on average, for laying out text that cannot be measured.</summary>
    public const float CharacterWidth = 7.2f;

    private const int FontSize = 13;
    private const int PngScale = 2;
    private const int Margin = 8;

    private static readonly string[] SansFonts = ["Liberation Sans", "Arial", "Helvetica", "Noto Sans", "DejaVu Sans"];

    private readonly List<(string Text, float X, float Y, Anchor Anchor, string Color)> _words = [];
    private readonly List<(float X, float Y, LineStyle Style)> _swatches = [];
    private readonly List<(LineStyle Style, float[] Dashes)> _dashed = [];
    private (Scale X, Scale Y, PixelRect Area)? _frame;

    public Plot Plot { get; } = new();

    /// <summary>The width inside the margins.</summary>
    public int Width => InnerWidth(width);

    public static int InnerWidth(int width) => width - (2 * Margin);

    /// <summary>Fixes the axes and the room around them, and rules a grid line at each tick.</summary>
    public void Frame(Scale x, Scale y, PixelPadding room)
    {
        _frame = (x, y, new PixelRect(room.Left, Width - room.Right, height - room.Bottom, room.Top));
        Plot.Layout.Fixed(new PixelPadding(room.Left + Margin, room.Right + Margin, room.Bottom, room.Top));
        Plot.Axes.SetLimits(x.Least, x.Most, y.Least, y.Most);
        Plot.Axes.Frame(false);
        Plot.Grid.MajorLineColor = Color.FromHex("#e6e9ee");
        foreach (var (axis, scale) in new (IAxis, Scale)[] { (Plot.Axes.Bottom, x), (Plot.Axes.Left, y) })
        {
            axis.TickGenerator = new NumericManual([.. scale.Ticks.Select(tick => new Tick(tick.At, "", isMajor: true))]);
            axis.MajorTickStyle.Length = 0;
            axis.TickLabelStyle.IsVisible = false;
        }

        foreach (var (at, text) in x.Ticks)
            Write(text, PixelOf(at, 0).X, height - room.Bottom + 14, Anchor.Middle);
        foreach (var (at, text) in y.Ticks)
            Write(text, room.Left - 8, PixelOf(0, at).Y, Anchor.End);
    }

    public Pixel PixelOf(double x, double y)
    {
        var (across, up, area) = _frame ?? throw new InvalidOperationException("The drawing has no frame yet.");
        return new Pixel(area.Left + (area.Width * across.ShareOf(x)), area.Bottom - (area.Height * up.ShareOf(y)));
    }

    /// <summary>Writes one line, with its middle at the height <paramref name="y"/>.</summary>
    public void Write(string text, float x, float y, Anchor anchor, string color = Muted) =>
        _words.Add((ControlCharacters.Escape(text), x + Margin, y + (FontSize * 0.35f), anchor, color));

    /// <summary>A short piece of a line, for a legend.</summary>
    public void Swatch(float x, float y, LineStyle style) => _swatches.Add((x + Margin, y, style));

    /// <summary>
    /// Skia complains on standard error of each dashed line in an SVG, so there they are drawn whole and dashed
    /// afterwards, by their colour.
    /// </summary>
    public void Dash(LineStyle style, float[] dashes) => _dashed.Add((style, dashes));

    public byte[] ToSvg(string description)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), stream))
            Paint(canvas);

        var shapes = Encoding.UTF8.GetString(stream.ToArray());
        foreach (var (style, dashes) in _dashed.DistinctBy(line => line.Style.Color))
        {
            var stroke = $"stroke=\"{style.Color.ToStringRGB()}\"";
            shapes = shapes.Replace(stroke, $"{stroke} stroke-dasharray=\"{string.Join(' ', dashes)}\"", StringComparison.OrdinalIgnoreCase);
        }

        var start = shapes.IndexOf('>', shapes.IndexOf("<svg", StringComparison.Ordinal));
        var words = _words.Select(word =>
            Invariant($"<text x=\"{word.X:0.#}\" y=\"{word.Y:0.#}\" text-anchor=\"{word.Anchor.ToString().ToLowerInvariant()}\" ")
            + $"fill=\"{word.Color}\">{SecurityElement.Escape(word.Text)}</text>\n");
        var escaped = SecurityElement.Escape(ControlCharacters.Escape(description));
        return Encoding.UTF8.GetBytes(
            $"{shapes[..start]} viewBox=\"0 0 {width} {height}\" role=\"img\"><desc>{escaped}</desc>"
            + $"{shapes[(start + 1)..shapes.LastIndexOf("</svg>", StringComparison.Ordinal)]}"
            + $"<g font-family=\"system-ui, 'Liberation Sans', Arial, sans-serif\" font-size=\"{FontSize}\">\n{string.Concat(words)}</g></svg>\n");
    }

    public byte[] ToPng()
    {
        var installed = SKFontManager.Default.GetFontFamilies();
        using var font = new SKFont(SKTypeface.FromFamilyName(SansFonts.FirstOrDefault(installed.Contains)), FontSize) { Subpixel = true };
        if (!font.ContainsGlyphs("Az09"))
        {
            throw new ChartUnavailableException(
                "a PNG needs a font, and this machine has none; install one (apt-get install fonts-liberation), or ask for an SVG");
        }

        foreach (var (style, dashes) in _dashed)
            style.Pattern = new LinePattern(dashes, 0, "dashes");
        using var surface = SKSurface.Create(new SKImageInfo(width * PngScale, height * PngScale));
        surface.Canvas.Scale(PngScale);
        Paint(surface.Canvas);
        foreach (var (text, x, y, anchor, color) in _words)
        {
            using var paint = new SKPaint { Color = SKColor.Parse(color), IsAntialias = true };
            var align = anchor switch { Anchor.Start => SKTextAlign.Left, Anchor.Middle => SKTextAlign.Center, Anchor.End => SKTextAlign.Right };
            surface.Canvas.DrawText(text, x, y, align, font, paint);
        }

        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    public void Dispose() => Plot.Dispose();

    private void Paint(SKCanvas canvas)
    {
        var saved = canvas.Save();
        Plot.Render(canvas, width, height);
        canvas.RestoreToCount(saved);
        using var paint = ScottPlot.Paint.NewDisposablePaint();
        foreach (var (x, y, style) in _swatches)
            style.Render(canvas, new PixelLine(x, y, x + 22, y), paint);
    }
}
