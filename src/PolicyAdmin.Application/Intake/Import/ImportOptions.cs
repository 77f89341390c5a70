namespace PolicyAdmin.Application.Intake.Import;

/// <summary>A file of policies or events, and what the user says of it.</summary>
public sealed record ImportOptions(string Path)
{
    public string? Sheet { get; init; }

    /// <summary>Each is <c>field=Column</c>, with a heading or a number from 1, or with nothing to leave the field out.</summary>
    public IReadOnlyList<string> Map { get; init; } = [];

    /// <summary>Each is <c>field=value</c>, for every row.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    public WrittenForms Forms { get; init; } = new();

    /// <summary>Opens a file even if the form of a column is in doubt, for <see cref="Importer.RefuseDoubtsUnlessStoredAsync"/>.</summary>
    public bool KeepsDoubts { get; init; }

    /// <summary>Tells whether a policy that is said to have matured can have.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The file's name, without the .gz of a packed one.</summary>
    public string Name => System.IO.Path.GetFileName(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path);
}

/// <summary>Where a field's values come from, and the form that they were found to have.</summary>
public sealed record FieldSource(string Field, string From, string? ReadAs);

/// <summary>How a file will be read, known before anything is stored.</summary>
public sealed record ImportPlan(
    string Format, long Records, IReadOnlyList<FieldSource> Mapping, IReadOnlyList<string> UnusedColumns, IReadOnlyList<string> Warnings);
