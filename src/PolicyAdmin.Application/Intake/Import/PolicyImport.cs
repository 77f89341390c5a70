namespace PolicyAdmin.Application.Intake.Import;

/// <param name="File">The file, and how to read it.</param>
/// <param name="IsDryRun">Whether it is only checked.</param>
/// <param name="RefusalsPath">Where to write what is refused. By default a new file in the working folder, and none in a dry run.</param>
public sealed record ImportRequest(ImportOptions File, bool IsDryRun, string? RefusalsPath);

public sealed record ImportAnswer(
    bool DryRun, string Format, IReadOnlyList<FieldSource> Mapping, IReadOnlyList<string> UnusedColumns,
    Tally Read, Tally Accepted, Tally Waiting, Tally Repeated, Tally Refused,
    string? RefusedFile, IReadOnlyList<Fault> Errors, IReadOnlyList<string> Warnings, ExitTally Exits);

[UseCase(Permission.SendEvents)]
public sealed class PolicyImport(IFileFormats files, ICatalogStore catalogs, EventIntake intake)
{
    /// <param name="request">What to import.</param>
    /// <param name="actor">Who the journal names.</param>
    /// <param name="onPlan">Is told how the file will be read, before anything is stored. It gives what is told the records done.</param>
    /// <param name="cancellation">Stops after the batch in hand.</param>
    public async Task<ImportAnswer> ImportAsync(
        ImportRequest request, string actor, Func<ImportPlan, Action<long>> onPlan, CancellationToken cancellation)
    {
        var catalog = await catalogs.CurrentAsync(cancellation);
        var products = catalog.Products.Values.ToDictionary(product => product.Code, FactsOf);
        using var file = files.OpenImport(request.File with { KeepsDoubts = true }, products, cancellation);
        await Importer.RefuseDoubtsUnlessStoredAsync(file, intake.CheckAsync, cancellation);
        var refusalsPath = RefusalsPathOf(request, file);
        var plan = file.Plan;
        var progress = onPlan(plan);

        await using var dryRun = request.IsDryRun ? await intake.BeginDryRunAsync(cancellation) : null;
        SubmitBatch submit = dryRun is null ? intake.SubmitAsync : dryRun.CheckAsync;
        var report = await new Importer(submit, actor) { RefusalsPath = refusalsPath, Progress = progress }.RunAsync(file, cancellation);
        return new ImportAnswer(
            request.IsDryRun, plan.Format, plan.Mapping, plan.UnusedColumns,
            report.Read, report.Accepted, report.Waiting, report.Repeated, report.Refused,
            report.Refused.Count > 0 ? refusalsPath : null, report.Errors, [.. plan.Warnings, .. report.Warnings], report.Exits);
    }

    private static ProductFacts FactsOf(Product product)
    {
        var kind = product.Benefit switch
        {
            Benefit.WholeLife => ProductKind.WholeLife,
            Benefit.Term => product.Cover is { Kind: CoverKind.Loan } ? ProductKind.Loan : ProductKind.Term,
            Benefit.Annuity => ProductKind.Annuity,
            Benefit.Endowment or Benefit.PureEndowment => ProductKind.Endowment,
        };
        return new ProductFacts(product.Currency, product.Decimals, kind, product.AgeBasis)
        {
            DeferredYears = product.Annuity?.DeferredYears ?? 0,
            EndsOnLastDeath = product.Status == StatusKind.LastSurvivor,
        };
    }

    private static string? RefusalsPathOf(ImportRequest request, ImportFile file) => request.RefusalsPath switch
    {
        null => request.IsDryRun ? null : UnusedName(request.File.Name, file.RefusalsExtension),
        var path when string.IsNullOrWhiteSpace(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) =>
            throw new InputRefusedException("--refused", $"found \"{Fault.Excerpt(path)}\"; expected a name in a folder that exists"),
        var path when Path.GetFullPath(path) == Path.GetFullPath(request.File.Path) =>
            throw new InputRefusedException("--refused", "names the file being imported; expected another name"),
        var path => path,
    };

    /// <summary>A name that no file has, since an earlier file of refusals may be half fixed.</summary>
    private static string UnusedName(string input, string extension)
    {
        var stem = Path.GetFileNameWithoutExtension(input).Split(".refused")[0];
        return Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? $"{stem}.refused{extension}" : $"{stem}.refused-{number}{extension}")
            .First(name => !Path.Exists(name));
    }
}
