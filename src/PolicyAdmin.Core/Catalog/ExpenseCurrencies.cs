namespace PolicyAdmin.Core.Catalog;

/// <summary>A basis does not name the currency of its <c>perPolicy</c> expenses: it is that of the products which use it.</summary>
internal sealed class ExpenseCurrencies(ProductCatalog stored)
{
    private readonly Dictionary<string, string> _added = [];

    /// <summary>For each pair of amounts, the first basis in each currency. It is made only if needed, since it reads every basis.</summary>
    private Dictionary<(double Initial, double Renewal), Dictionary<string, string>>? _byAmounts;

    public static bool HasPerPolicy(CatalogBasis basis) => AmountsOf(basis) != (0, 0);

    /// <summary>Null while no product uses it.</summary>
    public string? Of(string code) => stored.CurrencyOfBasis(code) ?? _added.GetValueOrDefault(code);

    public void Add(CatalogBasis basis, string currency)
    {
        _added[basis.Code] = currency;
        BasesWithAmountsOf(basis).TryAdd(currency, basis.Code);
    }

    /// <summary>A copy of a basis, such as one made with <c>like</c>, takes the amounts into another currency unchanged.</summary>
    public string? DoubtAbout(CatalogBasis basis, string currency)
    {
        if (!HasPerPolicy(basis))
            return null;

        var others = BasesWithAmountsOf(basis);
        return others.Count == 0 || others.ContainsKey(currency)
            ? null
            : $"basis {basis.Code}: its perPolicy expenses count as {currency}, but basis {others.First().Value} has the same amounts in {others.First().Key}";
    }

    private static (double Initial, double Renewal) AmountsOf(CatalogBasis basis) =>
        (basis.Basis.Expenses.Initial.PerPolicy, basis.Basis.Expenses.Renewal.PerPolicy);

    private Dictionary<string, string> BasesWithAmountsOf(CatalogBasis basis)
    {
        if (_byAmounts is null)
        {
            _byAmounts = [];
            foreach (var other in stored.Bases.Values)
            {
                if (stored.CurrencyOfBasis(other.Code) is { } currency)
                    BasesWithAmountsOf(other).TryAdd(currency, other.Code);
            }
        }

        var amounts = AmountsOf(basis);
        return _byAmounts.GetValueOrDefault(amounts) ?? (_byAmounts[amounts] = []);
    }
}
