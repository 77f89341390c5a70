namespace PolicyAdmin.Actuarial;

/// <summary>The chance that a contract's status lives through each month, given that every life not known to be dead is alive today.</summary>
internal sealed class LivingMonths
{
    /// <summary>(1 − q)^(1/12) by policy year: of each life where any of several keeps the status alive, and else of the status.</summary>
    private readonly double[][] _survival;

    private readonly AnnuityTerms? _twoAnnuitants;
    private readonly Plan _plan;

    public LivingMonths(Basis basis, Contract contract, int years)
    {
        var lives = contract.HasFailed ? [] : basis.LivesOf(contract).Where((_, index) => !contract.DeadLives.Contains(index)).ToArray();
        var isJoint = contract.Status.Kind == StatusKind.Joint && lives.Length > 0;
        _plan = contract.Plan;
        _survival = lives.Length == 0 ? [new double[years]] : isJoint ? [Monthly(new JointLives(lives))] : Array.ConvertAll(lives, Monthly);
        _twoAnnuitants = lives.Length == 2 ? contract.Plan.AnnuityTerms : null;
        YearsOfAnnuitants = _plan.AnnuityTerms is null ? null : lives.Min(life => life.Gap is null ? life.Years : (int?)null);

        // A life that is past its limit dies at once.
        double[] Monthly(Survivorship life)
        {
            var survival = new double[years];
            for (var year = 0; year < Math.Min(years, life.Years); year++)
                survival[year] = Math.Pow(life.P[year], 1.0 / 12);
            return survival;
        }
    }

    /// <summary>The years from issue to the first limit of a living annuitant; null where there is none.</summary>
    public int? YearsOfAnnuitants { get; }

    /// <summary>Whether the share that is paid depends on which of the lives will be alive.</summary>
    public bool HasVaryingShare => _twoAnnuitants is not null;

    public int Bytes => _survival.Length * _survival[0].Length * sizeof(double);

    /// <param name="policy">Where the months start.</param>
    /// <param name="survival">Gets the chance for the rest of month k₀ − 1, and then for each whole month.</param>
    /// <param name="shares">If <see cref="HasVaryingShare"/>, gets the mean share that the living are paid at the end of each of those.</param>
    public void Fill(in PolicyOnDate policy, Span<double> survival, Span<double> shares)
    {
        if (_survival is not [var ofStatus])
        {
            FillForSeveral(policy, survival, shares);
            return;
        }

        var first = policy.NextMonth - 1;
        for (var step = 1; step < survival.Length;)
        {
            var (year, monthsGone) = Math.DivRem(first + step, 12);
            var count = Math.Min(12 - monthsGone, survival.Length - step);
            survival.Slice(step, count).Fill(ofStatus[year]);
            step += count;
        }

        survival[0] = Math.Pow(ofStatus[first / 12], policy.RestOfMonth);
    }

    private void FillForSeveral(in PolicyOnDate policy, Span<double> survival, Span<double> shares)
    {
        Span<double> alive = stackalloc double[_survival.Length];
        alive.Fill(1);
        var anyBefore = 1.0;
        for (var step = 0; step < survival.Length; step++)
        {
            var month = policy.NextMonth - 1 + step;
            var any = 0.0;
            for (var life = 0; life < alive.Length; life++)
            {
                var chance = _survival[life][month / 12];
                alive[life] *= step == 0 ? Math.Pow(chance, policy.RestOfMonth) : chance;
                any += alive[life] - (any * alive[life]);
            }

            survival[step] = any > 0 ? Math.Min(1, any / anyBefore) : 0;
            anyBefore = any;
            if (_twoAnnuitants is { } annuity)
                shares[step] = _plan.IsCertainAt(month + 1) || any == 0 ? 1 : ShareOf(annuity, alive[0], alive[1]) / any;
        }
    }

    private static double ShareOf(AnnuityTerms annuity, double first, double second) =>
        (first * second) + (annuity.ShareOfSurvivor(0) * first * (1 - second)) + (annuity.ShareOfSurvivor(1) * second * (1 - first));
}
