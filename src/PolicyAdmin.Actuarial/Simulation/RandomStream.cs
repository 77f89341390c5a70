namespace PolicyAdmin.Actuarial;

/// <summary>
/// SplitMix64, with a stream for each block of paths. The runtime's seeded generator may change between versions, and both it
/// and Math.NET's take only 32 bits of seed, too few to keep the streams of all seeds and blocks apart.
/// </summary>
internal sealed class RandomStream(long seed, int block) : Random(0)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((ulong)seed + Step) + ((ulong)block * Step));

    /// <summary>A number strictly between 0 and 1, on a grid where 1 − U is exact.</summary>
    public override double NextDouble() => ((long)(Mix(_state += Step) >> 12) + 0.5) / (1L << 52);

    protected override double Sample() => NextDouble();

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
