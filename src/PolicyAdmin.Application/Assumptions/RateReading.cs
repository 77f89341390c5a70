namespace PolicyAdmin.Application.Assumptions;

/// <summary>Evenly spaced rates, oldest first and with 5% as 0.05, and how their file was read. The dates are null where it has none.</summary>
public sealed record RateReading(
    IReadOnlyList<double> Rates, double StepYears, string Format, string Column, bool InPercent,
    DateOnly? FirstDate, DateOnly? LastDate, IReadOnlyList<string> Warnings);
