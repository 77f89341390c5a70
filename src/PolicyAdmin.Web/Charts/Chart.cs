namespace PolicyAdmin.Web.Charts;

/// <summary>Charts cannot be drawn on this machine.</summary>
public sealed class ChartUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A chart that lays itself out for any width.</summary>
/// <param name="Title">What is measured, and in what unit.</param>
public abstract record Chart(string Title)
{
    /// <summary>What it shows, for those who cannot see it.</summary>
    public abstract string Description { get; }

    public abstract int Height(int width);

    /// <exception cref="ChartUnavailableException">There is no Skia for this platform.</exception>
    public byte[] Svg(int width) => Render(width, drawing => drawing.ToSvg(Description));

    /// <exception cref="ChartUnavailableException">There is no Skia for this platform, or no font.</exception>
    public byte[] Png(int width) => Render(width, drawing => drawing.ToPng());

    private protected abstract void Draw(Drawing drawing);

    private byte[] Render(int width, Func<Drawing, byte[]> encode)
    {
        try
        {
            using var drawing = new Drawing(width, Height(width));
            drawing.Write(Title, 0, 12, Anchor.Start, Drawing.Ink);
            Draw(drawing);
            return encode(drawing);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            var platform = System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier;
            throw new ChartUnavailableException($"charts cannot be drawn here: libSkiaSharp did not load on {platform}", error);
        }
    }
}
