using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Assumptions;

public sealed class BasisReaderTests
{
    private const string Fixed = """{"kind":"fixed","rate":0.05}""";
    private const string Sult = """{"kind":"table","name":"SULT"}""";
    private const string NoExpenses = """{"initial":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"0","ofPremium":0,"ofSumAssured":0}}""";

    // Stored bases are hashed, so these texts must never change.
    [Theory]
    [InlineData("""[{"NAME":"sult","Kind":"TABLE"}]""", Sult)]
    [InlineData("""{"kind":"table","name":"SSSM","ultimate":true}""", Sult)]
    [InlineData("""{"kind":"deMoivre","omega":100.0,"riskClass":"Smoker","sex":"MALE"}""", """{"sex":"male","riskClass":"smoker","kind":"deMoivre","omega":100}""")]
    [InlineData("""{"kind":"gompertz","c":1.10,"b":0.00003,"select":{"years":2,"factor":0.9},"ultimate":true}""", """{"kind":"gompertz","b":3E-05,"c":1.1,"omega":130}""")]
    [InlineData("""{"select":{"factor":0.9,"years":2},"kind":"makeham","a":-0.0,"b":1e-5,"c":1.1000000000000003}""", """{"kind":"makeham","a":0,"b":1E-05,"c":1.1000000000000003,"omega":130,"select":{"years":2,"factor":0.9}}""")]
    [InlineData("""{"kind":"weibull","scale":80,"shape":7,"omega":120}""", """{"kind":"weibull","shape":7,"scale":80,"omega":120}""")]
    [InlineData("""{"kind":"table","q":[0.5,1.0],"firstAge":9,"select":{"q":[null,[0.1,null]],"firstAge":8}}""", """{"kind":"table","firstAge":9,"q":[0.5,1],"select":{"firstAge":8,"q":[[],[0.1,null]]},"fractional":"uniform"}""")]
    public void Mortality_is_stored_in_one_form(string given, string stored) =>
        AssertStored($$"""{"interest":{{Fixed}},"mortality":{{given}}}""", $$"""{"mortality":{{stored}},"interest":{{Fixed}},"expenses":{{NoExpenses}}}""");

    [Theory]
    [InlineData("""{"kind":"curve","spotRates":[0.030,4e-2]}""", """{"kind":"curve","spotRates":[0.03,0.04]}""")]
    [InlineData("""{"kind":"CIR","sigma":0,"theta":0.05,"kappa":0.2,"r0":0.03}""", """{"kind":"cir","r0":0.03,"kappa":0.2,"theta":0.05,"sigma":0,"discount":"bond"}""")]
    public void Interest_is_stored_in_one_form(string given, string stored) =>
        AssertStored($$"""{"mortality":{{Sult}},"interest":{{given}}}""", $$"""{"mortality":{{Sult}},"interest":{{stored}},"expenses":{{NoExpenses}}}""");

    [Fact]
    public void Expenses_are_stored_in_one_form() => AssertStored(
        $$$"""{"zillmerRate":0.035,"mortality":{{{Sult}}},"interest":{{{Fixed}}},"expenses":{"renewal":{"perPolicy":30.50,"ofPremium":0.04},"initial":{"perPolicy":"300.00"} } }""",
        $$$"""{"mortality":{{{Sult}}},"interest":{{{Fixed}}},"expenses":{"initial":{"perPolicy":"300","ofPremium":0,"ofSumAssured":0},"renewal":{"perPolicy":"30.5","ofPremium":0.04,"ofSumAssured":0}},"zillmerRate":0.035}""");

    [Theory]
    [InlineData("initial", 0.99, null)]
    [InlineData("initial", 1, "expenses.initial.ofPremium of 1 means 100% of the first year's premium; 1% would be 0.01")]
    [InlineData("initial", 3, "expenses.initial.ofPremium of 3 means 300% of the first year's premium; 3% would be 0.03")]
    [InlineData("renewal", 0.99, null)]
    public void The_first_year_may_cost_more_than_its_premium_with_a_warning(string year, double share, string? warning) =>
        Assert.Equal(warning, WithShareOfPremium(year, share).Warnings.SingleOrDefault());

