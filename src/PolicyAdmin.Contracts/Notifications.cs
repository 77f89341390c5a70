namespace PolicyAdmin.Contracts;

/// <summary>A policy's issue or correction was priced. Published at least once and in no promised order: the highest revision applies.</summary>
public sealed record PremiumCalculated
{
    /// <summary>The same on each delivery of this message.</summary>
    public required string EventId { get; init; }

    /// <summary>The policy's number.</summary>
    public required string PolicyNumber { get; init; }

    /// <summary>The product's code.</summary>
    public required string ProductCode { get; init; }

    /// <summary>The annual premium that pays for the benefits alone.</summary>
    public required decimal NetAnnualPremium { get; init; }

    /// <summary>The annual premium that pays for benefits and expenses.</summary>
    public required decimal GrossAnnualPremium { get; init; }

    /// <summary>One payment of the gross premium.</summary>
    public required decimal Instalment { get; init; }

    /// <summary>The ISO 4217 code of every amount here.</summary>
    public required string Currency { get; init; }

    /// <summary>The basis that it was priced on.</summary>
    public required string BasisCode { get; init; }

    /// <summary>0 for the issue, else the correction's revision.</summary>
    public required int Revision { get; init; }

    /// <summary>The annual premium that the policyholder pays, where the event gave it.</summary>
    public decimal? ChargedAnnualPremium { get; init; }

    /// <summary>The charged premium less the net premium.</summary>
    public decimal? Margin { get; init; }

    /// <summary>What the sender of the event was told to check, such as a field that was left out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Two deliveries of one message are equal, though each has a list of its own.</summary>
    public bool Equals(PremiumCalculated? other) => other is not null && Figures() == other.Figures() && Warnings.SequenceEqual(other.Warnings);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures().GetHashCode();

    private (string, string, string, decimal, decimal, decimal, string, string, int, decimal?, decimal?) Figures() =>
        (EventId, PolicyNumber, ProductCode, NetAnnualPremium, GrossAnnualPremium, Instalment, Currency, BasisCode, Revision, ChargedAnnualPremium, Margin);
}

/// <summary>An event was invalid or in conflict with a stored one, and is kept as a rejection.</summary>
public sealed record PolicyEventRejected
{
    /// <inheritdoc cref="PremiumCalculated.EventId"/>
    public required string EventId { get; init; }

    /// <summary>The SHA-256 of the input, in hexadecimal.</summary>
    public required string RejectionId { get; init; }

    /// <summary>Each fault, as "field: what was found and what was expected".</summary>
    public required IReadOnlyList<string> Errors { get; init; }

    /// <summary>The refused event's id, where it could be read.</summary>
    public string? RejectedEventId { get; init; }

    /// <summary>The refused event's policy number, where it could be read.</summary>
    public string? PolicyNumber { get; init; }
}

/// <summary>A valuation run is complete, and its reserves can be read.</summary>
public sealed record ValuationCompleted
{
    /// <inheritdoc cref="PremiumCalculated.EventId"/>
    public required string EventId { get; init; }

    /// <summary>The run's id.</summary>
    public required long RunId { get; init; }

    /// <summary>The day at whose end the policies were valued.</summary>
    public required DateOnly Date { get; init; }

    /// <summary>The number of policies valued.</summary>
    public required long Policies { get; init; }

    /// <summary>The totals for each currency and reserve method.</summary>
    public required IReadOnlyList<ValuationTotal> Totals { get; init; }

    /// <summary>The SHA-256 of the run's rows, in hexadecimal.</summary>
    public required string ResultHash { get; init; }
}

/// <summary>A run's total for one currency and reserve method.</summary>
public sealed record ValuationTotal
{
    /// <summary>The ISO 4217 code.</summary>
    public required string Currency { get; init; }

    /// <summary>The reserve method, such as <c>illinois</c>.</summary>
    public required string Method { get; init; }

    /// <summary>The number of policies valued by this method.</summary>
    public required long Policies { get; init; }

    /// <summary>Their sum assured.</summary>
    public required decimal SumAssured { get; init; }

    /// <summary>The sum of their reserves, each of which is rounded and raised to its floor.</summary>
    public required decimal Reserve { get; init; }
}
