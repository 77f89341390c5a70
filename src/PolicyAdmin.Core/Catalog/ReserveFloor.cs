namespace PolicyAdmin.Core.Catalog;

/// <summary>The least that the reserve of each policy can be. Runs store the numbers.</summary>
public enum ReserveFloor
{
    Zero = 0,
    CashValue = 1,
    None = 2,
}

public static class ReserveFloors
{
    /// <summary>The reserve for a calculated one. The view <c>audit.reserves</c> does the same in SQL.</summary>
    public static long Apply(this ReserveFloor floor, long calculated, long cashValue) => floor switch
    {
        ReserveFloor.Zero => Math.Max(0, calculated),
        ReserveFloor.CashValue => Math.Max(cashValue, calculated),
        ReserveFloor.None => calculated,
    };
}
