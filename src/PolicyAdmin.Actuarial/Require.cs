using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>Checks of input. Write each condition so that NaN fails it.</summary>
internal static class Require
{
    public static void That<T>(bool holds, string parameter, T value, string expected)
    {
        if (!holds)
            throw Unmet(parameter, value, expected);
    }

    public static ActuarialException Unmet<T>(string parameter, T value, string expected) =>
        new(parameter, Invariant($"{parameter} is {value}; expected {expected}"));

    public static T Defined<T>(T choice, string parameter)
        where T : struct, Enum =>
        Enum.IsDefined(choice) ? choice : throw Unmet(parameter, choice, $"one of {string.Join(", ", Enum.GetNames<T>())}");

    public static int Age(int age, string parameter) =>
        age is >= 0 and <= Mortality.OldestAge ? age : throw Unmet(parameter, age, $"a whole age from 0 to {Mortality.OldestAge}");

    /// <summary>A share of something, from 0 up to but not including 1.</summary>
    public static double Share(double share, string parameter) =>
        share is >= 0 and < 1 ? share : throw Unmet(parameter, share, "at least 0 and less than 1, which is 100%; 5% is 0.05");

    /// <summary>A multiple of the sum assured or of a premium.</summary>
    public static double Multiple(double multiple, string parameter, int most) =>
        multiple >= 0 && multiple <= most ? multiple : throw Unmet(parameter, multiple, $"a multiple from 0 to {most}; 20% is 0.2");

    /// <summary>A copy of a list that has a multiple for each policy year.</summary>
    public static double[] Multiples(IEnumerable<double> multiples, string parameter, int most)
    {
        ArgumentNullException.ThrowIfNull(multiples, parameter);
        double[] copy = [.. multiples.Select((multiple, index) => Multiple(multiple, $"{parameter}[{index}]", most))];
        return copy.Length > 0 ? copy : throw new ActuarialException(parameter, $"{parameter} is empty; expected a value for the first year");
    }

    public static double Rate(double rate, string parameter) =>
        rate is > -1 and < 1 ? rate : throw Unmet(parameter, rate, "a yearly rate between -1 and 1; 5% is 0.05");

    public static int Years(int years, string parameter) =>
        years is >= 0 and <= Mortality.OldestAge ? years : throw Unmet(parameter, years, $"0 to {Mortality.OldestAge} years");

    public static int CalendarYear(int year, string parameter) =>
        year is >= 1800 and <= 2500 ? year : throw Unmet(parameter, year, "a calendar year from 1800 to 2500");

    public static double Amount(double amount, string parameter) =>
        amount is >= 0 and <= 1e18 ? amount : throw Unmet(parameter, amount, "an amount from 0 to 1e18");

    public static int PaymentsPerYear(int paymentsPerYear) =>
        paymentsPerYear > 0 && 12 % paymentsPerYear == 0 ? paymentsPerYear : throw Unmet(nameof(paymentsPerYear), paymentsPerYear, "1, 2, 3, 4, 6 or 12");

    /// <summary>The last guard of the promise that no result is NaN or infinite.</summary>
    public static double Finite(double result) =>
        double.IsFinite(result) ? result : throw new ActuarialException("basis", "the mortality or interest is so extreme that the result is not a finite number");
}
