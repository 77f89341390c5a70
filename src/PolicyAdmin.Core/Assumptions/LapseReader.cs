using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads yearly rates of lapse by policy year.</summary>
internal static class LapseReader
{
    public static double[]? Read(JsonField field, TableFileReader? files, List<string> warnings) =>
        field.Figures(200, rate => rate is >= 0 and <= 1, "a yearly rate from 0 to 1; 20% is 0.2");
}
