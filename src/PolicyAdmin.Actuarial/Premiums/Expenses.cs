namespace PolicyAdmin.Actuarial;

/// <summary>The expenses that a gross premium must cover.</summary>
public sealed record Expenses
{
    /// <summary>Those of the first policy year; none by default.</summary>
    public YearlyExpenses Initial { get; init; }

    /// <summary>Those of each later year in force, whether or not it has a premium; none by default.</summary>
    public YearlyExpenses Renewal
    {
        get;
        init
        {
            Require.Share(value.OfPremium, "ofPremium");
            field = value;
        }
    }

    internal YearlyExpenses InYear(int year) => year == 0 ? Initial : Renewal;

    internal Expenses WithFixedTimes(double multiple)
    {
        return new Expenses { Initial = Scaled(Initial), Renewal = Scaled(Renewal) };

        YearlyExpenses Scaled(YearlyExpenses year) => new(year.PerPolicy * multiple, year.OfPremium, year.OfSumAssured * multiple);
    }
}

/// <summary>The expenses of one policy year.</summary>
public readonly record struct YearlyExpenses
{
    /// <summary>Expenses of three kinds, none of them negative. A first year can cost up to three times its premium.</summary>
    public YearlyExpenses(double perPolicy = 0, double ofPremium = 0, double ofSumAssured = 0)
    {
        PerPolicy = Require.Amount(perPolicy, nameof(perPolicy));
        OfPremium = Require.Multiple(ofPremium, nameof(ofPremium), most: 3);
        OfSumAssured = Require.Share(ofSumAssured, nameof(ofSumAssured));
    }

    /// <summary>An amount, due at the start of the year.</summary>
    public double PerPolicy { get; }

    /// <summary>A share of each premium, due with it.</summary>
    public double OfPremium { get; }

    /// <summary>A share of the sum assured, due at the start of the year.</summary>
    public double OfSumAssured { get; }
}
