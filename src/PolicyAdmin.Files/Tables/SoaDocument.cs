using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>A file of the Society of Actuaries' table database, as either of its formats gives it.</summary>
internal sealed record SoaDocument(string Format, string Name, string ContentType, IReadOnlyList<SoaPart> Parts);

/// <summary>One table within the file. Its declared ranges are left out, since they are often wrong.</summary>
internal sealed record SoaPart(string Description, string ScalingFactor, IReadOnlyList<string> Axes, IReadOnlyList<SoaCell> Cells);

/// <summary>A cell with its place on the first axis and, in a grid, on the second.</summary>
internal sealed record SoaCell(int First, int? Second, Cell Cell, long Line);
