using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary>Prints the answers to a file of quotes one at a time, and then their warnings and errors. It keeps no answer.</summary>
internal sealed class AnswerPrinter<T>(Action<T> show, Func<T, IEnumerable<string>> warningsOf)
{
    private readonly List<int> _refused = [];
    private readonly OrderedDictionary<string, (int First, int Quotes)> _warnings = [];

    /// <summary>Gives the exit code for refused input if any quote was refused.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="result">What <see cref="Quoting"/> gave.</param>
    public int Print(ParseResult parsed, object result)
    {
        var list = result as IReadOnlyList<object>;
        var answers = list ?? [result];
        Terminal.Print(parsed, list is null ? result : NotingRefusals(list), _ => PrintText(answers));

        // Errors come last, and may be far larger than the file, so they are found again.
        foreach (var index in _refused)
        {
            foreach (var fault in ((RefusedQuote)answers[index]).Errors)
                Console.Error.WriteLine($"error: quote {index + 1}: {fault}");
        }

        return _refused.Count > 0 ? ExitCode.Refused : ExitCode.Done;
    }

    private IEnumerable<object> NotingRefusals(IReadOnlyList<object> answers)
    {
        foreach (var (index, answer) in answers.Index())
        {
            if (answer is RefusedQuote)
                _refused.Add(index);
            yield return answer;
        }
    }

    private void PrintText(IReadOnlyList<object> answers)
    {
        foreach (var (index, answer) in NotingRefusals(answers).Index())
        {
            if (index > 0)
                Console.WriteLine();
            if (answers.Count > 1)
                Console.WriteLine($"Quote {index + 1}{(answer is RefusedQuote ? " was refused" : "")}");
            if (answer is not T answered)
                continue;

            show(answered);
            foreach (var text in warningsOf(answered))
                _warnings[text] = _warnings.TryGetValue(text, out var seen) ? (seen.First, seen.Quotes + 1) : (index + 1, 1);
        }

        Terminal.Warn(_warnings.Select(warning => warning.Value switch
        {
            _ when answers.Count == 1 => warning.Key,
            (var first, 1) => $"quote {first}: {warning.Key}",
            var (first, quotes) => $"{warning.Key} (in {quotes.Counted("quote")}, first in quote {first})",
        }));
    }
}
