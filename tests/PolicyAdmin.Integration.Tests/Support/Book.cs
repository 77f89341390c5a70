using Microsoft.Extensions.DependencyInjection;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Audit;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Application.Intake;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>The program's own container for one database, with short names for what tests ask of it most.</summary>
internal sealed class Book : IAsyncDisposable
{
    private readonly ServiceProvider _services;
    private readonly DatabaseSetup _setup;

    public Book(Settings settings, string connectionString)
    {
        _services = BookServices.For(new BookAddress(settings, connectionString));
        _setup = Get<DatabaseSetup>();
        Database = Get<Database>();
    }

    public Settings Settings => Get<Settings>();

    public DateOnly Today => Get<BookCalendar>().Today;

    /// <summary>Its address can still be read after the book is disposed.</summary>
    public Database Database { get; }

    public ApiKeys Keys => Get<ApiKeys>();

    public CatalogLookup Catalog => Get<CatalogLookup>();

    public EventIntake Intake => Get<EventIntake>();

    public RejectionLookup Rejections => Get<RejectionLookup>();

    public PolicyLookup Policies => Get<PolicyLookup>();

    public RunLookup Runs => Get<RunLookup>();

    public RunSteps RunSteps => Get<RunSteps>();

    public Proofs Proofs => Get<Proofs>();

    public T Get<T>()
        where T : notnull => _services.Get<T>();

    public Task MigrateAsync(CancellationToken cancellation) => _setup.MigrateAsync(cancellation);

    public async Task<List<TRow>> ReportAsync<TRow>(Report<TRow> report, Run run, Run? from = null)
        where TRow : class => await report.RowsAsync(Get<ReportQueries>().Of(run, from), default).ToListAsync();

    public ValueTask DisposeAsync() => _services.DisposeAsync();
}
