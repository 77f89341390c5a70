namespace PolicyAdmin.Core.Assumptions;

/// <summary>Fills the gaps of a curve that is known only at some terms.</summary>
public static class SpotCurve
{
    // Math.Log and Math.Exp may differ in their last digit between machines, and one file must give one stored basis.
    private const int FilledDecimals = 12;

    /// <summary>The spot rate of each whole year up to the last term, with a constant forward rate between terms.</summary>
    /// <param name="points">Terms in years, rising and above 0, with their spot rates.</param>
    public static double[] AtWholeYears(IEnumerable<(double Term, double Rate)> points)
    {
        var rates = new List<double>();

        // Growth is −ln D(t), which a constant forward rate makes a straight line.
        (double Term, double Growth) before = (0, 0);
        foreach (var (term, rate) in points)
        {
            var growth = term * Math.Log(1 + rate);
            var forward = (growth - before.Growth) / (term - before.Term);
            for (var year = rates.Count + 1; year <= term; year++)
            {
                var filled = Math.Exp((before.Growth + (forward * (year - before.Term))) / year) - 1;
                rates.Add(year == term ? rate : Math.Round(filled, FilledDecimals) + 0.0);
            }

            before = (term, growth);
        }

        return [.. rates];
    }
}
