using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using static System.FormattableString;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>A basis that a what-if uses in place of those of the run that it <paramref name="Replaces"/>.</summary>
public sealed record OtherBasis(IReadOnlyList<string> Replaces, CatalogBasis Basis);

/// <summary>A run's policies and date, to be valued on other assumptions.</summary>
/// <param name="RunId">The run.</param>
/// <param name="Scenarios">Each is valued by itself, on the other bases where there are any.</param>
/// <param name="Bases">The other bases.</param>
/// <param name="Warnings">What looked odd as it was read.</param>
public sealed record WhatIfRequest(long RunId, IReadOnlyList<Shocks> Scenarios, IReadOnlyList<OtherBasis> Bases, IReadOnlyList<string> Warnings)
{
    /// <summary>Mortality, lapses and expenses 10% up and down, and interest one point up and down.</summary>
    public static IReadOnlyList<Shocks> Standard { get; } =
    [
        new(mortality: 0.1), new(mortality: -0.1),
        new(lapses: 0.1), new(lapses: -0.1),
        new(expenses: 0.1), new(expenses: -0.1),
        new(interest: 0.01), new(interest: -0.01),
    ];

    /// <summary>As a user would type it, such as "mortality=0.15 interest=-0.01"; "none" where only the basis differs.</summary>
    public static string NameOf(Shocks shocks)
    {
        (string Name, double Shock)[] all =
            [("mortality", shocks.Mortality), ("lapses", shocks.Lapses), ("expenses", shocks.Expenses), ("interest", shocks.Interest)];
        var given = all.Where(one => one.Shock != 0).Select(one => Invariant($"{one.Name}={one.Shock:0.###############}"));
        return string.Join(' ', given.DefaultIfEmpty("none"));
    }
}
