using System.Globalization;

namespace PolicyAdmin.Core.Policies;

/// <summary>The named parts of a cell's key, which follow its lives. Each is left out at its default, so an old key keeps its meaning.</summary>
public readonly record struct CellParts
{
    public int? TermMonths { get; init; }

    public double? LoanRate { get; init; }

    public int? DeferredYears { get; init; }

    public int? GuaranteedYears { get; init; }

    /// <summary>Only on a basis whose mortality improves.</summary>
    public int? IssueYear { get; init; }

    public bool IsPaidUp { get; init; }

    /// <summary>Those who have died, or all once only certain payments are left.</summary>
    public DeadLives Dead { get; init; }

    /// <summary>Null for a part that this version does not know, and for any text that <see cref="Text"/> would not write.</summary>
    internal static CellParts? Parse(string text)
    {
        var parts = default(CellParts);
        foreach (var part in text.Split('\t', StringSplitOptions.RemoveEmptyEntries))
        {
            if (part.Split('=') is not [var name, var value] || !double.TryParse(value, CultureInfo.InvariantCulture, out var number))
                return null;
            parts = name switch
            {
                "termMonths" => parts with { TermMonths = (int)number },
                "loanRate" => parts with { LoanRate = number },
                "deferredYears" => parts with { DeferredYears = (int)number },
                "guaranteedYears" => parts with { GuaranteedYears = (int)number },
                "issueYear" => parts with { IssueYear = (int)number },
                "paidUp" => parts with { IsPaidUp = true },
                "dead" => parts with { Dead = new DeadLives((int)number) },
                _ => parts,
            };
        }

        return parts.Text() == text ? parts : null;
    }

    internal string Text() => this == default ? "" : string.Concat(
        Part("termMonths", TermMonths),
        Part("loanRate", LoanRate),
        Part("deferredYears", DeferredYears),
        Part("guaranteedYears", GuaranteedYears),
        Part("issueYear", IssueYear),
        Part("paidUp", IsPaidUp ? 1 : null),
        Part("dead", Dead.Any ? Dead.Bits : null));

    private static string Part(string name, double? value) => value is null ? "" : string.Create(CultureInfo.InvariantCulture, $"\t{name}={value}");
}
