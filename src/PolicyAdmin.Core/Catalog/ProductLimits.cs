using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Catalog;

public sealed record Bounds<T>(T? Min, T? Max)
    where T : struct, IComparable<T>
{
    /// <summary>What was expected of a value that is outside them; else null. A value of null has no end.</summary>
    internal string? Missed(T? value) =>
        Max is { } max && (value is null || value.Value.CompareTo(max) > 0) ? FormattableString.Invariant($"at most {max}")
        : Min is { } min && value?.CompareTo(min) < 0 ? FormattableString.Invariant($"at least {min}")
        : null;
}

/// <summary>The insurer's own rules for what it issues. They also catch an amount that has lost three zeros.</summary>
public sealed record ProductLimits(
    Bounds<decimal>? SumAssured, Bounds<int>? Age, Bounds<int>? TermYears, Bounds<int>? TermMonths, Bounds<int>? AgeAtEnd)
{
    private const int MostYears = EventReader.MostYears;

    private static readonly string[] OfTheEnd = ["termYears", "termMonths", "ageAtEnd"];
    private static readonly ProductLimits None = new(null, null, null, null, null);

    /// <summary>Null where there are none.</summary>
    internal static ProductLimits? Read(JsonField field, Benefit? benefit, List<string> warnings)
    {
        if (field.Object() is not { } fields)
            return null;

        var limits = new ProductLimits(
            ReadBounds(fields["sumAssured"], bound => Amount(bound, warnings)),
            ReadBounds(fields["age"], bound => bound.Integer(0, MostYears)),
            ReadBounds(fields["termYears"], bound => bound.Integer(0, MostYears)),
            ReadBounds(fields["termMonths"], bound => bound.Integer(0, 12 * MostYears)),
            ReadBounds(fields["ageAtEnd"], bound => bound.Integer(0, 2 * MostYears)));
        fields.RefuseUnknown();
        foreach (var name in OfTheEnd.Where(name => benefit == Benefit.WholeLife && fields[name].IsPresent))
            fields.Refuse(name, $"a limit on {name} cannot go with the benefit wholeLife, which has no end");
        return limits == None ? null : limits;
    }

    /// <summary>Both limits of the term hold, whichever way the policy states it. A part of a year counts as a whole one.</summary>
    internal IEnumerable<Fault> FaultsOf(PolicyTerms terms, Product product)
    {
        var months = terms.Months;
        var years = (months + 11) / 12;
        var term = terms.TermMonths is null ? "termYears" : "termMonths";
        if (SumAssured?.Missed(terms.SumAssured) is { } sum)
            yield return Outside("sumAssured", $"found {Money.Format(terms.SumAssured)}", sum, "sumAssured");
        if (TermYears?.Missed(years) is { } inYears)
            yield return Outside(term, $"the term is {years?.Counted("year") ?? "for life"}", inYears, "termYears");
        if (TermMonths?.Missed(months) is { } inMonths)
            yield return Outside(term, $"the term is {months?.Counted("month") ?? "for life"}", inMonths, "termMonths");

        foreach (var (index, life) in terms.Insureds.Index())
        {
            var age = Cell.AgeAtIssue(life, terms, product);
            var field = $"insureds[{index}].{(life.BirthDate is null ? "age" : "birthDate")}";
            if (Age?.Missed(age) is { } atIssue)
                yield return Outside(field, $"the age at issue is {age}", atIssue, "age");
            if (AgeAtEnd?.Missed(age + years) is { } atEnd)
                yield return Outside(term, years is null ? "the term is for life" : $"insureds[{index}] is {age + years} at the end", atEnd, "ageAtEnd");
        }

        Fault Outside(string field, string found, string expected, string limit) =>
            new(field, $"{found}; expected {expected}, the limit on {limit} of product {product.Code}");
    }

    private static decimal? Amount(JsonField field, List<string> warnings)
    {
        warnings.AddRange(DottedAmount.Warnings(field));
        return field.IsPresent && field.Money() is { } amount ? Money.Normalize(amount) : null;
    }

    private static Bounds<T>? ReadBounds<T>(JsonField field, Func<JsonField, T?> read)
        where T : struct, IComparable<T>
    {
        if (field.Object() is not { } fields)
            return null;

        var bounds = new Bounds<T>(read(fields["min"]), read(fields["max"]));
        fields.RefuseUnknown();
        if (bounds is { Min: { } min, Max: { } max } && min.CompareTo(max) > 0)
            fields["min"].Expected("no more than max");
        return bounds is { Min: null, Max: null } ? null : bounds;
    }
}
