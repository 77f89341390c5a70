using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>Where factors come from. A run takes the stored ones, so that different machines agree to the cent; a replay computes them again.</summary>
public interface IScheduleSource
{
    /// <summary>One schedule for each request, in order.</summary>
    Task<IReadOnlyList<CellSchedule>> GetAsync(IReadOnlyList<ScheduleRequest> requests, CancellationToken cancellation);
}

public readonly record struct ScheduleRequest(CatalogBasis Basis, Product Product, Cell Cell, MethodList Methods)
{
    public ScheduleKey Key => new(Basis, Cell, Methods);
}

public readonly record struct ScheduleKey(CatalogBasis Basis, Cell Cell, MethodList Methods);

/// <summary>A cell's factors by each method asked for, or the reason that it has none. Only a stored one has an id.</summary>
public sealed record CellSchedule(int Id, IReadOnlyList<MethodFactors> Methods, IReadOnlyList<string> Warnings, string? Refusal = null)
{
    /// <summary>The memory that a cache of schedules may take.</summary>
    public const long CacheBytes = 64L << 20;

    public long Bytes => 300 + Methods.Sum(factors => 150L + (factors.Years * (factors.TerminalPerPremium is null ? 16 : 32)));

    public static CellSchedule Compute(ScheduleRequest request)
    {
        try
        {
            var values = request.Basis.Basis.Value(request.Cell.Contract(request.Product));
            var warnings = new List<string>(values.Warnings);
            return new CellSchedule(0, [.. request.Methods.Items.Select(method => MethodFactors.Of(values, method, warnings))], [.. warnings.Distinct()]);
        }
        catch (ActuarialException refusal)
        {
            return new CellSchedule(0, [], [], $"basis {request.Basis.Code} cannot value it: {refusal.Message}");
        }
    }
}

/// <summary>Computes factors with this program's engine, and stores nothing.</summary>
public sealed class ComputedSchedules : IScheduleSource
{
    private readonly BoundedCache<ScheduleKey, CellSchedule> _cache = new(CellSchedule.CacheBytes / 2);

    public Task<IReadOnlyList<CellSchedule>> GetAsync(IReadOnlyList<ScheduleRequest> requests, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<CellSchedule>>([.. requests.Select(Get)]);

    public CellSchedule Get(ScheduleRequest request)
    {
        if (_cache.Find(request.Key) is { } cached)
            return cached;
        var schedule = CellSchedule.Compute(request);
        return _cache.Add(request.Key, schedule, schedule.Bytes);
    }
}
