using System.Runtime.InteropServices;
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
    /// For an array of quotes, an <c>object[]</c> with a <see cref="RefusedQuote"/> in place of each refused one.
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
        using var input = new JsonInput(utf8, isFile);
        if (!input.Root.IsArray)
            return One(input, files, answer) ?? throw new InputRefusedException(input.Faults);

        var items = input.Root.Items(0, isFile ? MostInAFile : MostInARequest, allowNulls: true) ?? throw new InputRefusedException(input.Faults);
        var (answers, counted, linesBefore) = (new List<object>(), 0, 0L);
        foreach (var item in items)
        {
            // Each quote is an input of its own, so that the faults of one neither hide nor spoil those of the next.
            var text = JsonMarshal.GetRawUtf8Value(item.Element);
            utf8.Span.Overlaps(text, out var start);
            (linesBefore, counted) = (linesBefore + utf8.Span[counted..start].Count((byte)'\n'), start);
            using var own = new JsonInput(utf8.Slice(start, text.Length), isFile);
            answers.Add(One(own, files, answer) ?? Refusal([.. own.Faults.Select(fault => fault with { Line = fault.Line + linesBefore })]));
        }

        return answers.ToArray();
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
