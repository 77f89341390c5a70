using System.Runtime.CompilerServices;

namespace PolicyAdmin.Actuarial;

/// <summary>The discount factors of all policies that have the same part g of a month left. Their whole month j starts at (g + j)/12.</summary>
internal sealed class MonthTimes
{
    private readonly double[] _discounts;

    /// <summary>The force is constant within a year, so a part of a month has one factor for each year.</summary>
    private readonly double[] _toStart;
    private readonly double[] _toClaim;
    private readonly int _monthsToClaim;

    public MonthTimes(Basis basis, double[] discounts, double restOfMonth)
    {
        var partBeforeClaim = basis.Projection.ClaimsAt switch
        {
            ClaimsAt.StartOfMonth => 0,
            ClaimsAt.MidMonth => 0.5,
            ClaimsAt.EndOfMonth => 1,
        };
        var forces = basis.Interest.Forces;
        _discounts = discounts;
        _monthsToClaim = restOfMonth + partBeforeClaim > 1 ? 1 : 0;
        _toStart = Array.ConvertAll(forces, force => Math.Exp(-force * restOfMonth / 12));
        _toClaim = Array.ConvertAll(forces, force => Math.Exp(-force * (restOfMonth + partBeforeClaim - _monthsToClaim) / 12));
        OfFirstClaims = Math.Exp(-forces[0] * restOfMonth * partBeforeClaim / 12);
        FirstInflation = Math.Pow(1 + basis.Projection.ExpenseInflation, restOfMonth / 12);
    }

    /// <summary>The discount factor of a death in the rest of the month that has begun.</summary>
    public double OfFirstClaims { get; }

    /// <summary>The growth of expenses by the start of the first whole month.</summary>
    public double FirstInflation { get; }

    /// <summary>Whether a policy month's claims fall in the month from the valuation date that follows the one of its start.</summary>
    public bool AreClaimsInNextMonth => _monthsToClaim == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtStartOf(int month) => _discounts[month] * _toStart[(uint)month / 12];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfClaimsIn(int month) => _discounts[month + _monthsToClaim] * _toClaim[(uint)(month + _monthsToClaim) / 12];
}
