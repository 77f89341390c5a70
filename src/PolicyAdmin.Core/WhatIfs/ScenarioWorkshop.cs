using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>What the scenarios of one chunk share. It keeps the tables of one cell only: those of every cell and shock would fill the memory.</summary>
internal sealed record ScenarioWorkshop(ProductCatalog Catalog, IReadOnlyList<OtherBasis> OtherBases, DateOnly Date)
{
    private readonly Dictionary<ScheduleKey, CellSchedule> _schedules = [];
    private readonly Dictionary<(Projection Projection, Shocks Shocks), Projection> _shocked = [];
    private CellProjections? _onOtherBases;

    /// <summary>Each chunk has its own copy of the other bases, so no later work could use these.</summary>
    public CellProjections OnOtherBases => _onOtherBases ??= new(capacity: 1 << 20);

    public Estimator Estimator { get; } = new(Date);

    /// <summary>About the bases, for the whole what-if.</summary>
    public HashSet<CatalogBasis> ShortCurves { get; } = [];

    public void StartCell()
    {
        _schedules.Clear();
        _shocked.Clear();
        _onOtherBases = null;
    }

    public CellSchedule ScheduleOf(ScheduleRequest request) =>
        _schedules.GetValueOrDefault(request.Key) ?? (_schedules[request.Key] = CellSchedule.Compute(request));

    public Projection Shocked(Projection projection, Shocks shocks) =>
        _shocked.GetValueOrDefault((projection, shocks)) ?? (_shocked[(projection, shocks)] = projection.Shocked(shocks));
}
