using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Application.Studies;
using PolicyAdmin.Application.WhatIfs;
using PolicyAdmin.Files;
using PolicyAdmin.Migrations;
using PolicyAdmin.Persistence;
using PolicyAdmin.Persistence.Access;
using PolicyAdmin.Persistence.Analyses;
using PolicyAdmin.Persistence.Audit;
using PolicyAdmin.Persistence.Catalog;
using PolicyAdmin.Persistence.Intake;
using PolicyAdmin.Persistence.Policies;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Host.Wiring;

/// <summary>Joins the use cases to the adapters behind their ports.</summary>
internal static class BookServices
{
    private static readonly TimeSpan WatchdogPatience = TimeSpan.FromSeconds(10);

    /// <summary>A container for a command that runs no jobs.</summary>
    public static ServiceProvider For(BookAddress address) => new ServiceCollection().AddBook(address).BuildServiceProvider();

    public static T Get<T>(this IServiceProvider services)
        where T : notnull => services.GetRequiredService<T>();

    public static IServiceCollection AddBook(this IServiceCollection services, BookAddress address)
    {
        var settings = address.Settings;
        foreach (var useCase in UseCaseAttribute.Classes)
            services.AddSingleton(useCase);
        return services
            .AddSingleton(address)
            .AddSingleton(settings)
            .AddSingleton(new BookOptions(settings.ChunkSize, settings.IsIntakeStrict))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(settings.Schedule)
            .AddSingleton<BookCalendar>()
            .AddSingleton<EventIntake>()
            .AddSingleton<RunSteps>()
            .AddSingleton<IAnalysisWork, WhatIfWork>()
            .AddSingleton<AnalysisStarts>()
            .AddSingleton<AnalysisSteps>()
            .AddSingleton<IAnalysisWork, StudyWork>()
            .AddSingleton<ReportSources>()
            .AddSingleton<Sessions>()
            .AddSingleton<IFileFormats, FileFormats>()
            .AddPersistence(address);
    }

    private static IServiceCollection AddPersistence(this IServiceCollection services, BookAddress address) => services
        .AddSingleton(_ => new Database(address.ConnectionString, keepsOutbox: !address.IsPrivate || address.Settings.RabbitMq is not null))
        .AddSingleton(all => new Watchdog(all.Get<Database>(), WatchdogPatience))
        .AddSingleton<FindOutage>(Database.OutageOf)
        .AddSingleton<Schema>()
        .AddSingleton<DatabaseSetup>()
        .AddSingleton<Vitals>()
        .AddSingleton<IChain>(all => new ChainVerifier(all.Get<Database>(), AuditViews.Current))
        .AddAdapter<IKeyStore, KeyStore>()
        .AddAdapter<ICatalogStore, CatalogStore>()
        .AddAdapter<IEventStore, EventStore>()
        .AddAdapter<IRejectionStore, RejectionStore>()
        .AddAdapter<IWarningStore, WarningStore>()
        .AddAdapter<IOutbox, Outbox>()
        .AddAdapter<IPolicyStore, PolicyStore>()
        .AddAdapter<IAnalysisStore, AnalysisStore>()
        .AddAdapter<IRunReader, RunReader>()
        .AddAdapter<IRunWriter, RunWriter>()
        .AddAdapter<IReserveReader, ReserveReader>()
        .AddAdapter<IScheduleSource, StoredSchedules>();

    /// <summary>One object serves the use cases as the port, and other adapters as itself.</summary>
    private static IServiceCollection AddAdapter<TPort, TAdapter>(this IServiceCollection services)
        where TPort : class
        where TAdapter : class, TPort => services.AddSingleton<TAdapter>().AddSingleton<TPort>(all => all.Get<TAdapter>());
}
