using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Quotes;

namespace PolicyAdmin.Core.Tests.Quotes;

public sealed class QuotingTests
{
    // Half die in the first year and the rest in the second. At 25%, A = 0.4 + 0.32 and ä = 1 + 0.4.
    private const string ByHand = """
        {"plan": {"benefit": "wholeLife"}, "sumAssured": 1400, "lives": [{"age": 98}],
         "basis": {"mortality": {"kind": "deMoivre", "omega": 100}, "interest": {"kind": "fixed", "rate": 0.25}}}
        """;

    [Fact]
    public void An_answer_has_money_as_text_and_net_level_reserves_by_default()
    {
        var answer = JsonNode.Parse(JsonOutput.Write(Answer(ByHand)))!.AsObject();

        Assert.Equal(["benefitValue", "annuityValue", "netSinglePremium", "netAnnualPremium", "grossAnnualPremium", "instalment", "reserves", "warnings"], answer.Select(member => member.Key));
        Assert.Equal(["1008.00", "720.00", "720.00", "720.00"], answer.Skip(2).Take(4).Select(member => (string?)member.Value));
        Assert.Equal("""["720.00","720.00"]""", answer["reserves"]!["prospective"]!["netPremiums"]!.ToJsonString());
        Assert.Equal("""["0.00","400.00","1400.00"]""", answer["reserves"]!["prospective"]!["terminal"]!.ToJsonString());
    }

    [Fact]
    public void The_gross_premium_reserve_uses_the_premium_charged()
    {
        var answer = (QuoteAnswer)Answer(With("""{"chargedAnnualPremium": "700", "reserveMethods": ["grossPremium"]}"""));

        Assert.Equal([28m, 420m, 1400m], answer.Reserves["grossPremium"].Terminal);
        Assert.Equal(-20m, answer.Margin);
        Assert.Equal("the charged premium of 700.00 is below the net premium of 720.00", Assert.Single(answer.Warnings));
    }

    [Theory]
    [InlineData("""{"lives": [{"age": 100}]}""", "lives[0].age")]
    [InlineData("""{"plan": {"benefit": "wholeLife", "status": "joint"}, "lives": [{"age": 50}, {"age": 101}]}""", "lives[1].age")]
    [InlineData("""{"lives": [{"age": 50}, {"age": 60}]}""", "plan.status")]
    [InlineData("""{"plan": {"benefit": "wholeLife", "status": "joint"}}""", "lives")]
    [InlineData("""{"plan": {"benefit": "term", "termYears": 3}}""", "plan.termYears")]
    [InlineData("""{"plan": {"benefit": "term"}}""", "plan.termYears")]
    [InlineData("""{"plan": {"benefit": "term", "termYears": 1, "premiumYears": 2}}""", "plan.premiumYears")]
    [InlineData("""{"reserveMethods": ["zillmer"]}""", "basis.zillmerRate")]
    [InlineData("""{"reserveMethods": ["illinois", "ohio"]}""", "reserveMethods[1]")]
    [InlineData("""{"sumAssured": 0}""", "sumAssured")]
    [InlineData("""{"sumAssured": "1.234"}""", "sumAssured")]
    [InlineData("""{"chargedAnnualPremium": ""}""", "chargedAnnualPremium")]
    [InlineData("""{"lives": [{"age": 0}], "basis": {"mortality": {"kind": "deMoivre", "omega": 100}, "interest": {"kind": "fixed", "rate": -0.5}}}""", "sumAssured")]
    [InlineData("""{"plan": {"benefit": "life", "mode": 1}, "lives": [{"age": -1}], "basis": {"interest": {"kind": "fixed", "rate": 5}, "expenses": {"initial": {"ofPremium": 4}}}, "x": 1}""",
        "plan.benefit plan.mode lives[0].age basis.mortality basis.interest.rate basis.expenses.initial.ofPremium x")]
    public void Every_fault_is_named_by_its_field(string changes, string fields) =>
        Assert.Equal(fields.Split(' '), Assert.Throws<InputRefusedException>(() => Answer(With(changes))).Faults.Select(fault => fault.Field));

    [Fact]
    public void In_an_array_a_refused_quote_costs_only_itself()
    {
        var bad = With("""{"sumAssured": "12,5"}""");
        var text = $"[{string.Join(",\n", Enumerable.Repeat(bad, 150))},\n{ByHand},\nnull]";
        object[] answers = [.. (IReadOnlyList<object>)Quoting.Answer(Encoding.Unicode.GetBytes(text), files: null, isFile: true)];

        Assert.Equal(152, answers.Length);
        Assert.All(answers[..150], (answer, index) => Assert.StartsWith($"line {index + 1}: sumAssured: found \"12,5\"", ((RefusedQuote)answer).Error, StringComparison.Ordinal));
        Assert.Equal(720m, ((QuoteAnswer)answers[150]).NetAnnualPremium);
        Assert.Equal("line 153: found null; expected an object", ((RefusedQuote)answers[151]).Error);
    }

    [Theory]
    [InlineData("""{"sumAssured": "500.000"}""", "sumAssured: \"500.000\" reads as 500, but it may mean 500,000; if it does, write 500000")]
    [InlineData("""{"lives": [{"age": 98, "mortalityPercent": 1.5}]}""", "lives[0]: a rating of 1.5 is less than half of standard mortality")]
    [InlineData(
        """{"basis": {"mortality": {"kind": "deMoivre", "omega": 100}, "interest": {"kind": "fixed", "rate": 0.05}, "expenses": {"initial": {"perPolicy": "300.000"}}}}""",
        "basis.expenses.initial.perPolicy: \"300.000\" reads as 300, but it may mean 300,000")]
    public void A_doubtful_value_is_a_warning(string changes, string warning) =>
        Assert.Contains(((QuoteAnswer)Answer(With(changes))).Warnings, text => text.StartsWith(warning, StringComparison.Ordinal));

    [Fact]
    public void A_charged_premium_of_null_is_none() => Assert.Null(((QuoteAnswer)Answer(With("""{"chargedAnnualPremium": null}"""))).ChargedAnnualPremium);

    [Fact]
    public void A_request_may_hold_only_so_many_quotes() => Assert.Equal(
        "found 1001 items; expected 0 to 1000", Assert.Throws<InputRefusedException>(() => Answer($"[{string.Join(',', Enumerable.Repeat("{}", 1001))}]")).Message);

    private static object Answer(string json) => Quoting.Answer(Encoding.UTF8.GetBytes(json), files: null, isFile: false);

    private static string With(string changes)
    {
        var quote = JsonNode.Parse(ByHand)!;
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
            quote[name] = value?.DeepClone();
        return quote.ToJsonString();
    }
}
