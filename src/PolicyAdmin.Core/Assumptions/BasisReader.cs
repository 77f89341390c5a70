using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads a basis, in a quote or in the catalog.</summary>
public static class BasisReader
{
    private const int MostMortalityRules = 64;
    private const double MostFirstPremiums = 3;
    private const string ExpectedShare = "at least 0 and less than 1, which is 100%; 5% is 0.05";

    /// <summary>The basis; or null, with faults recorded. Unknown members of <paramref name="fields"/> itself are left to the caller.</summary>
    /// <param name="fields">The object that holds <c>mortality</c> and <c>interest</c>.</param>
    /// <param name="files">Null where no file may be read, as in a request to the server.</param>
    /// <param name="readMore">Reads members of each mortality, interest and projection object that are no assumptions, as the catalog does its remarks.</param>
    public static BasisDefinition? Read(JsonFields fields, TableFileReader? files, Action<JsonFields>? readMore = null)
    {
        var warnings = new List<string>();
        var rules = Rules(fields.Required("mortality"), files, warnings, readMore);
        var interest = InterestReader.Read(fields.Required("interest"), warnings, readMore, files);
        var expenses = Expenses(fields["expenses"], warnings);
        var zillmerRate = Share(fields["zillmerRate"]);
        var projection = ProjectionReader.Read(fields["projection"], files, warnings, readMore);
        if (rules is null || interest is null || expenses is null || projection is null || fields["zillmerRate"].Spoils(zillmerRate))
            return null;

        var json = new JsonObject
        {
            ["mortality"] = rules is [var only] ? only.Json : new JsonArray([.. rules.Select(rule => rule.Json)]),
            ["interest"] = interest.Json,
            ["expenses"] = expenses.Json,
        };
        if (zillmerRate is not null)
            json["zillmerRate"] = zillmerRate;
        if (projection.Json.Count > 0)
            json["projection"] = projection.Json;

        var basis = new Basis(rules.Select(rule => rule.Value), interest.Value)
        {
            Expenses = expenses.Value,
            ZillmerRate = zillmerRate,
            Projection = projection.Value,
        };
        return new BasisDefinition(basis, JsonOutput.Write(json), [.. warnings.Distinct()]);
    }

    private static List<Canonical<MortalityRule>>? Rules(JsonField field, TableFileReader? files, List<string> warnings, Action<JsonFields>? readMore)
    {
        var items = field.IsArray ? field.Items(1, MostMortalityRules) : [field];
        var read = items?.Select(item => MortalityReader.Read(item, files, warnings, readMore)).ToList();
        if (read is null || read.Contains(null))
            return null;

        var rules = read.OfType<Canonical<MortalityRule>>().ToList();
        foreach (var (index, rule) in rules.Index())
        {
            if (rules.FindIndex(earlier => Covers(earlier.Value, rule.Value)) is var first && first < index)
                warnings.Add($"mortality[{index}] never applies, since mortality[{first}] comes first and fits every life that it fits");
        }

        return rules;

        static bool Covers(MortalityRule wide, MortalityRule narrow) => (wide.Sex ?? narrow.Sex) == narrow.Sex && (wide.RiskClass ?? narrow.RiskClass) == narrow.RiskClass;
    }

    private static Canonical<Expenses>? Expenses(JsonField field, List<string> warnings)
    {
        var fields = field.Object();
        var initial = fields is null ? Yearly(0, 0, 0) : Yearly(fields["initial"], isFirstYear: true, warnings);
        var renewal = fields is null ? Yearly(0, 0, 0) : Yearly(fields["renewal"], isFirstYear: false, warnings);
        fields?.RefuseUnknown();
        return initial is null || renewal is null || field.Spoils(fields)
            ? null
            : new(new Expenses { Initial = initial.Value, Renewal = renewal.Value }, new JsonObject { ["initial"] = initial.Json, ["renewal"] = renewal.Json });
    }

    private static Canonical<YearlyExpenses>? Yearly(JsonField field, bool isFirstYear, List<string> warnings)
    {
        if (!field.IsPresent)
            return Yearly(0, 0, 0);
        if (field.Object() is not { } fields)
            return null;

        var perPolicy = fields["perPolicy"].Element.ValueKind == JsonValueKind.Undefined ? 0 : fields["perPolicy"].Money();
        warnings.AddRange(DottedAmount.Warnings(fields["perPolicy"]));
        var ofPremium = isFirstYear ? ShareOfFirstPremium(fields["ofPremium"], warnings) : ShareOrZero(fields["ofPremium"]);
        var ofSumAssured = ShareOrZero(fields["ofSumAssured"]);
        fields.RefuseUnknown();
        return (perPolicy, ofPremium, ofSumAssured) is ({ } amount, { } premium, { } sumAssured) ? fields.Checked(() => Yearly(amount, premium, sumAssured)) : null;
    }

    private static Canonical<YearlyExpenses> Yearly(decimal perPolicy, double ofPremium, double ofSumAssured)
    {
        // Through the stored text, so that a basis that is read back has the very same double.
        var amount = Money.Format(Money.Normalize(perPolicy));
        return new(
            new YearlyExpenses(double.Parse(amount, CultureInfo.InvariantCulture), ofPremium, ofSumAssured),
            new JsonObject { ["perPolicy"] = amount, ["ofPremium"] = ofPremium, ["ofSumAssured"] = ofSumAssured });
    }

    /// <summary>A first year often costs more than its premium, but a share of 1 or more may also be a percentage.</summary>
    private static double? ShareOfFirstPremium(JsonField field, List<string> warnings)
    {
        if (!field.IsPresent)
            return 0;

        var share = field.Figure(given => given is >= 0 and <= MostFirstPremiums, "0 to 3, which is 300%; 5% is 0.05");
        if (share >= 1)
        {
            var meaning = Invariant($"{share * 100:0.##}% of the first year's premium");
            warnings.Add(Invariant($"expenses.initial.ofPremium of {share} means {meaning}; {share}% would be {share / 100:0.########}"));
        }

        return share;
    }

    private static double? Share(JsonField field) => field.Figure(share => share is >= 0 and < 1, ExpectedShare);

    private static double? ShareOrZero(JsonField field) => field.IsPresent ? Share(field) : 0;
}
