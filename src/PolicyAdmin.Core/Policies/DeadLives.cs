using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Policies;

/// <summary>Which of a policy's lives are known to have died: 1 for the first, 2 for the second, 4 and 8, added up. The number is stored.</summary>
public readonly record struct DeadLives(int Bits)
{
    public bool Any => Bits != 0;

    public static DeadLives All(int lives) => new((1 << lives) - 1);

    /// <param name="index">The life's place among the insureds, from 0.</param>
    public bool Has(int index) => (Bits & (1 << index)) != 0;

    /// <inheritdoc cref="Has"/>
    public DeadLives With(int index) => new(Bits | (1 << index));

    public IEnumerable<int> Indexes() => Enumerable.Range(0, Status.MostLives).Where(Has);
}
