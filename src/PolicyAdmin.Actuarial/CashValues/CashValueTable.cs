namespace PolicyAdmin.Actuarial;

internal sealed record CashValueTable : CashValueRule
{
    private const string Field = "cashValue";

    private readonly CashValueRow[] _rows;

    public CashValueTable(IEnumerable<CashValueRow> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        _rows = [.. rows];
        if (_rows.Length == 0)
            throw new ActuarialException(nameof(rows), "rows is empty; expected at least one");
    }

    internal override Func<Surrender, double> FormulaFor(ContractValues values)
    {
        var plan = values.Plan;
        var perThousand = RowFor(values.Contract).PerThousand;
        var needed = plan.Benefit == Benefit.Annuity ? plan.DeferredYears : values.Years;
        if (perThousand.Count < needed)
        {
            var source = plan.Benefit == Benefit.Annuity ? "the deferredYears" : plan.TermYears is null ? "the years to the limit of life" : "the termYears";
            throw new ActuarialException(Field, $"the cashValue row has {Plural.Of(perThousand.Count, "value")} in perThousand; expected {needed}, {source}");
        }

        return policy =>
        {
            var (t, s) = (policy.Time.CompletedYears, policy.Time.Fraction);
            var opening = t == 0 ? 0 : Math.Max(0, (perThousand[t - 1] / 1000) - plan.PaymentAt(12 * t));
            return policy.SumAssured * (((1 - s) * opening) + (s * perThousand[t] / 1000));
        };
    }

    private CashValueRow RowFor(Contract contract)
    {
        var (plan, lives) = (contract.Plan, contract.Status.Lives);
        foreach (var row in _rows)
        {
            if (!Fits(row.TermYears, plan.TermYears) || !Fits(row.PremiumYears, plan.PremiumYears))
                continue;
            if (lives.Count > 1 && (row.Age is not null || row.Sex is not null))
                throw new ActuarialException(Field, $"a cashValue row names an age or sex, which is not defined for a status of {lives.Count} lives");
            if (Fits(row.Age, lives[0].Age) && Fits(row.Sex, lives[0].Sex))
                return row;
        }

        var sex = lives[0].Sex is { } given ? JsonNames.Of(given) : "not given";
        throw new ActuarialException(
            Field,
            $"the cashValue table has no row for age {lives[0].Age}, sex {sex}, termYears {Years(plan.TermYears)} and premiumYears {Years(plan.PremiumYears)}");

        static bool Fits<T>(T? wanted, T? value)
            where T : struct => wanted is null || wanted.Equals(value);

        static string Years(int? years) => years is null ? "for life" : $"{years}";
    }
}
