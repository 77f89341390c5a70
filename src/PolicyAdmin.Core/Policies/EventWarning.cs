namespace PolicyAdmin.Core.Policies;

/// <summary>The names are stored.</summary>
public enum WarningKind
{
    UnknownField,

    /// <summary>It was taken as it stands, but is more likely a mistake.</summary>
    DoubtfulValue,

    /// <summary>About the pricing basis, and not about the event.</summary>
    Basis,

    /// <summary>The policy may be one that the book has under another spelling of its number.</summary>
    SimilarNumber,

    /// <summary>The event came again, and what is stored leaves out or misreads a part of it.</summary>
    StoredDifferently,
    FutureDate,
    NoEffect,
}

/// <summary>Something about an event that its sender should check.</summary>
/// <param name="Kind">What is in doubt.</param>
/// <param name="Field">The field's path; empty for the event as a whole.</param>
/// <param name="Text">The whole warning, as the sender reads it.</param>
public sealed record EventWarning(WarningKind Kind, string Field, string Text)
{
    /// <summary>The others depend on the day, or on the policy's other events, so they are found again each time.</summary>
    public bool IsLasting => Kind is not (WarningKind.FutureDate or WarningKind.NoEffect);

    public static EventWarning About(string field, WarningKind kind, string message) => new(kind, field, field.Length == 0 ? message : $"{field}: {message}");
}
