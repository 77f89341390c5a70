namespace PolicyAdmin.Actuarial;

/// <summary>Input that cannot be valued. The message names the value and the cause.</summary>
public sealed class ActuarialException : Exception
{
    internal ActuarialException(string parameter, string message, int? lifeIndex = null)
        : base(message) => (Parameter, LifeIndex) = (parameter, lifeIndex);

    /// <summary>The input at fault, by its name in JSON: <c>age</c>, <c>termYears</c>, <c>q[3]</c>.</summary>
    public string Parameter { get; }

    /// <summary>The place in <see cref="Status.Lives"/> of the life at fault, where a basis cannot value one of them.</summary>
    public int? LifeIndex { get; }
}
