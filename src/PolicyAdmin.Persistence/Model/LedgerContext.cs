using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Model;

/// <summary>The private tables. History is written only through <see cref="JournalTransaction"/>, never by saving changes here.</summary>
public sealed class LedgerContext(DbContextOptions<LedgerContext> options) : DbContext(options)
{
    internal DbSet<JournalEntry> Journal => Set<JournalEntry>();

    internal DbSet<RunEntity> Runs => Set<RunEntity>();

    internal DbSet<RunEnding> RunEndings => Set<RunEnding>();

    internal DbSet<RunNoteEntity> RunNotes => Set<RunNoteEntity>();

    internal DbSet<RejectionEntity> Rejections => Set<RejectionEntity>();

    internal DbSet<ApiKeyEntity> ApiKeys => Set<ApiKeyEntity>();

    public static DbContextOptions<LedgerContext> Options(NpgsqlDataSource source) => new DbContextOptionsBuilder<LedgerContext>()
        .UseNpgsql(source, npgsql => npgsql.MigrationsAssembly("PolicyAdmin.Migrations").MigrationsHistoryTable("migrations", "ledger"))
        .UseSnakeCaseNamingConvention()
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .Options;

    // Byte order, whatever the server's locale: chunks, blocks and the result hash all rest on it.
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) => configurationBuilder.Properties<string>().UseCollation("C");

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasDefaultSchema("ledger");
        MapJournal(modelBuilder);
        MapValuation(modelBuilder);

        modelBuilder.Entity<RejectionEntity>(table =>
        {
            table.ToTable("rejections").HasKey(row => row.Number);
            table.HasIndex(row => row.Id).IsUnique();
            table.HasIndex(row => row.EventId).HasFilter("closed_at IS NULL");
        });
        modelBuilder.Entity<EventWarningEntity>().ToTable("event_warnings").HasKey(row => new { row.Position, row.Ordinal });
        modelBuilder.Entity<OutboxRow>().ToTable("outbox");
        modelBuilder.Entity<RefusedMessageRow>(table =>
        {
            table.ToTable("refused_messages").HasKey(row => new { row.Type, row.Id });
            table.Property(row => row.Id).ValueGeneratedOnAdd();
            table.HasIndex(row => row.CreatedAt);
        });
        modelBuilder.Entity<ApiKeyEntity>().ToTable("api_keys").HasIndex(row => row.Name).IsUnique().HasFilter("revoked_at IS NULL");
        modelBuilder.Entity<AnalysisEntity>().ToTable("analyses").HasIndex(row => row.Status).HasFilter("status = 'running'");
        modelBuilder.Entity<AnalysisChunkEntity>().ToTable("analysis_chunks").HasKey(row => new { row.AnalysisId, row.Chunk });

        // Positions and ids of history are given under the journal's lock; a sequence would not follow commit order.
        foreach (var key in modelBuilder.Model.GetEntityTypes().Where(type => type.FindProperty("Position") is not null).SelectMany(type => type.GetKeys()).SelectMany(key => key.Properties))
            key.ValueGenerated = Microsoft.EntityFrameworkCore.Metadata.ValueGenerated.Never;
    }

    private static void MapJournal(ModelBuilder model)
    {
        model.Entity<JournalHead>().ToTable("journal_head");
        model.Entity<JournalEntry>(table =>
        {
            table.ToTable("journal").HasKey(row => row.Position);
            table.HasIndex(row => row.EventId).IsUnique();
            table.HasIndex(row => row.PolicyNumber, "by_policy").HasDatabaseName("ix_journal_policy_number");
            table.HasIndex(row => row.PolicyNumber, "after_issue").HasDatabaseName("ix_journal_after_issue").HasFilter(EntryTypes.EventsAfterIssue);
            table.HasIndex(row => row.Position).HasDatabaseName("ix_journal_catalog").HasFilter($"type = '{EntryTypes.CatalogExtended}'");
        });
        model.Entity<PremiumRecord>(table =>
        {
            table.ToTable("premiums").HasKey(row => row.Position);

            // A run reads this index alone, in order. The table's rows are in the order of arrival, and fetching each doubles a run's time.
            table.HasIndex(row => new { row.PolicyNumber, row.Revision }).IsUnique()
                .IncludeProperties(row => new
                {
                    row.Position,
                    row.SumAssured,
                    row.GrossAnnualPremium,
                    row.ChargedAnnualPremium,
                    row.IssueDate,
                    row.Currency,
                    row.Cell,
                    row.BasisCode,
                });
        });
    }

    private static void MapValuation(ModelBuilder model)
    {
        model.Entity<ScheduleEntity>(table =>
        {
            table.ToTable("schedules").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.Id, row.Method }).IsUnique();
            table.HasIndex(row => new { row.Cell, row.BasisCode, row.EngineVersion, row.Method }).IsUnique();
        });
        model.Entity<ScheduleRefundEntity>(table =>
        {
            table.ToTable("schedule_refunds").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.Id, row.Method }).IsUnique();
        });
        model.Entity<RunEntity>(table =>
        {
            table.ToTable("runs").HasKey(row => row.Position);
            table.HasIndex(row => row.Id).IsUnique();
            table.HasIndex(row => row.ValuationDate).IsUnique().HasFilter("trigger = 'scheduled'");
        });
        model.Entity<RunChunk>(table =>
        {
            table.ToTable("run_chunks").HasKey(row => row.Position);
            table.HasIndex(row => new { row.RunId, row.Chunk }).IsUnique();
        });
        model.Entity<RunBlock>(table =>
        {
            table.ToTable("run_blocks").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.RunId, row.LastPolicy, row.FirstPolicy }).IsUnique();
        });
        model.Entity<RunBlockDetail>(table =>
        {
            table.ToTable("run_block_details").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.RunId, row.LastPolicy }).IsUnique();
        });
        model.Entity<RunCashFlows>(table =>
        {
            table.ToTable("run_cash_flows").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.RunId, row.ProductCode }).IsUnique();
        });
        model.Entity<RunChunkFlows>().ToTable("run_chunk_flows").HasKey(row => new { row.RunId, row.Chunk, row.ProductCode });
        model.Entity<RunNoteEntity>(table =>
        {
            table.ToTable("run_notes").HasKey(row => new { row.Position, row.Ordinal });
            table.HasIndex(row => new { row.RunId, row.Kind, row.PolicyNumber, row.Ordinal });
        });
        model.Entity<RunEnding>(table =>
        {
            table.ToTable("run_endings").HasKey(row => row.Position);
            table.HasIndex(row => row.RunId).IsUnique();
        });
    }
}
