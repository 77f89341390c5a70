using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Quotes;

/// <summary>Stands in an array of answers for a quote that was refused.</summary>
public sealed record RefusedQuote(string Error, IReadOnlyList<Fault> Errors);

/// <summary>Answers quotes. Nothing is stored, and no database is needed.</summary>
public static class Quoting
{
    /// <summary>An answer can be a hundred times the size of its quote, so a request may hold fewer than a file.</summary>
    public const int MostInARequest = 1_000;

    public const int MostInAFile = 100_000;

    /// <summary>
    /// A <see cref="QuoteAnswer"/> for one quote, or <see cref="InputRefusedException"/>.
    /// For an array of quotes, an <c>IReadOnlyList&lt;object&gt;</c> with a <see cref="RefusedQuote"/> in place of each refused one.
    /// The list works out an answer each time it is asked for one.
    /// </summary>
    /// <param name="json">The quote or quotes.</param>
    /// <param name="files">Null where no table file may be read.</param>
    /// <param name="isFile">Whether faults name their line.</param>
    public static object Answer(ReadOnlyMemory<byte> json, TableFileReader? files, bool isFile) => Each(json, files, isFile, QuoteAnswer.To);

    /// <summary>As <see cref="Answer"/> for a file, with a <see cref="SimulationAnswer"/> for each quote.</summary>
    public static object Simulate(ReadOnlyMemory<byte> json, TableFileReader? files, int paths, long seed) =>
        Each(json, files, isFile: true, quote => SimulationAnswer.To(quote, paths, seed));

    private static object Each(ReadOnlyMemory<byte> json, TableFileReader? files, bool isFile, Func<Quote, object> answer)
    {
        var utf8 = JsonInput.ToUtf8(json) ?? json;
        if (JsonList.Split(utf8, isFile, isFile ? MostInAFile : MostInARequest) is not { } quotes)
        {
            using var input = new JsonInput(utf8, isFile);
            return One(input, files, answer) ?? throw new InputRefusedException(input.Faults);
        }

        // A table file that cannot be opened ends the command, and that must happen before any answer is printed.
        foreach (var quote in quotes.Where(quote => files is not null && MayNameAFile(quote)))
            OneOfMany(quote, files, isFile, read => read);
        return new AnswerList(quotes, quote => OneOfMany(quote, files, isFile, answer));
    }

    private static bool MayNameAFile(JsonItem quote) => Encoding.UTF8.GetString(quote.Utf8.Span).Contains("\"file\"", StringComparison.OrdinalIgnoreCase);

    /// <summary>Each quote is an input of its own, so that the faults of one neither hide nor spoil those of the next.</summary>
    private static object OneOfMany(JsonItem quote, TableFileReader? files, bool isFile, Func<Quote, object> answer)
    {
        using var input = new JsonInput(quote.Utf8, isFile);
        return One(input, files, answer) ?? Refusal([.. input.Faults.Select(fault => fault with { Line = fault.Line + quote.LinesBefore })]);
    }

    private static RefusedQuote Refusal(Fault[] faults) => new(string.Join<Fault>("; ", faults), faults);

    private static object? One(JsonInput input, TableFileReader? files, Func<Quote, object> answer)
    {
        if (input.Root.Object() is not { } fields || QuoteReader.Read(fields, files) is not { } quote || input.Faults.Count > 0)
            return null;

        try
        {
            return answer(quote);
        }
        catch (ActuarialException fault)
        {
            QuoteReader.Refuse(fields, fault);
        }
        catch (OverflowException)
        {
            fields["sumAssured"].Refuse($"found {Money.Format(quote.SumAssured)}, for which this basis gives amounts too large to show");
        }

        return null;
    }
}
