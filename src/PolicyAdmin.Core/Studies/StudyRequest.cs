using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Studies;

public enum StudyKind
{
    Deaths,

    /// <summary>Lapses that were not reinstated, and surrenders.</summary>
    Lapses,
}

public enum StudyGrouping
{
    PolicyYear,

    /// <summary>The attained age: the age at issue plus the completed policy years.</summary>
    Age,
    Sex,
    Product,
}

/// <summary>Where a lapse or a surrender falls when it is dated on an anniversary.</summary>
public enum AnniversaryRule
{
    /// <summary>At the end of the old year, as in a projection.</summary>
    DayBefore,
    NewYear,
}

/// <summary>What to study. The period includes both of its days.</summary>
public sealed record StudyRequest(StudyKind Kind, DateOnly From, DateOnly To, IReadOnlyList<StudyGrouping> By, AnniversaryRule OnAnniversary)
{
    /// <exception cref="InputRefusedException">It is not a valid request.</exception>
    public static StudyRequest Read(ReadOnlyMemory<byte> json)
    {
        using var input = new JsonInput(json);
        var fields = input.Root.Object();
        var kind = fields?.Required("kind").Choice<StudyKind>();
        var from = fields?.Required("from").Date();
        var to = fields?.Required("to").Date();
        var by = fields?["by"].Items()?.Select(item => item.Choice<StudyGrouping>()).OfType<StudyGrouping>().ToList();
        var onAnniversary = fields?["onAnniversary"].Choice<AnniversaryRule>();
        fields?.RefuseUnknown();
        input.ThrowIfRefused();
        var request = new StudyRequest(kind ?? default, from ?? default, to ?? default, by ?? [], onAnniversary ?? AnniversaryRule.DayBefore);
        return request.Checked("to");
    }

    /// <summary>The same with each grouping once.</summary>
    /// <param name="nameOfTo">What the user called <see cref="To"/>.</param>
    /// <exception cref="InputRefusedException">The period ends before it begins.</exception>
    public StudyRequest Checked(string nameOfTo) => To < From
        ? throw new InputRefusedException(nameOfTo, $"found {To.Iso()}, which is before the period's start; expected {From.Iso()} or later")
        : this with { By = [.. By.Distinct()] };

    public IEnumerable<string> WarningsOn(DateOnly today) => To > today
        ? [$"the period ends on {To.Iso()}, in the future; the days after {today.Iso()} count as exposure, "
            + "but their exits are not known yet, so the rates are too low"]
        : [];

    internal string Period() => $"from {From.Iso()} to {To.Iso()}";
}
