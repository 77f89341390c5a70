using System.Runtime.CompilerServices;

namespace PolicyAdmin.Actuarial;

/// <summary>Takes a projection's months in order. Each is a struct, so the loop is compiled for it and works out only what it uses.</summary>
internal interface IMonthRecorder
{
    void Add(in ProjectedMonth month);
}

internal readonly struct NoRecorder : IMonthRecorder
{
    public void Add(in ProjectedMonth month)
    {
    }
}

internal readonly struct ListRecorder(List<ProjectedMonth> months) : IMonthRecorder
{
    public void Add(in ProjectedMonth month) => months.Add(month);
}

/// <summary>Adds each flow to the month from the valuation date that it falls in. A policy month can lie across two of those.</summary>
internal ref struct FlowRecorder(Span<Flows> byMonth, int nextMonth, bool areClaimsInNextMonth, bool isEndInNextMonth) : IMonthRecorder
{
    private readonly Span<Flows> _byMonth = byMonth;
    private double _laterClaims;
    private double _laterSurrenders;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ProjectedMonth month)
    {
        var flows = month.Flows;
        var index = month.PolicyMonth - nextMonth;
        var claimsWait = areClaimsInNextMonth || index < 0;
        var surrendersWait = isEndInNextMonth || index < 0;
        if (index >= 0)
        {
            _byMonth[index] = _byMonth[index].Plus(flows with
            {
                DeathBenefits = _laterClaims + (claimsWait ? 0 : flows.DeathBenefits),
                Surrenders = _laterSurrenders + (surrendersWait ? 0 : flows.Surrenders),
            });
        }

        _laterClaims = claimsWait ? flows.DeathBenefits : 0;
        _laterSurrenders = surrendersWait ? flows.Surrenders : 0;
    }
}
