using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>A cell that a message can point to.</summary>
internal sealed record Witness(Cell Cell, long Line)
{
    public override string ToString() => $"{Cell.Quoted} on line {Line}";
}

/// <summary>The cells of a column that show one thing: how many there are, and the first, which a message names.</summary>
internal sealed class Evidence
{
    public Witness? First { get; private set; }

    public long Count { get; private set; }

    public bool Any => Count > 0;

    public void Add(Cell cell, long line)
    {
        First ??= new Witness(cell, line);
        Count++;
    }

    public override string ToString() => $"{First}";
}
