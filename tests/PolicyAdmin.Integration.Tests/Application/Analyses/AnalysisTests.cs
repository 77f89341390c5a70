using System.Net;
using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Application.Studies;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Analyses;

/// <summary>The steps and the jobs of an analysis, with a study as the example.</summary>
public sealed class AnalysisTests(Servers servers)
{
    private static readonly string Lapses = JsonOutput.Write(
        new StudyRequest(StudyKind.Lapses, Day("2020-01-01"), Day("2021-12-31"), [StudyGrouping.PolicyYear], AnniversaryRule.DayBefore));

    [Fact]
    public async Task The_answer_depends_on_the_cut_off_and_not_on_the_split_or_on_a_chunk_done_twice()
    {
        await using var book = await servers.NewBookAsync();
        var (store, steps) = (book.Get<IAnalysisStore>(), book.Get<AnalysisSteps>());
        await book.SendAsync([
            .. Enumerable.Range(0, 10).Select(number => Issue($"P{number}")),
            Issue("P3", date: "2021-01-01", revision: 1), End("P4", "lapse", "2020-05-01"), End("P9", "death", "2021-03-14")]);
        var whole = await store.StartAsync(AnalysisKind.Study, Lapses, null, "test", chunkSize: 1000, default);
        var split = await store.StartAsync(AnalysisKind.Study, Lapses, null, "test", chunkSize: 3, default);
        await book.SendAsync(Issue("P55"), End("P1", "lapse", "2020-05-01"));
        var journal = await book.LinesAsync("SELECT position FROM ledger.journal_head");

        var late = (await store.PlanAsync(split.Id, 1, default))!;
        await Task.WhenAll(steps.WorkAsync(split.Id, 1, default), steps.WorkAsync(split.Id, 1, default));
        await store.StoreAsync(late, "not the first part", default);
        Assert.Equal(new AnalysisProgress(Chunks: 4, ChunksDone: 1), (await store.FindAsync(split.Id, default))!.Progress);
        foreach (var (id, chunk) in new[] { (split.Id, 3), (whole.Id, 0), (split.Id, 0), (split.Id, 2), (split.Id, 2) })
            await steps.WorkAsync(id, chunk, default);
        await store.StoreAsync(late, "after the end", default);

        // In year 2, seven policies stay and one dies after a fifth of it.
        var studies = book.Get<StudyLookup>();
        var (one, other) = (await studies.GetAsync(whole.Id, default), await studies.GetAsync(split.Id, default));
        Assert.Equal([(1L, 10), (0L, 7.2)], one.Rows!.Select(row => (row.Actual, row.Exposure)));
        Assert.Equal(JsonOutput.Write(new { one.Total, one.Rows, one.Warnings }), JsonOutput.Write(new { other.Total, other.Rows, other.Warnings }));
        Assert.Empty(await book.LinesAsync("SELECT chunk FROM ledger.analysis_chunks"));
        Assert.Equal(journal, await book.LinesAsync("SELECT position FROM ledger.journal_head"));
    }

    [Fact]
    public async Task Another_worker_finishes_a_dead_workers_analysis_after_the_runs_that_wait()
    {
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office(database);
        var doomed = office.Launch();
        var client = await office.ClientAsync(doomed);
        await client.StoreAsync(Calls.Issues(0, 25));

        await using (await database.HoldAsync("LOCK ledger.analysis_chunks IN SHARE MODE"))
        {
            Assert.Equal(HttpStatusCode.Accepted, (await client.AskAsync("/v1/studies", Lapses)).Status);
            await database.UntilCountAsync(1, Queries.JobsInHand);
            await client.StartRunAsync();
            await doomed.SignalAsync("KILL");
        }

        // As if its lease had run out, and it had died before it stored its last job.
        await Sql.RowsAsync(database, """
            UPDATE hangfire.jobqueue SET fetchedat = fetchedat - interval '1 minute';
            DELETE FROM hangfire.jobqueue WHERE jobid = (SELECT max(jobid) FROM hangfire.jobqueue WHERE queue <> 'default')
            """);
        client = await office.ClientAsync(office.Launch());
        await database.UntilCountAsync(1, "ledger.analyses WHERE status = 'completed'");

        // Each policy has a whole year from 2020-02-29, and 307 days from 2021-02-28.
        var study = (await client.AskAsync("/v1/studies/1")).Body;
        Assert.Equal(25 * (1 + (307 / 365.0)), (double)study["total"]!["exposure"]!, 1e-9);
        var done = await Sql.RowsAsync(database, """
            SELECT invocationdata::text LIKE '%ValueChunk%' FROM hangfire.job WHERE statename = 'Succeeded' ORDER BY stateid LIMIT 4
            """);
        Assert.Equal([true, true, true, false], done.Select(row => (bool)row[0]));
    }
}
