using System.Globalization;

namespace PolicyAdmin.Web.Charts;

/// <summary>An axis: its range, and its ticks with their words.</summary>
internal sealed record Scale(double Least, double Most, IReadOnlyList<(double At, string Text)> Ticks)
{
    private static readonly (double Size, string Suffix)[] Units = [(1e12, "tn"), (1e9, "bn"), (1e6, "m"), (1e4, "k"), (0, "")];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000];

    public double ShareOf(double value) => (value - Least) / (Most - Least);

    /// <summary>About <paramref name="count"/> round ticks, with large numbers cut short: 2.5m, 40bn.</summary>
    public static Scale Linear(double least, double most, int count, double finestStep = 0)
    {
        if (most <= least)
            most = least + 1;
        var step = Math.Max(RoundStep((most - least) / count), finestStep);
        var (size, suffix) = Units.First(unit => Math.Max(-least, most) >= unit.Size);
        var unit = suffix switch { "" => 1, "k" => 1e3, _ => size };
        var first = Math.Ceiling((least / step) - 1e-9);
        var last = Math.Floor((most / step) + 1e-9);
        var places = Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step);
        return new Scale(least, most, [.. places.Select(at => (at, TextOf(at)))]);

        string TextOf(double at) =>
            at == 0 ? "0" : (at / unit).ToString("#,0.############", CultureInfo.InvariantCulture).Replace('-', '−') + suffix;
    }

    /// <summary>For values that are given as their logarithms to base 10.</summary>
    public static Scale Logarithmic(double least, double most)
    {
        var first = (int)Math.Floor(least);
        var last = Math.Max(first + 1, (int)Math.Ceiling(most));
        var step = ((last - first) / 8) + 1;
        var powers = Enumerable.Range(first, last - first + 1).Where(power => power % step == 0);
        return new Scale(first, last, [.. powers.Select(power =>
            ((double)power, Math.Pow(10, power).ToString(power < -6 ? "0e0" : "0.######", CultureInfo.InvariantCulture)))]);
    }

    /// <summary>For values that are day numbers.</summary>
    public static Scale Days(double least, double most, int count)
    {
        var days = Enumerable.Range((int)least, (int)(most - least) + 1).Select(DateOnly.FromDayNumber);
        var months = MonthSteps.First(step => step * 30.5 * count >= most - least);
        var textLength = months < 12 ? "yyyy-MM".Length : "yyyy".Length;
        var ticks = most - least < 62
            ? days.Where((_, index) => index % (((int)(most - least) / count) + 1) == 0).Select(day => (day, Text: day.Iso()))
            : days.Where(day => day.Day == 1 && ((day.Year * 12) + day.Month - 1) % months == 0).Select(day => (day, Text: day.Iso()[..textLength]));
        return new Scale(least, most, [.. ticks.Select(tick => ((double)tick.day.DayNumber, tick.Text))]);
    }

    /// <summary>With room at each end, so that a line along the edge is not cut.</summary>
    public Scale Padded(double share)
    {
        var room = Most > Least ? (Most - Least) * share : 1;
        return this with { Least = Least - room, Most = Most + room };
    }

    private static double RoundStep(double rough)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power * (rough / power) switch { < 1.5 => 1, < 3 => 2, < 7 => 5, _ => 10 };
    }
}
