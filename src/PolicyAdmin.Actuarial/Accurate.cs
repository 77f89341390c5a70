namespace PolicyAdmin.Actuarial;

/// <summary>Functions that keep their digits near 0. The runtime's own ExpM1 and LogP1 do not.</summary>
internal static class Accurate
{
    /// <summary>eˣ − 1.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < 0.5 ? x * MeanGrowth(x) : Math.Exp(x) - 1;

    /// <summary>ln(1 + x). The rounding error of the sum cancels in the quotient.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>xⁿ by multiplication alone, which unlike Math.Pow gives the same bits on every platform.</summary>
    public static double Power(double x, int n)
    {
        var power = 1.0;
        for (var rest = n; rest > 0; rest /= 2, x *= x)
        {
            if (rest % 2 == 1)
                power *= x;
        }

        return power;
    }

    /// <summary>(eˣ − 1)/x, the mean of eˣᵘ over u from 0 to 1; it is 1 at x = 0.</summary>
    public static double MeanGrowth(double x)
    {
        var growth = Math.Exp(x);
        return growth == 1 ? 1 : (growth - 1) / (Math.Abs(x) < 0.5 ? Math.Log(growth) : x);
    }
}
