using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>The policies of one currency, or of one product, by one method under one set of shocks.</summary>
/// <param name="Shock">Such as <c>mortality=0.1</c>.</param>
/// <param name="Currency">The currency.</param>
/// <param name="ProductCode">Null in a total of all products.</param>
/// <param name="Method">The method.</param>
/// <param name="Policies">Those that could be valued.</param>
/// <param name="Base">Their reserve in the run.</param>
/// <param name="Reserve">Their reserve in the what-if, after each policy's floor.</param>
/// <param name="Calculated">The same before the floors.</param>
public sealed record WhatIfTotal(
    string Shock, string Currency, string? ProductCode, ReserveMethod Method, long Policies, decimal Base, decimal Reserve, decimal Calculated)
{
    public decimal Change => Reserve - Base;
}

/// <summary>What one chunk of a what-if found, or all of them.</summary>
/// <param name="Products">In the order of the scenarios, and then of currency, product and method.</param>
/// <param name="Exceptions">The run's policies that some scenario could not value. They are in no total, and no base.</param>
/// <param name="FirstExceptions">The first few of those, with their reasons.</param>
/// <param name="Warnings">About the bases.</param>
public sealed record WhatIfResult(
    IReadOnlyList<WhatIfTotal> Products, long Exceptions, IReadOnlyList<string> FirstExceptions, IReadOnlyList<string> Warnings)
{
    internal const int ExceptionsNamed = 5;

    /// <param name="request">It gives the order of the scenarios.</param>
    /// <param name="parts">In the order of the chunks.</param>
    public static WhatIfResult Sum(WhatIfRequest request, IReadOnlyList<WhatIfResult> parts) => new(
        Merge(request, parts.SelectMany(part => part.Products)),
        parts.Sum(part => part.Exceptions),
        [.. parts.SelectMany(part => part.FirstExceptions).Take(ExceptionsNamed)],
        [.. parts.SelectMany(part => part.Warnings).Distinct().Order(StringComparer.Ordinal)]);

    public IReadOnlyList<WhatIfTotal> Totals(WhatIfRequest request) => Merge(request, Products.Select(total => total with { ProductCode = null }));

    public IEnumerable<string> AllWarnings() => Exceptions == 0 ? Warnings :
    [
        $"{Exceptions.Counted("policy", "policies")} of the run could not be valued, and so count in neither the base nor the reserve",
        .. FirstExceptions,
        .. Warnings,
    ];

    private static List<WhatIfTotal> Merge(WhatIfRequest request, IEnumerable<WhatIfTotal> totals)
    {
        var scenarios = request.Scenarios.Select(WhatIfRequest.NameOf).ToList();
        return
        [
            .. totals.GroupBy(total => (total.Shock, total.Currency, total.ProductCode, total.Method))
                .Select(same => same.First() with
                {
                    Policies = same.Sum(total => total.Policies),
                    Base = same.Sum(total => total.Base),
                    Reserve = same.Sum(total => total.Reserve),
                    Calculated = same.Sum(total => total.Calculated),
                })
                .OrderBy(total => scenarios.IndexOf(total.Shock))
                .ThenBy(total => total.Currency, StringComparer.Ordinal)
                .ThenBy(total => total.ProductCode, StringComparer.Ordinal)
                .ThenBy(total => total.Method.JsonName(), StringComparer.Ordinal),
        ];
    }
}
