using System.CommandLine;
using PolicyAdmin.Web.Charts;

namespace PolicyAdmin.Host.Commands.Options;

/// <summary><c>--plot FILE</c>.</summary>
internal sealed class PlotOption
{
    public const string Name = "--plot";

    private const int Width = 900;

    private readonly Option<string> _file;

    public PlotOption(Command command, string what)
    {
        _file = new(Name) { Description = $"Also draw {what}, in a file that ends in .svg or .png.", HelpName = "FILE" };
        command.Add(_file);
    }

    /// <summary>Writes the chart where one was asked for. Call it before printing, so that a refusal leaves standard output empty.</summary>
    public void Write(ParseResult parsed, Func<Chart> chart)
    {
        if (parsed.GetValue(_file) is not { } path)
            return;

        try
        {
            File.WriteAllBytes(path, Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".SVG" => chart().Svg(Width),
                ".PNG" => chart().Png(Width),
                _ => throw new InputRefusedException(Name, $"found \"{Fault.Excerpt(path)}\"; expected a name that ends in .svg or .png"),
            });
        }
        catch (Exception error) when (error is ChartUnavailableException or IOException or UnauthorizedAccessException)
        {
            throw new InputRefusedException(Name, error.Message);
        }
    }
}
