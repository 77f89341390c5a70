namespace PolicyAdmin.Actuarial;

/// <summary>Which death ends a <see cref="Status"/>.</summary>
public enum StatusKind
{
    /// <summary>(x): that of the one life.</summary>
    Single,

    /// <summary>(xy): the first.</summary>
    Joint,

    /// <summary>(x̅y̅): the last.</summary>
    LastSurvivor,
}

/// <summary>Up to four independent lives, treated as one life that fails at the first or the last death.</summary>
public sealed class Status
{
    /// <summary>The most lives that a status may have.</summary>
    public static int MostLives => 4;

    private readonly Life[] _lives;

    private Status(StatusKind kind, Life[] lives) => (Kind, _lives) = (kind, lives);

    /// <summary>Which death ends the status.</summary>
    public StatusKind Kind { get; }

    /// <summary>The lives, in the order given.</summary>
    public IReadOnlyList<Life> Lives => _lives;

    /// <summary>(x): one life.</summary>
    public static Status Single(Life life) => new(StatusKind.Single, [life ?? throw new ArgumentNullException(nameof(life))]);

    /// <summary>(xy): fails at the first death.</summary>
    public static Status Joint(params IReadOnlyList<Life> lives) => Of(StatusKind.Joint, lives);

    /// <summary>(x̅y̅): fails at the last death. Its reserve does not change at the first, which is the Frasier method.</summary>
    public static Status LastSurvivor(params IReadOnlyList<Life> lives) => Of(StatusKind.LastSurvivor, lives);

    /// <summary>A status of any kind: one life if it is single, else two to four.</summary>
    public static Status Of(StatusKind kind, IReadOnlyList<Life> lives)
    {
        ArgumentNullException.ThrowIfNull(lives);
        var isSingle = Require.Defined(kind, "status") == StatusKind.Single;
        if (isSingle ? lives.Count != 1 : lives.Count < 2 || lives.Count > MostLives)
        {
            var expected = isSingle ? "one for a single status" : $"2 to {MostLives} for a joint or last-survivor status";
            throw new ActuarialException(nameof(lives), $"the number of lives is {lives.Count}; expected {expected}");
        }

        return new Status(kind, [.. lives]);
    }
}
