using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Quotes;

namespace PolicyAdmin.Core.Tests.Quotes;

/// <summary>Every case in tests/reference.</summary>
public sealed class ReferenceTests
{
    public static TheoryData<string, string> Cases() =>
        [.. from file in new[] { "published.json", "worked.json", "products.json" } from item in TestData.Reference(file) select (file, (string)item["name"]!)];

    public static TheoryData<int> Dates() => [.. Enumerable.Range(0, TestData.Reference("on-a-date.json").Count)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_quote_gives_the_reference_values(string file, string name)
    {
        var item = TestData.Reference(file).Single(item => (string?)item!["name"] == name)!;
        var answer = JsonNode.Parse(JsonOutput.Write(Quoting.Answer(Encoding.UTF8.GetBytes(item["quote"]!.ToJsonString()), files: null, isFile: false)))!;

        Assert.NotEmpty(item["expect"]!.AsArray());
        Assert.All(item["expect"]!.AsArray(), expected =>
        {
            var found = ((string)expected!["path"]!).Split('.').Aggregate(answer, (node, step) => (node is JsonArray ? node[(int)Number(step)] : node[step])!);
            Assert.Equal((double)expected["value"]!, Number(found.ToString()), (double)expected["within"]!);
        });
    }

    [Theory]
    [MemberData(nameof(Dates))]
    public void A_reserve_between_anniversaries_is_right_to_the_cent(int index)
    {
        var item = TestData.Reference("on-a-date.json")[index]!;
        var (quote, plan) = (item["quote"]!, item["quote"]!["plan"]!);
        var contract = new Plan(Enum.Parse<Benefit>((string)plan["benefit"]!, ignoreCase: true), (int)plan["termYears"]!, paymentsPerYear: (int)plan["paymentsPerYear"]!)
            .On(new Life((int)quote["lives"]![0]!["age"]!));
        var values = BasisDefinition.FromJson(quote["basis"]!.ToJsonString()).Basis.Value(contract);

        Assert.All(new[] { ReserveMethod.Prospective, ReserveMethod.Illinois }, method =>
        {
            var reserve = values.Reserves(method).On(Date("issueDate"), Date("date")) * Number((string)quote["sumAssured"]!);
            Assert.Equal((string?)item["reserves"]?[method.JsonName()], reserve?.ToString("F2", CultureInfo.InvariantCulture));
        });

        DateOnly Date(string name) => Core.Dates.Parse((string?)item[name])!.Value;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
