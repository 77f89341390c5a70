using System.Text;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application;

/// <summary>
/// A book on a new database, worked in this process. Its catalog has figures that can be done by hand: on FLAT nobody dies and money earns
/// nothing, so a ten-year SAVE policy costs a tenth of its sum assured a year, and in year t its reserve is t tenths.
/// </summary>
internal static class TestBook
{
    public static readonly string Catalog = $$$"""
        {"bases": [
          {"code": "FLAT", "mortality": {{{Immortal(100)}}}, "interest": {"kind": "fixed", "rate": 0}},
          {"code": "TEN", "mortality": {{{Immortal(100)}}}, "interest": {"kind": "fixed", "rate": 0.1}},
          {"code": "YOUNG", "mortality": {{{Immortal(50)}}}, "interest": {"kind": "fixed", "rate": 0}}],
         "products": [{{{Product("SAVE")}}}, {{{Product("DOLLAR", "USD")}}}, {{{Product("COVER", benefit: "term")}}}, {{{Product("LIFE", benefit: "wholeLife")}}}]}
        """;

    public static async Task<Book> NewBookAsync(this Servers servers, string? catalog = null)
    {
        var book = new Book(Settings.Load(), await servers.NewMigratedDatabaseAsync());
        await book.ApplyAsync(catalog ?? Catalog);
        return book;
    }

    public static string Product(string code, string currency = "IDR", string benefit = "endowment") => $$"""
        {"code": "{{code}}", "currency": "{{currency}}", "benefit": "{{benefit}}", "pricing": [{"from": "1900-01-01", "basis": "FLAT"}],
         "valuation": [{"from": "2000-01-01", "basis": "FLAT", "methods": ["prospective", "fullPreliminaryTerm"]}]}
        """;

    public static string Issue(string number, decimal sumAssured = 1000, string date = "2020-01-01", string product = "SAVE", int age = 30, int? term = 10, int revision = 0) =>
        JsonOutput.Write(new
        {
            type = revision == 0 ? "PolicyIssued" : "PolicyCorrected",
            eventId = $"{number}:{revision}",
            policyNumber = number,
            revision = revision == 0 ? default(int?) : revision,
            productCode = product,
            issueDate = date,
            sumAssured,
            termYears = term,
            insureds = new[] { new { age } },
        });

    public static string End(string number, string reason, string date) =>
        JsonOutput.Write(new { type = "PolicyTerminated", eventId = $"{number}:{reason}:{date}", policyNumber = number, effectiveDate = date, reason });

    public static string Reinstate(string number, string date) =>
        JsonOutput.Write(new { type = "PolicyReinstated", eventId = $"{number}:reinstated:{date}", policyNumber = number, effectiveDate = date });

    public static string Change(string number, string change, string date, decimal? sumAssured = null) => JsonOutput.Write(
        new { type = "PolicyChanged", eventId = $"{number}:{change}:{date}", policyNumber = number, effectiveDate = date, change, sumAssured });

    public static string Death(string number, string date, int insured = 1) =>
        JsonOutput.Write(new { type = "InsuredDied", eventId = $"{number}:died:{insured}", policyNumber = number, effectiveDate = date, insured });

    public static string Reverse(string number, string reverses) => JsonOutput.Write(new { type = "PolicyEventReversed", eventId = $"not {reverses}", policyNumber = number, reverses });

    public static DateOnly Day(string date) => Dates.Parse(date)!.Value;

    public static Task ApplyAsync(this Book book, string catalog) => book.Get<CatalogChanges>().ApplyAsync(Encoding.UTF8.GetBytes(catalog), null, "test", default);

    /// <summary>Adds an entry of the kind "pricing" or "valuation" to a product.</summary>
    public static Task AddEntryAsync(this Book book, string product, string kind, string from, string basis) => book.ApplyAsync($$"""
        {"products": [{"code": "{{product}}", "{{kind}}": [{"from": "{{from}}", "basis": "{{basis}}"{{(kind == "valuation" ? ", \"methods\": [\"prospective\"]" : "")}}}]}]}
        """);

    public static Task<IReadOnlyList<EventOutcome>> SendAsync(this Book book, params IEnumerable<string> events) =>
        book.Intake.SubmitAsync([.. events.Select(json => new IncomingEvent(Encoding.UTF8.GetBytes(json), "test"))], default);

    public static async Task<Run> StartRunAsync(this Book book, string date, int chunkSize = 1000) =>
        await book.Runs.GetAsync((await book.Get<IRunWriter>().StartAsync(Day(date), RunTrigger.Requested, "test", chunkSize, default))!.Value, default);

    /// <summary>Takes a run's steps as Hangfire's jobs would.</summary>
    public static async Task<Run> FinishAsync(this Book book, Run run)
    {
        for (var chunk = 0; chunk < run.Chunks; chunk++)
            await book.RunSteps.ValueChunkAsync(run.Id, chunk, default);
        await book.RunSteps.CompleteIfWholeAsync(run.Id, default);
        return await book.Runs.CompletedAsync(run.Id, default);
    }

    public static async Task<Run> RunAsync(this Book book, string date, int chunkSize = 1000) => await book.FinishAsync(await book.StartRunAsync(date, chunkSize));

    /// <summary>A query's rows as text, with spaces between the columns.</summary>
    public static async Task<List<string>> LinesAsync(this Book book, string query)
    {
        await using var connection = await book.Database.OpenAsync(default);
        await using var command = new Npgsql.NpgsqlCommand(query, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var lines = new List<string>();
        while (await reader.ReadAsync())
            lines.Add(string.Join(' ', Enumerable.Range(0, reader.FieldCount).Select(column => reader[column] is DateOnly date ? date.Iso() : reader[column])));
        return lines;
    }

    /// <summary>Runs SQL past the triggers that guard history, as only a superuser can.</summary>
    public static Task TamperAsync(this Book book, string sql) => book.LinesAsync($"BEGIN; SET LOCAL session_replication_role = replica; {sql}; COMMIT");

    private static string Immortal(int lastAge) => $$"""{"kind": "table", "firstAge": 0, "q": [{{string.Concat(Enumerable.Repeat("0, ", lastAge - 1))}}1]}""";
}
