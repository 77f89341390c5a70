using System.Runtime.CompilerServices;

namespace PolicyAdmin.Actuarial;

/// <summary>
/// A contract's cash value at the end of each policy month. Before it is kept from going below 0, it is a sum of parts
/// that go by the sum assured, the premium and the allowance, so these tables serve every policy.
/// </summary>
internal sealed record MonthlyCashValues(double[] PerSumAssured, double[] PerPremium, double[] PerAllowance, Allowance Allowance)
{
    public static MonthlyCashValues None { get; } = new(PlannedMonths.Zeros, PlannedMonths.Zeros, PlannedMonths.Zeros, default);

    public int Bytes => PlannedMonths.BytesOf(PerSumAssured) + PlannedMonths.BytesOf(PerPremium) + PlannedMonths.BytesOf(PerAllowance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtEndOf(int month, double sumAssured, double grossPremium, double allowance) =>
        double.MaxNative(0, (sumAssured * PerSumAssured[month]) + (grossPremium * PerPremium[month]) + (allowance * PerAllowance[month]));
}
