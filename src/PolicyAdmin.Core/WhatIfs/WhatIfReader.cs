using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>Reads what a what-if is asked to change, and refuses what cannot apply to its run.</summary>
/// <param name="run">A completed run.</param>
/// <param name="catalog">Today's, so that a basis can be like one that was added after the run.</param>
public sealed class WhatIfReader(Run run, ProductCatalog catalog)
{
    private const int MostBases = 100;

    private readonly List<BasisInRun> _uses = UsesOf(run, catalog.AsOf(run.CutOff));
    private readonly ExpenseCurrencies _currencies = new(catalog);
    private readonly List<OtherBasis> _bases = [];
    private readonly List<string> _warnings = [];

    /// <summary>Reads one basis, or a catalog file that has only <c>bases</c>. Faults are recorded in the field's input.</summary>
    public void ReadBases(JsonField field, TableFileReader? files)
    {
        if (field.Object() is not { } fields)
            return;
        if (!fields.Has("bases"))
        {
            ReadBasis(fields, files);
            return;
        }

        foreach (var basis in (fields["bases"].Items(1, MostBases) ?? []).Select(item => item.Object()).OfType<JsonFields>())
            ReadBasis(basis, files);
        _ = fields["remarks"];
        if (fields["products"].IsPresent)
            _warnings.Add("only the bases of that catalog are used, and not its products");
        fields.RefuseUnknown();
    }

    /// <summary>Reads <c>shocks</c> and <c>standard</c>, after any bases. Faults are recorded in the fields' input.</summary>
    public WhatIfRequest ReadShocks(JsonFields fields)
    {
        var shocks = ShockReader.Read(fields["shocks"], _warnings);
        var isStandard = fields["standard"].Boolean() == true;
        if (isStandard && shocks is not null)
            fields.Refuse("standard", "standard cannot go with shocks; expected one of them");
        if (!isStandard && shocks is null && _bases.Count == 0 && fields.FaultCount == 0)
            fields.Self.Refuse("a what-if needs a shock, a basis or the standard set");

        var scenarios = isStandard ? WhatIfRequest.Standard : [shocks ?? new Shocks()];
        foreach (var scenario in scenarios)
            WarnOfIdle(scenario);
        return new WhatIfRequest(run.Id, scenarios, _bases, [.. _warnings.Distinct()]);
    }

    /// <summary>Each basis that can have valued a policy of the run. To be sure that one did, every policy would have to be read.</summary>
    private static List<BasisInRun> UsesOf(Run run, ProductCatalog catalog) =>
    [
        .. (from product in catalog.Products.Values
            from issued in product.Valuation.Select(entry => entry.IssuedFrom ?? DateOnly.MinValue).Distinct()
            let entry = product.ValuationOn(run.Date, issued)
            where entry is not null && issued <= run.Date
            from method in entry.Methods.Items
            where run.Totals.Any(total => total.Currency == product.Currency && total.Method == method.JsonName())
            select new BasisInRun(entry.BasisOf(method), method.IsEstimate(), product.Currency)).Distinct(),
    ];

    private static List<string> CodesOf(List<BasisInRun> uses) => [.. uses.Select(use => use.Basis).Distinct().Order(StringComparer.Ordinal)];

    private static string? ProjectionOf(CatalogBasis basis) => basis.Definition.TryGetProperty("projection", out var given) ? given.GetRawText() : null;

    private void ReadBasis(JsonFields fields, TableFileReader? files)
    {
        var doubts = new List<string>();
        var code = fields["code"].Text(CatalogChange.LongestCode)?.Trim();
        _ = (fields["hash"], fields["remarks"]);
        if (!LikeReader.Read(fields, FindBasis, doubts))
            return;

        var definition = BasisReader.Read(fields, files, part => _ = part["remarks"]);
        fields.RefuseUnknown();
        if (definition is null)
            return;

        var like = fields["like"].Written();
        var named = new[] { code, like }.FirstOrDefault(name => _uses.Exists(use => use.Basis == name));
        var replaced = _uses.FindAll(use => named is null || use.Basis == named);
        var basis = CatalogBasis.Of(code ?? "of the what-if", definition);
        var codes = CodesOf(replaced);
        if (like is not null && codes.Count > 1)
        {
            fields.Refuse("like", $"{run.Name()} does not use basis {like}; give this one the code of the basis to replace, one of {string.Join(", ", codes)}");
            return;
        }

        if (WhyNot(basis, replaced) is { } reason)
            fields.Self.Refuse(reason);
        _bases.Add(new OtherBasis(codes, basis));
        if (!replaced.Exists(use => use.IsForEstimates) && codes is [var only] && ProjectionOf(basis) != ProjectionOf(catalog.Bases[only]))
            doubts.Add($"its projection changes nothing, since it replaces {only}, which no estimate of {run.Name()} uses");
        _warnings.AddRange(doubts.Concat(BasisChecks.Warnings(definition)).Select(doubt => $"basis {basis.Code}: {doubt}"));
        _warnings.AddRange(replaced.Select(use => _currencies.DoubtAbout(basis, use.Currency)).OfType<string>());
    }

    /// <summary>One that came earlier in the what-if stands for the stored one with its code.</summary>
    private CatalogBasis? FindBasis(string code) => _bases.Find(other => other.Basis.Code == code)?.Basis ?? catalog.Bases.GetValueOrDefault(code);

    private string? WhyNot(CatalogBasis basis, List<BasisInRun> replaced)
    {
        var codes = CodesOf(replaced);
        var remedy = codes.Count > 1 ? $"; to replace only one of {string.Join(", ", codes)}, name it in like" : "";
        if (codes.Find(code => _bases.Exists(other => other.Replaces.Contains(code))) is { } twice)
            return $"two bases would replace {twice}; expected each to name another basis of {run.Name()} in like";
        if (!basis.HasFixedRate && replaced.DistinctBy(use => use.IsForEstimates).Count() > 1)
            return CurveUses.WhyNotBoth(basis.Code) + remedy;
        if (ExpenseCurrencies.HasPerPolicy(basis) && replaced.DistinctBy(use => use.Currency).Count() > 1)
            return $"basis {basis.Code} has perPolicy expenses, so it cannot serve products in several currencies{remedy}";
        return null;
    }

    /// <summary>A result that does not move could be taken for a book that has no such risk.</summary>
    private void WarnOfIdle(Shocks shocks)
    {
        var estimates = _uses.Where(use => use.IsForEstimates)
            .Select(use => _bases.Find(other => other.Replaces.Contains(use.Basis))?.Basis ?? catalog.Bases[use.Basis]).ToList();
        var usesExpenses = estimates.Count > 0 || run.Methods().Contains(ReserveMethod.GrossPremium);
        if (shocks.Lapses != 0 && !estimates.Exists(basis => basis.Basis.Projection.Lapses.Any(rate => rate > 0)))
            _warnings.Add($"the shock to lapses changes nothing, since {run.Name()} has no estimate on a basis with lapses");
        if (shocks.Expenses != 0 && !usesExpenses)
            _warnings.Add($"the shock to expenses changes nothing, since no method of {run.Name()} uses them");
    }

    private sealed record BasisInRun(string Basis, bool IsForEstimates, string Currency);
}
