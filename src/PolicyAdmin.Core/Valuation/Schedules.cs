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

public readonly record struct ScheduleRequest
{
    public ScheduleRequest(CatalogBasis basis, Holding holding, MethodList methods)
    {
        Basis = basis;
        Product = holding.Product;
        Cell = holding.Cell.On(basis, holding.IssueDate);
        Methods = methods.WithSchedules;
    }

    public CatalogBasis Basis { get; }

    public Product Product { get; }

    public Cell Cell { get; }

    /// <summary>Without the estimates.</summary>
    public MethodList Methods { get; }

    public ScheduleKey Key => new(Basis, Cell, Methods);

    /// <exception cref="ActuarialException">The basis cannot value the cell.</exception>
    internal ContractValues Values() => Basis.Basis.Value(Cell.Contract(Product));
}

public readonly record struct ScheduleKey(CatalogBasis Basis, Cell Cell, MethodList Methods);

/// <summary>A cell's factors by each method asked for, or the reason that it has none. Only a stored one has an id.</summary>
public sealed record CellSchedule(int Id, IReadOnlyList<MethodFactors> Methods, IReadOnlyList<string> Warnings, string? Refusal = null)
{
    /// <summary>The memory that a cache of schedules may take.</summary>
    public const long CacheBytes = 64L << 20;

    /// <summary>For a policy that has only estimates.</summary>
    public static CellSchedule None { get; } = new(0, [], []);

    public long Bytes => 300 + Methods.Sum(factors => 150L + (factors.Years * (factors.TerminalPerPremium is null ? 16 : 32)));

    /// <summary>Why these factors give that policy no reserve at that time; null where they give one.</summary>
    internal string? WhyNotFor(Holding holding, PolicyTime time, ScheduleRequest request)
    {
        if (Refusal is not null)
            return Refusal;
        for (var slot = 0; slot < Methods.Count; slot++)
        {
            if (!Methods[slot].CanScale(holding))
                return $"its {Methods[slot].Method.JsonName()} reserves on basis {request.Basis.Code} are too large to store";
        }

        if (holding.Product.Annuity is null || holding.IsPayingAfterDeath || Methods.Count == 0)
            return null;

        // The factors of two lives run to the later of their limits.
        var isOutlived = time.CompletedYears >= Methods[0].Years
            || (holding.Cell.Lives > 1 && request.Basis.Basis.IsOutlived(request.Cell.Contract(request.Product), time.CompletedYears));
        return isOutlived ? $"an annuitant has outlived the last age of basis {request.Basis.Code}; report the death, or use a longer table" : null;
    }

    /// <summary>Puts the policy's reserves in the slots of <paramref name="methods"/> that are not for estimates, in minor units.</summary>
    internal void Fill(Holding holding, PolicyTime time, ScheduleRequest request, MethodList methods, Span<long> calculated)
    {
        for (int slot = 0, next = 0; next < Methods.Count; slot++)
        {
            if (methods.Items[slot] == Methods[next].Method)
                calculated[slot] = Money.Round(Methods[next++].On(time, holding, request.Basis.Basis.Expenses).Reserve);
        }
    }

    public static CellSchedule Compute(ScheduleRequest request)
    {
        if (request.Methods.Items.IsEmpty)
            return None;

        try
        {
            var values = request.Values();
            var warnings = new List<string>(values.Warnings);
            return new CellSchedule(0, [.. request.Methods.Items.Select(method => MethodFactors.Of(values, method, warnings))], [.. warnings.Distinct()]);
        }
        catch (ActuarialException refusal)
        {
            return new CellSchedule(0, [], [], request.Basis.Refusal(refusal));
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
