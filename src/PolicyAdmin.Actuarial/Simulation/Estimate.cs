namespace PolicyAdmin.Actuarial;

/// <summary>A simulated mean.</summary>
/// <param name="Value">The mean over all paths.</param>
/// <param name="StandardError">Its standard error, counting an antithetic pair as one observation.</param>
public readonly record struct Estimate(double Value, double StandardError);
