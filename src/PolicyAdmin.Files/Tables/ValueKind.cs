using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Tables;

/// <summary>What a table's cells hold: q, p, l or m, and by how many places the decimal mark was moved right.</summary>
internal sealed partial record ValueKind(TableValues Values, int Places = 0)
{
    public const string Remedy = "say what it holds with --values q, p, l, m or perMille (\"values\" in JSON)";

    public static readonly ValueKind Deaths = new(TableValues.Q);
    public static readonly ValueKind Survival = new(TableValues.P);
    public static readonly ValueKind Survivors = new(TableValues.L);

    public string Description => Values switch
    {
        TableValues.L => "survivors (l)",
        TableValues.P => "chances of survival (p)",
        TableValues.M => "central death rates (m)",
        _ => "chances of death (q)",
    } + (Places == 0 ? "" : $" per {Math.Pow(10, Places):N0}");

    public static ValueKind? Of(TableValues? given) => given switch
    {
        null => null,
        TableValues.PerMille => new ValueKind(TableValues.Q, 3),
        { } values => new ValueKind(values),
    };

    /// <summary>What a heading says. A lone L or P says nothing, since in Indonesian they are the two sexes.</summary>
    public static ValueKind? Named(string heading)
    {
        var words = Words(heading);
        return OtherQuantity().IsMatch(words) && !DeathsSymbol().IsMatch(words) ? null
            : DeathsSymbol().IsMatch(words) || DeathsWords().IsMatch(words) ? new ValueKind(TableValues.Q, PlacesIn(heading))
            : SurvivalHeading().IsMatch(words) ? new ValueKind(TableValues.P, PlacesIn(heading))
            : SurvivorsHeading().IsMatch(words) ? Survivors
            : null;
    }

    /// <summary>Whether a heading names something else that is listed by age, such as a life expectancy or a lapse rate.</summary>
    public static bool NamesOtherQuantity(string heading) => Named(heading) is null && OtherQuantity().IsMatch(Words(heading));

    /// <summary>The same of a title, which may speak of interest or premiums beside mortality.</summary>
    public static bool TitlesOtherQuantity(string title) => Words(title) is var words && OtherTable().IsMatch(words) && !DeathsSymbol().IsMatch(words);

    /// <summary>The scale in a heading or title, as in "1000qx" or "per 100,000".</summary>
    public static int PlacesIn(string text) =>
        Scale().Match(text) is { Success: true } match ? match.Value.Count(digit => digit == '0')
        : PerMille().IsMatch(text) ? 3
        : Percent().IsMatch(text) ? 2
        : 0;

    /// <summary>What values in order of age can only be, where nothing names them.</summary>
    public static ValueKind Shown(List<double> values, string column)
    {
        var neverRises = values.Zip(values.Skip(1)).All(pair => pair.Second <= pair.First) && values[0] > values[^1];
        var median = values.Order().ElementAt((values.Count - 1) / 2);
        if (values.Max() > 1)
        {
            // Life expectancies and annuity values fall with age too, but start below 100.
            return neverRises && values[0] >= 100 ? Survivors : throw new InputRefusedException(column, $"holds values above 1 that are not survivors, so it may not be mortality; {Remedy}");
        }

        if (neverRises && values[0] > 0.5)
            throw new InputRefusedException(column, $"falls from {values[0]}, so it may hold chances of surviving one year or shares still alive; {Remedy}");
        return median > 0.5 && values[0] > values[^1] ? Survival : Deaths;
    }

    /// <summary>The words of a heading or title, in lower case and with one space between them.</summary>
    public static string Words(string heading) => WordBreak().Replace(heading, " ").ToLowerInvariant().Trim();

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu}\p{Ll})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"\b(n?q[xy]?|qₓ)\b")]
    private static partial Regex DeathsSymbol();

    [GeneratedRegex(@"\b(mortality|mortalita|mortalitas|(probability|prob) of (dying|death)|death (probability|prob)|peluang (kematian|meninggal|mati))\b")]
    private static partial Regex DeathsWords();

    [GeneratedRegex(@"\b(n?p ?[xy]|pₓ|peluang hidup)\b")]
    private static partial Regex SurvivalHeading();

    [GeneratedRegex(@"\b(l ?[xy]|lₓ|survivors|number (surviving|alive|living|of lives))\b")]
    private static partial Regex SurvivorsHeading();

    [GeneratedRegex(@"\b([acdemnrt] ?x[xy]?|nmx|n?mₓ|asdr|a x xp|mu|μ ?x?|ä ?x?|a due|force|central|hazard|expectancy|expectation|exposures?|years lived|number dying|lapses?|withdrawals?|surrenders?|improvement|factors?|premiums?|premi|annuity (values?|due)|reserves?|salary|incidence|interest)\b")]
    private static partial Regex OtherQuantity();

    [GeneratedRegex(@"\b(force of|hazard|expectancy|lapses?|withdrawals?|surrenders?|improvement (rates?|scale|factors?)|incidence|morbidity|disability|premium rates?|tarif)\b")]
    private static partial Regex OtherTable();

    [GeneratedRegex(@"(?<=(\bper|(?<!\p{L}{2})x|[×*/])[ _]?)1([ ,.]?0){2,6}(?![0-9]| ?%)|(?<![0-9])1([ ,.]?0){2,6}(?=[ _*×·]*q)|(?<=q_?x?[ _(]*)1([ ,.]?0){3}(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Scale();

    [GeneratedRegex("‰|per[ _]?(mil|thousand|seribu)", RegexOptions.IgnoreCase)]
    private static partial Regex PerMille();

    /// <summary>Not the sign in "80% male", which names a blend.</summary>
    [GeneratedRegex("(?<![0-9] ?)(%|per ?cent|persen)", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();
}
