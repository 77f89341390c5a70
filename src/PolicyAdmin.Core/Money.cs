using System.Globalization;

namespace PolicyAdmin.Core;

/// <summary>Amounts are computed and stored in a currency's minor units, and shown as decimals with that many places.</summary>
public static class Money
{
    public const int MaxDecimals = 4;

    /// <summary>The largest amount taken in: fifteen digits, so that a double holds each one exactly.</summary>
    public const long MaxMinorUnits = 999_999_999_999_999;

    /// <summary>A result below this fits 64 bits of minor units.</summary>
    public const double LargestResult = 1e18;

    private static readonly long[] Scales = [1, 10, 100, 1_000, 10_000];

    /// <summary>The minor units in one major unit.</summary>
    public static long Scale(int decimals) => Scales[decimals];

    /// <summary>The one rounding rule: half away from zero. The audit views do the same in SQL.</summary>
    public static long Round(double minorUnits) => checked((long)Math.Round(minorUnits, MidpointRounding.AwayFromZero));

    /// <summary>amount × part ÷ whole, none of them negative, in whole numbers and by the same rule.</summary>
    public static long InProportion(long amount, long part, long whole) => (long)(((2 * (Int128)amount * part) + whole) / (2 * (Int128)whole));

    /// <summary>Why an amount cannot be taken in a currency with so many decimals, or null where it can.</summary>
    public static string? Misfit(decimal amount, int decimals) =>
        amount > FromMinorUnits(MaxMinorUnits, decimals) ? $"found {Format(amount)}; expected at most {Format(FromMinorUnits(MaxMinorUnits, decimals))}"
        : decimal.Round(amount, decimals) != amount ? $"found {Format(amount)}; expected at most {decimals.Counted("decimal")}"
        : null;

    public static long ToMinorUnits(decimal amount, int decimals) => (long)(amount * Scale(decimals));

    public static decimal FromMinorUnits(decimal minorUnits, int decimals) => minorUnits * new decimal(1, 0, 0, false, (byte)decimals);

    public static string Format(decimal amount) => amount.ToString(CultureInfo.InvariantCulture);

    /// <summary>The amount with no trailing zeros, so that equal amounts are written alike.</summary>
    public static decimal Normalize(decimal amount) => amount / 1.0000000000000000000000000000m;
}
