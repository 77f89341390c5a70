using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.ByYear;

/// <summary>Reads a lapse table: a Society of Actuaries file, or a column of policy years and one of rates.</summary>
public static partial class LapseFiles
{
    /// <summary>Mortality rises for far longer than this, and lapses never do.</summary>
    private const int LongestRise = 25;

    // A table may end with 100%, but a 1 before its end is more likely 1%.
    private static readonly RateRange Range = new(
        "a yearly rate from 0 to 100%, such as 0.2 or 20%",
        IsPossible: rate => rate is >= 0 and <= 1,
        AreUsual: rates => rates[0] < 1 && rates.Reverse().SkipWhile(rate => rate == 1).All(rate => rate < 1),
        SlipFactor: 30);

    /// <summary>The rate of each policy year, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static YearlyRates Read(YearlyRateFile file)
    {
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        if (TextFile.FirstCharacter(stream) == '<')
            return FromSociety(Xtbml.Parse(stream), file);

        var source = RowFile.Open(stream, file.Sheet, opening => SoaExport.Matches(opening) || RateSheet.Matches(opening, PolicyYears.Labels));
        var rows = source.ReadWhole();
        return SoaExport.Matches(rows)
            ? FromSociety(SoaExport.Parse(rows, source.Description), file)
            : FromSheet(new RateSheet(rows, source.Delimiter, PolicyYears.Labels), file);
    }

    private static YearlyRates FromSociety(SoaDocument document, YearlyRateFile file)
    {
        if (!SocietyContent().IsMatch(document.ContentType))
        {
            var (name, content) = (Fault.Excerpt(document.Name), Fault.Excerpt(document.ContentType));
            throw new InputRefusedException("", $"\"{name}\" is not a lapse table: its content type is \"{content}\"");
        }

        SoaTables.CheckParts(document);
        var part = SoaScales.Choose(document.Parts, file.Column, "tables");
        var axes = string.Join(" and ", part.Axes);
        var goesByYear = part.Axes is [var axis] && SoaTables.Axis(axis) == "duration" && !IsInOtherTime(axis);
        if (!goesByYear || part.Cells.Any(cell => cell.Second is not null))
            throw new InputRefusedException("", $"the table goes by \"{Fault.Excerpt(axes)}\"; expected one rate for each policy year");

        var rows = part.Cells.Select(cell => new RateRow(new Cell($"{cell.First}"), cell.Cell, cell.Line));
        List<string> warnings = [.. TitleWarnings($"{document.Name} {part.Description}")];
        return Build([.. rows], "", new RateNumbers("", Range, heading: "", titlesAndNotes: "", file.Percent), warnings);
    }

    private static YearlyRates FromSheet(RateSheet sheet, YearlyRateFile file)
    {
        var column = sheet.Choose(file.Column);
        var years = sheet.LabelsOf(column);
        if (IsInOtherTime($"{years.Name} {years.Note}"))
            throw new InputRefusedException($"{years}", "does not count years; expected a yearly rate for each policy year");
        CheckHeading(column, sheet.TitlesAndNotes);

        var numbers = new RateNumbers($"{column}", Range, column.FullName, sheet.TitlesAndNotes, file.Percent);
        return Build(sheet.RowsOf(column), $"{years}", numbers, [.. sheet.Warnings, .. TitleWarnings(sheet.TitlesAndNotes)]);
    }

    private static YearlyRates Build(List<RateRow> rows, string yearColumn, RateNumbers numbers, List<string> warnings)
    {
        var years = PolicyYears.Read(rows, yearColumn, warnings);
        var given = years.Distinct().ToList();
        var rateByRow = given.Zip(numbers.Read(given, warnings)).ToDictionary();
        var rates = years.ConvertAll(row => rateByRow[row]);
        if (rates[0] == 0 && WrittenNumber.Of(years[0].Label).Whole() == 0)
        {
            const string Remedy = "take the row out if it only marks the day of issue, or else number the years from 1";
            throw new InputRefusedException(yearColumn, $"year 0 has a rate of 0, so it may not be a policy year; {Remedy}", years[0].Line);
        }

        if (rates.Zip(rates.Skip(1)).Count(pair => pair.Second > pair.First) > Math.Max(LongestRise, rates.Count / 2))
            throw new InputRefusedException("", "the file is not a lapse table: its rates rise year after year, as mortality does");
        return new YearlyRates(rates, warnings);
    }

    private static void CheckHeading(Column column, string titlesAndNotes)
    {
        var heading = ValueKind.Words(column.FullName);
        if (OtherMeasure().Match(heading) is { Success: true } measure)
            throw new InputRefusedException($"{column}", $"its heading says \"{measure.Value}\"; expected the share that lapses in each year");
        if (LapseWord().IsMatch(heading))
            return;

        var titles = ValueKind.Words(titlesAndNotes);
        if (OtherTable().Match(LapseWord().IsMatch(titles) ? heading : $"{heading} {titles}") is { Success: true } other)
        {
            throw new InputRefusedException(
                $"{column}", $"the file says \"{other.Value}\", so these do not seem to be lapse rates; if they are, head them lapse");
        }
    }

    /// <summary>A title may say "monthly" of the premiums, so it is no reason to refuse the table.</summary>
    private static IEnumerable<string> TitleWarnings(string titles) => DoubtfulTitle().Matches(titles).Take(1)
        .Select(words => $"the file says \"{words.Value}\", but each rate was read as the share that lapses within one policy year");

    private static bool IsInOtherTime(string heading) => PolicyWords.SaysMonths(heading) || Vocabulary.SaysOtherTime(heading);

    [GeneratedRegex("voluntary|lapse|persistency", RegexOptions.IgnoreCase)]
    private static partial Regex SocietyContent();

    [GeneratedRegex(@"\b(monthly|bulanan|(per|in|dalam) (months?|bulan)|quarterly|cumulative|kumulatif)\b", RegexOptions.IgnoreCase)]
    private static partial Regex DoubtfulTitle();

    [GeneratedRegex(@"laps|surrender|withdrawal|termination|batal|tebus")]
    private static partial Regex LapseWord();

    [GeneratedRegex(@"\b(persisten\w*|retention|retensi|cumulative|kumulatif|monthly|bulanan|per (month|bulan)|count|number of|jumlah|exposures?)\b")]
    private static partial Regex OtherMeasure();

    [GeneratedRegex(
        @"\b([qpl] ?x|q|mortalit\w*|deaths?|kematian|improvement|perbaikan|spot|yields?|interest|bunga|commissions?|komisi|persisten\w*)\b")]
    private static partial Regex OtherTable();
}
