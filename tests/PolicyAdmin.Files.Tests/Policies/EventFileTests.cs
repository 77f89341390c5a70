using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

public sealed class EventFileTests : FileTest
{
    private const string First = """{"type": "PolicyIssued", "policyNumber": "é", "productCode": "TERM", "insureds": [{"age": 40}], "sumAssured": "1000.50"}""";
    private const string Second = """{"Type": "PolicyCorrected", "productCode": "TERM", "sumAssured": 7}""";

    [Theory]
    [InlineData("a.jsonl", $"{First}\n{Second}\n", "utf-8")]
    [InlineData("a.jsonl", $"\r\n{First}\r\n\r\n# a note\r\n  {Second}", "utf-8+bom")]
    [InlineData("a.txt", $"{First}\n{Second}", "utf-16+bom")]
    [InlineData("a.json", $"{First}\n{Second}", "utf-16BE")]
    [InlineData("a.json", $"[\n  {First},\n  {Second}\n]\n", "utf-16+bom")]
    [InlineData("a.jsonl", $"[{First},{Second}]", "utf-8")]
    public async Task Events_are_passed_on_as_they_are(string name, string text, string encoding)
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write(Encode(text, encoding), name)));

        Assert.Equal([First, Second], imported.Json);
        Assert.Equal(1000.50m, imported.Report.Accepted.SumAssured["IDR"]);
    }

    [Fact]
    public async Task The_totals_know_other_spellings_of_a_field()
    {
        var file = Write("""{"Type": "PolicyIssued", "product_code": "TERM", "Sum-Assured": 7, "sum_assured_2": 9}""", "a.jsonl");

        Assert.Equal(7, (await Imported.FromAsync(new ImportOptions(file))).Report.Accepted.SumAssured["IDR"]);
    }

    [Fact]
    public async Task A_repeated_warning_comes_once_and_crowds_out_no_other()
    {
        var file = Write(string.Join('\n', Enumerable.Repeat(First, 1_200)), "a.jsonl");
        static string[] Warn(int index) => index == 1_199 ? ["the last"] : ["the rate is high", $"age: is {index}"];

        var imported = await Imported.FromAsync(new ImportOptions(file), warn: Warn);

        Assert.Equal(
            [
                "line 1: the rate is high (1,199 times, on lines 1, 2, 3, …)",
                .. Enumerable.Range(0, 5).Select(index => $"line {index + 1}: age: is {index}"),
                "1,194 more warnings like the one above, with other values, on lines 6, 7, 8, …",
                "line 1200: the last",
            ],
            imported.Report.Warnings);
    }

    [Fact]
    public async Task One_event_may_take_many_lines() =>
        Assert.Equal(["{\n\"type\": 1\n}"], (await Imported.FromAsync(new ImportOptions(Write("{\n\"type\": 1\n}\n", "a.json")))).Json);

    [Fact]
    public async Task A_malformed_line_costs_only_itself() =>
        Assert.Equal(["{\"type\":", First, "]"], (await Imported.FromAsync(new ImportOptions(Write("{\"type\": \n" + First + "\n]", "a.jsonl")))).Json);

    [Theory]
    [InlineData($"[\n{First},\n{Second}", "line 3: malformed JSON")]
    [InlineData($"[\n{First}\n{Second}]", "line 3: malformed JSON")]
    [InlineData("[]", "no events")]
    public void A_broken_array_is_refused_whole(string text, string cause) => AssertRefused(cause, () => Imported.Open(new ImportOptions(Write(text, "a.json"))));

    [Theory]
    [InlineData("", "\n", "")]
    [InlineData("[", ",\n", "]")]
    public async Task A_file_larger_than_the_buffer_keeps_its_lines_and_its_refusals_can_be_imported(string start, string between, string end)
    {
        const string Unknown = """{"productCode": "UNKNOWN"}""";
        var (events, refusals) = (Enumerable.Repeat(First, 20_000).Append(Unknown).ToList(), Path.Combine(Folder, "refused.jsonl"));

        var imported = await Imported.FromAsync(new ImportOptions(Write(start + string.Join(between, events) + end, "a.json")), refusals);

        Assert.Equal(events, imported.Json);
        Assert.Equal(["# line 20001: productCode: is not in the catalog", Unknown], await File.ReadAllLinesAsync(refusals));
        Assert.Equal([Unknown], (await Imported.FromAsync(new ImportOptions(refusals))).Json);
    }
}
