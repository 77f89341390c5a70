namespace PolicyAdmin.Actuarial;

/// <summary>The select part of a table: q₍ₓ₎₊ⱼ, with a row for each age at issue and a rate for each policy year.</summary>
public sealed class SelectTable
{
    private readonly double?[][] _rows;

    /// <summary>Rows from the age at issue <paramref name="firstAge"/> on. An empty row, or a null rate, is refused where it is needed.</summary>
    public SelectTable(int firstAge, IEnumerable<IEnumerable<double?>> q)
    {
        ArgumentNullException.ThrowIfNull(q);
        FirstAge = Require.Age(firstAge, nameof(firstAge));
        _rows = [.. q.Select(row => row.ToArray())];
        LifeTable.RequireAges(firstAge, _rows.Length);
        foreach (var (index, row) in _rows.Index())
        {
            foreach (var (year, rate) in row.Index())
            {
                if (rate is not (null or (>= 0 and <= 1)))
                    throw Require.Unmet($"q[{index}][{year}]", rate, LifeTable.ExpectedRate);
            }
        }
    }

    internal int FirstAge { get; }

    internal int LastAge => FirstAge + _rows.Length - 1;

    internal double?[] Row(int age) => age >= FirstAge && age <= LastAge ? _rows[age - FirstAge] : [];
}
