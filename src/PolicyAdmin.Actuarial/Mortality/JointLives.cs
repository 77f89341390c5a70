namespace PolicyAdmin.Actuarial;

/// <summary>A status that fails at the first death: S = ∏ Sᵢ.</summary>
internal sealed class JointLives : SeveralLives
{
    public JointLives(Survivorship[] lives)
        : base(lives, lives.Min(life => life.Years))
    {
        Gap = Array.Exists(lives, life => life.Gap is null && life.Years == Years) ? null : FirstGap();
        Array.Fill(P, 1);
        foreach (var life in lives)
        {
            for (var year = 0; year < Years; year++)
                (P[year], Q[year]) = (P[year] * life.P[year], Q[year] + (P[year] * life.Q[year]));
        }
    }

    public override double DeathsWithin(int year, double s)
    {
        var deaths = 0.0;
        foreach (var life in Lives)
            deaths += (1 - deaths) * life.DeathsWithin(year, s);
        return deaths;
    }
}
