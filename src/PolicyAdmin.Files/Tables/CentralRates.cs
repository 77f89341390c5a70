using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Tables;

/// <summary>Central death rates (m): deaths for each year lived. They look just like q, so only a file's words tell them apart.</summary>
internal static partial class CentralRates
{
    private const string Remedy = "give --values m (\"values\": \"m\" in JSON), which reads them as q = m/(1 + m/2)";

    /// <summary>With deaths spread evenly over the year. From m = 2 on, no one survives it.</summary>
    public static double ToDeaths(double m) => Math.Min(1, m / (1 + (m / 2)));

    /// <summary>Whether a heading or title says that the values are m. One that speaks of q too, or of m as its source, does not.</summary>
    public static bool ShownBy(string text) => Mentions(Derivation().Split(text)[0]) && !NamesChances(text);

    /// <summary>Refuses m that would be read as q, and warns where the file's words leave that in doubt or disagree with the user.</summary>
    /// <param name="given">What the user says that the values are.</param>
    /// <param name="heading">The heading of the values.</param>
    /// <param name="title">The title of the table.</param>
    /// <param name="asides">Words that may be about something else, such as notes and the file's name.</param>
    /// <param name="column">The values' place, for messages.</param>
    public static List<string> Check(TableValues? given, string heading, string title, string asides, string column)
    {
        var named = ValueKind.Named(heading)?.Values;
        var headingRulesOut = NamesChances(heading) || (named is TableValues.P or TableValues.L && !ShownBy(heading));
        if (given == TableValues.M)
            return headingRulesOut ? [$"{column} was read as central death rates (m), as asked, though its heading says otherwise"] : [];
        if (headingRulesOut || given is TableValues.P or TableValues.L)
            return [];

        if (ShownBy(heading) || ShownBy(title))
        {
            var source = ShownBy(heading) ? "its heading" : "the file's title";
            if (given is not null)
                return [$"{column} was read as chances of death (q), as asked, though {source} says that it holds central death rates (m)"];
            throw new InputRefusedException(column, $"{source} says that it holds central death rates (m), and not chances of death (q); {Remedy}. If they are q, give --values q");
        }

        var words = $"{heading}; {title}; {asides}";
        var isInDoubt = Mentions(words) || DeathRates().IsMatch(ValueKind.Words($"{heading} {title}"));
        return given is null && isInDoubt && !NamesChances($"{heading}; {title}")
            ? [$"the values were read as chances of death (q), but the file's words may mean central death rates (m). If so, {Remedy}; if not, --values q"]
            : [];
    }

    private static bool Mentions(string text) => CentralWords().IsMatch(ValueKind.Words(text)) || DatabaseTitle().IsMatch(text);

    private static bool NamesChances(string text) => Chances().IsMatch(ValueKind.Words(Quarter().Replace(text, "")));

    /// <summary>A lone m is not among them, since it stands for male.</summary>
    [GeneratedRegex(
        @"\b(n?m ?x[mft]?|n?mₓ|asdr|central (death|mortality|rates?)|age specific death rates?|per (thousand |hundred thousand )?(mid year )?population"
        + @"|(per|by|deaths) (thousand )?(person|life|man) (per |and )?(years?|yrs?)"
        + @"|(per|by) (thousand )?years? (lived|of exposure)|per (seribu )?(orang tahun|tahun orang|penduduk)"
        + @"|(kematian|mortalitas?) (pusat|sentral|tengah)|(laju|tingkat) (pusat|sentral) (kematian|mortalitas?))\b")]
    private static partial Regex CentralWords();

    /// <summary>As the Human Mortality Database and its relatives write it: "Death rates (period 1x1)", or Mx_1x1 in a file's name.</summary>
    [GeneratedRegex(@"(death|mortality)[ _]rates?\W*(period|cohort)?\W*[0-9]+ ?[x×] ?[0-9]+|death[ _]rates?\W*\((period|cohort)\)|Mx_[0-9]+x[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex DatabaseTitle();

    /// <summary>Actuaries mean q by this, and demographers m.</summary>
    [GeneratedRegex(@"\b(death ?rates?|age specific mortality|angka kematian)\b")]
    private static partial Regex DeathRates();

    [GeneratedRegex(@"\b(n?q[xy]?|qₓ|probabilit(y|ies|as)|prob|peluang|alive at the (start|beginning))\b")]
    private static partial Regex Chances();

    [GeneratedRegex(@"\bQ[1-4][ -]*[0-9]{4}|[0-9]{4}[ -]*Q[1-4]\b")]
    private static partial Regex Quarter();

    [GeneratedRegex(@"\b((derived|converted|calculated|computed|constructed|graduated) from|based on)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Derivation();
}
