namespace PolicyAdmin.Web.Charts;

/// <summary>The chart that a basis and <c>fit mortality --plot</c> share.</summary>
public static class MortalityChart
{
    private const int OldestAge = 199;

    public static LineChart Of(params IReadOnlyList<Series> rates) =>
        new("Chance of dying within a year, q (log scale)", "Age", rates) { IsLogarithmic = true };

    /// <summary>The ultimate q at each of these ages that the model has.</summary>
    public static Series Rates(string name, Mortality mortality, int firstAge = 0, int lastAge = OldestAge)
    {
        var rates = new List<(double Age, double Q)>();
        for (var age = firstAge; age <= lastAge && rates is not [.., (_, >= 1)]; age++)
        {
            try
            {
                rates.Add((age, 1 - mortality.Ultimate.Survival(age, 1)));
            }
            catch (ActuarialException)
            {
                // The table starts at a later age, or has ended short of q = 1.
            }
        }

        return new Series(name, rates);
    }
}
