using Microsoft.EntityFrameworkCore.Migrations;

namespace PolicyAdmin.Migrations;

/// <summary>The parts of the first schema that the model cannot express.</summary>
internal static class Safeguards
{
    private const string Head = """
        INSERT INTO ledger.journal_head (id, position, hash, recorded_at, catalog_position, schema_version)
        VALUES (1, 0, decode(repeat('00', 32), 'hex'), clock_timestamp(), 0, 1);
        """;

    // Compressing the arrays would cost a run more time than it saves space, and ANALYZE would spend seconds on their elements after every run.
    private const string Storage = """
        DO $$
        DECLARE array_column record;
        BEGIN
            FOR array_column IN
                SELECT attrelid::regclass AS owner, attname AS name FROM pg_attribute
                WHERE attrelid IN ('ledger.run_blocks'::regclass, 'ledger.schedules'::regclass) AND atttypid = ANY('{int2[], int4[], int8[], float8[]}'::regtype[])
            LOOP
                EXECUTE format('ALTER TABLE %1$s ALTER %2$I SET STORAGE EXTERNAL, ALTER %2$I SET STATISTICS 0', array_column.owner, array_column.name);
            END LOOP;
        END $$;
        """;

    private const string AppendOnly = """
        CREATE FUNCTION ledger.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            RAISE EXCEPTION '% on %.% is refused: history is append-only', TG_OP, TG_TABLE_SCHEMA, TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
        END $$;

        DO $$
        DECLARE name text;
        BEGIN
            FOREACH name IN ARRAY ARRAY['journal', 'premiums', 'schedules', 'runs', 'run_chunks', 'run_blocks', 'run_notes', 'run_endings'] LOOP
                EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger.%I EXECUTE FUNCTION ledger.refuse_change()', name);
            END LOOP;
        END $$;

        CREATE TRIGGER one_row BEFORE INSERT OR DELETE OR TRUNCATE ON ledger.journal_head EXECUTE FUNCTION ledger.refuse_change();
        CREATE TRIGGER kept BEFORE DELETE OR TRUNCATE OR UPDATE OF id, input, actor, recorded_at ON ledger.rejections EXECUTE FUNCTION ledger.refuse_change();
        """;

    // A role belongs to the whole server, so another database may have made it, and this user may not be allowed to.
    private const string AuditorRole = """
        DO $$
        BEGIN
            BEGIN
                CREATE ROLE policyadmin_auditor NOLOGIN;
            EXCEPTION WHEN duplicate_object OR unique_violation OR insufficient_privilege THEN
                NULL;
            END;
            IF EXISTS (SELECT FROM pg_roles WHERE rolname = 'policyadmin_auditor') THEN
                GRANT USAGE ON SCHEMA audit TO policyadmin_auditor;
                GRANT SELECT ON ALL TABLES IN SCHEMA audit TO policyadmin_auditor;
            END IF;
        END $$;
        """;

    public static void AddTo(MigrationBuilder migration)
    {
        migration.Sql(Head);
        migration.Sql(Storage);
        migration.Sql(AppendOnly);
        migration.EnsureSchema("audit");
        foreach (var (name, query) in FirstViews.All)
            migration.Sql($"CREATE VIEW audit.{name} AS {query};");
        migration.Sql(AuditorRole);
    }
}
