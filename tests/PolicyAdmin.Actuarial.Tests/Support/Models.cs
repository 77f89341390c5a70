namespace PolicyAdmin.Actuarial.Tests;

/// <summary>One of each kind of assumption, made up for the tests.</summary>
internal static class Models
{
    public static readonly Basis Standard = new(StandardMortality.Ultimate, Interest.Fixed(0.05));

    public static readonly ReserveMethod[] WithSchedules = [.. Enum.GetValues<ReserveMethod>().Where(method => !method.IsEstimate())];

    private static readonly double[] Rates = [.. Enumerable.Range(0, 111).Select(age => Math.Min(1, 0.0004 + (0.00004 * Math.Pow(1.097, age))))];

    private static readonly SelectTable SelectRates = new(0, Enumerable.Range(0, 90).Select(age => new double?[] { 0.6 * Rates[age], 0.8 * Rates[age + 1] }));

    public static IReadOnlyDictionary<string, Mortality> Mortalities { get; } = new Dictionary<string, Mortality>
    {
        ["De Moivre"] = Mortality.DeMoivre(105),
        ["Gompertz"] = Mortality.Gompertz(b: 4e-5, c: 1.095),
        ["Gompertz to 95"] = Mortality.Gompertz(b: 4e-5, c: 1.095, omega: 95),
        ["Makeham"] = Mortality.Makeham(a: 0.005, b: 1e-5, c: 1.11),
        ["select Makeham"] = Mortality.Makeham(a: 0.002, b: 1e-5, c: 1.11, select: new SelectPeriod(5, 0.7)),
        ["Weibull"] = Mortality.Weibull(shape: 6.5, scale: 84),
        ["table"] = Mortality.Table(0, Rates),
        ["select table, constant force"] = Mortality.Table(0, Rates, SelectRates, FractionalAges.ConstantForce),
    };

    public static ContractValues Value(this Basis basis, Plan plan, int age) => basis.Value(plan.On(new Life(age)));

    public static Basis At(this Mortality mortality, double rate) => new(mortality, Interest.Fixed(rate));
}
