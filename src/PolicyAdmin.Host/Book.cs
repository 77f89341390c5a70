using Hangfire.PostgreSql;
using PolicyAdmin.Core;
using PolicyAdmin.Host.PrivateDatabase;
using PolicyAdmin.Migrations;
using PolicyAdmin.Persistence;
using PolicyAdmin.Persistence.Access;
using PolicyAdmin.Persistence.Audit;
using PolicyAdmin.Persistence.Intake;
using PolicyAdmin.Persistence.Policies;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Host;

/// <summary>An insurer's book: one database, and all that reads and writes it, wired together.</summary>
internal sealed class Book : IAsyncDisposable
{
    private readonly PrivateCluster? _cluster;

    public Book(Settings settings, string connectionString, PrivateCluster? cluster = null)
    {
        (Settings, _cluster) = (settings, cluster);
        Database = new Database(connectionString, keepsOutbox: cluster is null || settings.RabbitMq is not null);
        Watchdog = new Watchdog(Database, patience: TimeSpan.FromSeconds(10));
        var schedules = new StoredSchedules(Database);
        Schema = new Schema(Database);
        Keys = new ApiKeys(Database, Clock);
        Catalog = new CatalogStore(Database);
        Outbox = new Outbox(Database);
        Intake = new EventIntake(Database, Catalog, Outbox, () => Today) { IsStrict = settings.IsIntakeStrict };
        Warnings = new KeptWarnings(Database);
        Rejections = new Rejections(Database, Intake);
        Policies = new PolicyReader(Database);
        Runs = new RunReader(Database, settings.Schedule.DateAt);
        Reserves = new ReserveReader(Database, Catalog, schedules);
        RunSteps = new RunStore(Database, Catalog, schedules, Runs, Reserves, Outbox, settings.Schedule.DateAt);
        Reports = new Reports(Catalog, Policies, Runs, Reserves, schedules);
        Verifier = new ChainVerifier(Database, AuditViews.Current);
        Replayer = new Replayer(Catalog, Policies, Reserves);
    }

    /// <summary>Who the journal names for what a command does.</summary>
    public static string Actor => $"cli:{Environment.UserName}";

    public static TimeProvider Clock => TimeProvider.System;

    public Settings Settings { get; }

    /// <summary>Today in the valuation time zone.</summary>
    public DateOnly Today => Settings.Schedule.DateAt(Clock.GetUtcNow());

    public Database Database { get; }

    public Watchdog Watchdog { get; }

    public Schema Schema { get; }

    public ApiKeys Keys { get; }

    public CatalogStore Catalog { get; }

    public Outbox Outbox { get; }

    public EventIntake Intake { get; }

    public KeptWarnings Warnings { get; }

    public Rejections Rejections { get; }

    public PolicyReader Policies { get; }

    public RunReader Runs { get; }

    public ReserveReader Reserves { get; }

    public RunStore RunSteps { get; }

    public Reports Reports { get; }

    public ChainVerifier Verifier { get; }

    public Replayer Replayer { get; }

    /// <summary>Opens the book for a command. An empty or private database is migrated; an older one that others may be using is left to <c>migrate</c>.</summary>
    public static async Task<Book> OpenAsync(CancellationToken cancellation)
    {
        var book = await LocateAsync(Settings.Load(), cancellation);
        try
        {
            var state = await book.Schema.StateAsync(cancellation);
            if (state == SchemaState.Empty || (state == SchemaState.Older && book._cluster is not null))
                await book.MigrateAsync(cancellation);
            else if (state == SchemaState.Older)
                throw new StoreUnavailableException(Schema.Mismatch(isNewer: false));
            return book;
        }
        catch
        {
            await book.DisposeAsync();
            throw;
        }
    }

    /// <summary>Finds the database, starting the private cluster where the settings name no other. It need not be up or migrated.</summary>
    public static async Task<Book> LocateAsync(Settings settings, CancellationToken cancellation, string privateDatabase = "policyadmin")
    {
        if (settings.Postgres is { } connectionString)
            return new Book(settings, connectionString);

        var cluster = await PrivateCluster.OpenAsync(Path.Combine(settings.Home, "postgres"), cancellation);
        try
        {
            return new Book(settings, await cluster.ConnectionStringAsync(privateDatabase, cancellation), cluster);
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellation) => Schema.MigrateAsync(connection => PostgreSqlObjectsInstaller.Install(connection), cancellation);

    /// <summary>Nobody else looks after the private cluster.</summary>
    public Task ReviveAsync(CancellationToken cancellation) => _cluster?.ReviveAsync(cancellation) ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await Watchdog.DisposeAsync();
        await Database.DisposeAsync();
        if (_cluster is not null)
            await _cluster.DisposeAsync();
    }
}
