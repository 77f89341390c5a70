namespace PolicyAdmin.Actuarial;

/// <summary>A simulated mean.</summary>
public readonly record struct Estimate
{
    internal Estimate(double value, double standardError) => (Value, StandardError) = (value, standardError);

    /// <summary>The mean over all paths.</summary>
    public double Value { get; }

    /// <summary>Its standard error, counting an antithetic pair as one observation.</summary>
    public double StandardError { get; }

    /// <summary>Gives the mean and its standard error.</summary>
    public void Deconstruct(out double value, out double standardError) => (value, standardError) = (Value, StandardError);
}
