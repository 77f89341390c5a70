using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;

namespace PolicyAdmin.Core.Estimates;

/// <summary>
/// The six flows of many policies, added up by month. A sum of doubles depends on their order, and so on how a run was split.
/// So each policy's amounts are first rounded to whole 65,536ths of a minor unit, and those add up exactly.
/// </summary>
public sealed class FlowSums
{
    public const int FlowsInMonth = 6;

    private const int FractionBits = 16;
    private const int BytesInSum = 16;

    /// <summary>A double between 2⁵² and 2⁵³ is a whole number, which its lowest bits hold.</summary>
    private const double TwoTo52 = 1L << 52;

    /// <summary>So many amounts below 2⁵² fit 64 bits.</summary>
    private const int MostRecent = 1024;

    private Int128[] _sums = [];

    /// <summary>The fast path: sums of the latest policies' smaller amounts, which vectors can add.</summary>
    private long[] _recent = [];

    public long Policies { get; private set; }

    public int Months => _sums.Length / FlowsInMonth;

    /// <summary>Adds one policy. False, with nothing added, where an amount is too large.</summary>
    /// <param name="amounts">Six for each month, in major units. None is negative.</param>
    /// <param name="scale">The minor units in one major unit.</param>
    public bool TryAdd(ReadOnlySpan<double> amounts, double scale)
    {
        if (!(TensorPrimitives.Max(amounts) * scale < Money.LargestResult))
            return false;

        Grow(amounts.Length);
        var factor = scale * (1 << FractionBits);
        var limit = new Vector<double>(TwoTo52);
        var width = Vector<double>.Count;
        var index = 0;
        for (; index + width <= amounts.Length; index += width)
        {
            var parts = new Vector<double>(amounts[index..]) * factor;
            if (!Vector.LessThanAll(parts, limit))
            {
                AddOneByOne(amounts.Slice(index, width), factor, index);
                continue;
            }

            var recent = _recent.AsSpan(index);
            (new Vector<long>(recent) + Vector.AsVectorInt64(parts + limit) - Vector.AsVectorInt64(limit)).CopyTo(recent);
        }

        AddOneByOne(amounts[index..], factor, index);
        if (++Policies % MostRecent == 0)
            Settle();
        return true;
    }

    /// <summary>Adds the sums that <see cref="ToBytes"/> wrote for so many policies.</summary>
    public void Add(ReadOnlySpan<byte> sums, long policies)
    {
        Settle();
        Grow(sums.Length / BytesInSum);
        for (var index = 0; index < sums.Length / BytesInSum; index++)
            _sums[index] += BinaryPrimitives.ReadInt128LittleEndian(sums[(index * BytesInSum)..]);
        Policies += policies;
    }

    /// <summary>The exact sums, for adding to those of another chunk.</summary>
    public byte[] ToBytes()
    {
        Settle();
        var bytes = new byte[_sums.Length * BytesInSum];
        for (var index = 0; index < _sums.Length; index++)
            BinaryPrimitives.WriteInt128LittleEndian(bytes.AsSpan(index * BytesInSum), _sums[index]);
        return bytes;
    }

    /// <summary>Each month's flows, rounded once to minor units, up to the last month that has one.</summary>
    public ProductFlows Rounded(string productCode)
    {
        Settle();
        var months = _sums.Select(sum => (sum + (1 << (FractionBits - 1))) >> FractionBits).Chunk(FlowsInMonth).ToArray();
        return new ProductFlows(productCode, Policies, months[..(Array.FindLastIndex(months, month => month.Any(flow => flow != 0)) + 1)]);
    }

    /// <summary>Halves go to the even side, as they do in the vectors' addition.</summary>
    private void AddOneByOne(ReadOnlySpan<double> amounts, double factor, int first)
    {
        for (var index = 0; index < amounts.Length; index++)
            _sums[first + index] += (Int128)Math.Round(amounts[index] * factor, MidpointRounding.ToEven);
    }

    private void Grow(int length)
    {
        if (length <= _sums.Length)
            return;
        Array.Resize(ref _sums, length);
        Array.Resize(ref _recent, length);
    }

    private void Settle()
    {
        for (var index = 0; index < _recent.Length; index++)
            _sums[index] += _recent[index];
        Array.Clear(_recent);
    }
}