    [Theory]
    [InlineData("initial", 3.01)]
    [InlineData("renewal", 1)]
    public void A_higher_share_of_the_premium_is_refused(string year, double share) => Assert.Equal(
        $"expenses.{year}.ofPremium", Assert.Single(Assert.Throws<InputRefusedException>(() => WithShareOfPremium(year, share)).Faults).Field);

    [Fact]
    public void A_table_file_is_stored_as_its_rates()
    {
        var asked = new List<TableFile>();
        var (definition, _) = Read("""{"kind":"table","file":"t.xlsx","column":2,"sheet":"Male","selectBy":"attainedAge"}""", file =>
        {
            asked.Add(file);
            return new TableRates(60, [0.25, 1], null, ["odd"]);
        });

        Assert.Equal([new TableFile("t.xlsx", "2", "Male", SelectBy.AttainedAge)], asked);
        Assert.Equal(["t.xlsx: odd"], definition!.Warnings);
        Assert.Equal(Read("""{"kind":"table","firstAge":60,"q":[0.25,1]}""").Definition!.Json, definition.Json);
        Assert.Equal(0.25 / 1.05, definition.Basis.Value(Plan.Term(1).On(new Life(60))).BenefitValue, 1e-15);
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_a_fault_of_the_field_that_names_it() => Assert.Equal(
        ["mortality.file: t.csv: line 7: q: found x"],
        Read("""{"kind":"table","file":"t.csv"}""", _ => throw new InputRefusedException("q", "found x", line: 7)).Faults);

    [Fact]
    public void A_rule_that_can_never_apply_is_warned_of() => Assert.StartsWith(
        "mortality[1] never applies", Assert.Single(Read($$"""[{{Sult}},{"sex":"female","kind":"deMoivre","omega":103}]""").Definition!.Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"kind":"table","file":"t.csv"}""", "mortality.file: a file can be named only on the command line")]
    [InlineData("""{"kind":"table","name":"CSO"}""", "mortality.name: found \"CSO\"; expected a built-in table")]
    [InlineData("""{"kind":"table"}""", "mortality: a table needs a name")]
    [InlineData("""{"kind":"table","firstAge":0,"q":[0.1,1.5]}""", "mortality.q[1]: found 1.5; expected a probability")]
    [InlineData("""{"kind":"table","firstAge":0,"q":[0.1,null]}""", "mortality.q[1]: found null")]
    [InlineData("""{"kind":"table","firstAge":0,"q":[1],"select":{"firstAge":0,"q":[[2]]}}""", "mortality.select.q[0][0]: found 2")]
    [InlineData("""{"kind":"gompertz","b":1e-5,"c":-1}""", "mortality.c: c is -1")]
    [InlineData("""{"kind":"gompertz","b":1e-5,"c":1.1,"select":{"years":2,"factor":90}}""", "mortality.select.factor: factor is 90")]
    [InlineData("""{"kind":"deMoivre"}""", "mortality.omega: is required")]
    [InlineData("""{"kind":"deMoivre","omega":100,"sex":"m"}""", "mortality.sex: found \"m\"")]
    [InlineData("[]", "mortality: found 0 items")]
    public void Unfit_mortality_gives_no_basis_and_one_fault(string mortality, string fault)
    {
        var (definition, faults) = Read(mortality);

        Assert.Null(definition);
        Assert.StartsWith(fault, Assert.Single(faults), StringComparison.Ordinal);
    }

    private static BasisDefinition WithShareOfPremium(string year, double share) =>
        BasisDefinition.FromJson($$"""{"mortality":{{Sult}},"interest":{{Fixed}},"expenses":{"{{year}}":{"ofPremium":{{share}} } } }""");

    private static void AssertStored(string given, string stored)
    {
        Assert.Equal(stored, BasisDefinition.FromJson(given).Json);
        Assert.Equal(stored, BasisDefinition.FromJson(stored).Json);
    }

    private static (BasisDefinition? Definition, string[] Faults) Read(string mortality, Func<TableFile, TableRates>? readFile = null)
    {
        var files = readFile is null ? null : new FakeFiles { Mortality = readFile };
        using var input = new JsonInput(Encoding.UTF8.GetBytes($$"""{"mortality":{{mortality}},"interest":{{Fixed}}}"""));
        return (BasisReader.Read(input.Root.Object()!, files), [.. input.Faults.Select(fault => fault.ToString())]);
    }
}
