namespace PolicyAdmin.Actuarial;

/// <summary>The standard survival models of Dickson, Hardy and Waters, <i>Actuarial Mathematics for Life Contingent Risks</i>.</summary>
public static class StandardMortality
{
    /// <summary>SSSM: <see cref="Ultimate"/> with a select period of two years and a factor of 0.9.</summary>
    public static Mortality Select { get; } = Mortality.Makeham(a: 0.00022, b: 2.7e-6, c: 1.124, select: new SelectPeriod(years: 2, factor: 0.9));

    /// <summary>SULT: Makeham's law with a = 0.00022, b = 2.7·10⁻⁶ and c = 1.124.</summary>
    public static Mortality Ultimate { get; } = Select.Ultimate;
}
