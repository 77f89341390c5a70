using System.Text.Json.Serialization;

namespace PolicyAdmin.Contracts;

/// <summary>A policy was issued. Sending it again changes nothing.</summary>
public sealed record PolicyIssued
{
    /// <summary>Any text that names this event for ever.</summary>
    public required string EventId { get; init; }

    /// <summary>The policy's number, as text.</summary>
    public required string PolicyNumber { get; init; }

    /// <summary>The code of a product in the catalog.</summary>
    public required string ProductCode { get; init; }

    /// <summary>The day that cover starts.</summary>
    public required DateOnly IssueDate { get; init; }

    /// <summary>The benefit, in the product's currency. For an annuity, the first year's payments.</summary>
    public required decimal SumAssured { get; init; }

    /// <summary>The one to four lives that the policy is on.</summary>
    public required IReadOnlyList<Insured> Insureds { get; init; }

    /// <summary>The years of cover; none for whole life or a life annuity.</summary>
    public int? TermYears { get; init; }

    /// <summary>The years in which premiums are paid; by default the whole term, or an annuity's deferral.</summary>
    public int? PremiumYears { get; init; }

    /// <summary>1 (the default), 2, 3, 4, 6 or 12.</summary>
    public int? PaymentsPerYear { get; init; }

    /// <summary>Where given, it must be the product's.</summary>
    public string? Currency { get; init; }

    /// <summary>The annual premium that the policyholder pays, where known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? ChargedAnnualPremium { get; init; }

    /// <summary>The months of term cover, in place of the years. The premium is then single.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? TermMonths { get; init; }

    /// <summary>The yearly rate of the loan that is covered, in place of the product's. 12% is 0.12.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LoanRate { get; init; }

    /// <summary>The years before an annuity starts, in place of the product's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? DeferredYears { get; init; }

    /// <summary>The years for which an annuity is paid even after a death, in place of the product's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? GuaranteedYears { get; init; }

    /// <summary>The lender, master policy or portfolio. It changes no figure.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }
}

/// <summary>A policy's terms, restated in full from its issue.</summary>
public sealed record PolicyCorrected
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>1, 2, and so on. The highest applies, and the issue is 0.</summary>
    public required int Revision { get; init; }

    /// <summary>Why the terms were corrected.</summary>
    public string? Reason { get; init; }

    /// <inheritdoc cref="PolicyIssued.ProductCode"/>
    public required string ProductCode { get; init; }

    /// <inheritdoc cref="PolicyIssued.IssueDate"/>
    public required DateOnly IssueDate { get; init; }

    /// <inheritdoc cref="PolicyIssued.SumAssured"/>
    public required decimal SumAssured { get; init; }

    /// <inheritdoc cref="PolicyIssued.Insureds"/>
    public required IReadOnlyList<Insured> Insureds { get; init; }

    /// <inheritdoc cref="PolicyIssued.TermYears"/>
    public int? TermYears { get; init; }

    /// <inheritdoc cref="PolicyIssued.PremiumYears"/>
    public int? PremiumYears { get; init; }

    /// <inheritdoc cref="PolicyIssued.PaymentsPerYear"/>
    public int? PaymentsPerYear { get; init; }

    /// <inheritdoc cref="PolicyIssued.Currency"/>
    public string? Currency { get; init; }

    /// <inheritdoc cref="PolicyIssued.ChargedAnnualPremium"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? ChargedAnnualPremium { get; init; }

    /// <inheritdoc cref="PolicyIssued.TermMonths"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? TermMonths { get; init; }

    /// <inheritdoc cref="PolicyIssued.LoanRate"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LoanRate { get; init; }

    /// <inheritdoc cref="PolicyIssued.DeferredYears"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? DeferredYears { get; init; }

    /// <inheritdoc cref="PolicyIssued.GuaranteedYears"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? GuaranteedYears { get; init; }

    /// <inheritdoc cref="PolicyIssued.Group"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Group { get; init; }
}

/// <summary>A policy left force before its end.</summary>
public sealed record PolicyTerminated
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>The first day at whose end the policy is out of force.</summary>
    public required DateOnly EffectiveDate { get; init; }

    /// <summary><c>death</c>, <c>lapse</c>, <c>surrender</c> or <c>cancellation</c>. Only a lapse can be reinstated.</summary>
    public required string Reason { get; init; }
}

/// <summary>A lapsed policy came back into force.</summary>
public sealed record PolicyReinstated
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>The first day at whose end the policy is in force again.</summary>
    public required DateOnly EffectiveDate { get; init; }
}

/// <summary>A policy was made paid-up, or its sum assured was reduced.</summary>
public sealed record PolicyChanged
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>The first day at whose end the new terms apply.</summary>
    public required DateOnly EffectiveDate { get; init; }

    /// <summary><c>paidUp</c> or <c>reduced</c>.</summary>
    public required string Change { get; init; }

    /// <summary>The new sum. A paid-up policy may leave it out, and then gets the sum that its cash value buys.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? SumAssured { get; init; }
}

/// <summary>One of a policy's lives has died. The product decides whether the policy ends.</summary>
public sealed record InsuredDied
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>The day of the death.</summary>
    public required DateOnly EffectiveDate { get; init; }

    /// <summary>The life's place among the policy's insureds, from 1.</summary>
    public required int Insured { get; init; }
}

/// <summary>A termination, reinstatement, change or death was sent in error, and counts on no date.</summary>
public sealed record PolicyEventReversed
{
    /// <inheritdoc cref="PolicyIssued.EventId"/>
    public required string EventId { get; init; }

    /// <inheritdoc cref="PolicyIssued.PolicyNumber"/>
    public required string PolicyNumber { get; init; }

    /// <summary>The <c>EventId</c> of this policy's termination, reinstatement, change or death.</summary>
    public required string Reverses { get; init; }
}
