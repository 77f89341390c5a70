using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads the shocks of a basis's margins, or of a what-if.</summary>
internal static class ShockReader
{
    private const double LargestUsualShift = 0.05;

    /// <summary>Null where they are absent, or faults were recorded.</summary>
    public static Shocks? Read(JsonField field, List<string> warnings)
    {
        if (field.Object() is not { } fields)
            return null;

        var faults = fields.FaultCount;
        var mortality = Relative("mortality");
        var lapses = Relative("lapses");
        var expenses = Relative("expenses");
        var interest = fields["interest"].Figure() ?? 0;
        fields.RefuseUnknown();
        if (Math.Abs(interest) > LargestUsualShift)
            warnings.Add(Invariant($"a shock to interest of {interest} moves each rate by {interest * 100:0.##} points; one point is 0.01"));
        return fields.FaultCount == faults ? fields.Checked(() => new Shocks(mortality, lapses, expenses, interest)) : null;

        double Relative(string name)
        {
            var shock = fields[name].Figure() ?? 0;
            if (Math.Abs(shock) >= 1)
                warnings.Add(Invariant($"a shock to {name} of {shock} multiplies it by {1 + shock}; {shock}% would be {shock / 100:0.########}"));
            return shock;
        }
    }
}
