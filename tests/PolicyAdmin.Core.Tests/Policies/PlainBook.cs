using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;

namespace PolicyAdmin.Core.Tests.Policies;

/// <summary>
/// One policy of 1,000 from 2020-01-01, on a basis where nobody dies before 100 and money earns nothing.
/// So a ten-year endowment costs 100 a year, and its reserve is the premiums paid. Quotes in the JSON are single here.
/// </summary>
internal sealed class PlainBook
{
    public static readonly ProductCatalog Catalog = CatalogTests.Apply(ProductCatalog.Empty, $$"""
        {'bases': [{'code': 'B', 'mortality': {'kind': 'table', 'firstAge': 0, 'q': [{{string.Concat(Enumerable.Repeat("0, ", 99))}}1]},
                    'interest': {'kind': 'fixed', 'rate': 0} }],
         'products': [
          {{Product("LEVEL", "'benefit': 'endowment'")}},
          {{Product("TERM", "'benefit': 'term'")}},
          {{Product("BACK", "'benefit': 'term', 'cover': {'kind': 'byYear', 'shares': [1, 0]}, 'survivalBenefits': [{'year': 1, 'share': 1}], "
              + "'returnOfPremium': {'atMaturity': 0.9}, 'cashValue': {'kind': 'reserve'}")}},
          {{Product("SAVE", "'benefit': 'endowment', 'cashValue': {'kind': 'reserve', 'shares': [0.5], 'fromYear': 2}")}},
          {{Product("SCHOOL", "'benefit': 'endowment', 'paidAfterDeath': true, 'cashValue': {'kind': 'reserve'}")}},
          {{Product("STAGE", "'benefit': 'pureEndowment', 'paidAfterDeath': true, 'maturityShare': 0, 'survivalBenefits': [{'year': 6, 'share': 1}]")}},
          {{Product("FIRST", "'benefit': 'endowment', 'status': 'joint'")}},
          {{Product("LAST", "'benefit': 'endowment', 'status': 'lastSurvivor'")}},
          {{Product("PENSION", "'benefit': 'annuity', 'annuity': {'deferredYears': 3, 'guaranteedYears': 2, 'paymentsPerYear': 4}, 'cashValue': {'kind': 'reserve'}")}},
          {{Product("COUPLE", "'benefit': 'annuity', 'status': 'lastSurvivor', 'annuity': {'guaranteedYears': 2, 'timing': 'arrears', 'survivorShare': 0.6}")}},
          {{Product("NOSHARE", "'benefit': 'annuity', 'status': 'lastSurvivor', 'annuity': {'survivorShare': 0}")}},
          {{Product("LOAN", "'benefit': 'term', 'cover': {'kind': 'loan', 'rate': 0.12}")}},
          {{Product("ANYLOAN", "'benefit': 'term', 'cover': {'kind': 'loan'}")}},
          {{Product("ROWS", "'benefit': 'endowment', 'cashValue': {'kind': 'table', 'rows': [{'termYears': 2, 'perThousand': [400, 1000]}]}")}},
          {{Product("LIMITED", "'benefit': 'term'", ", 'limits': {'sumAssured': {'min': '1000', 'max': 5000}, 'age': {'min': 18, 'max': 60}, "
              + "'termYears': {'max': 20}, 'termMonths': {'min': 6}, 'ageAtEnd': {'max': 65}}")}}]}
        """.Replace('\'', '"'));

    private readonly IntakeBatch _batch;

    /// <param name="firstRelease">Events that release 0.1.0 stored.</param>
    public PlainBook(params PolicyEvent[] firstRelease) => _batch = new IntakeBatch(
        Catalog,
        new Pricer(),
        new StoredState(10, FirstReleaseThrough: 10, [.. firstRelease.Select(one => new RecordedEvent(5, default, "test", one))], [], [], []),
        new DateOnly(2040, 1, 1),
        isStrict: false);

    public PolicyHistory History => new(
        "P",
        [.. _batch.Entries.Select(entry => entry.Event).OfType<PolicyEvent>().Select(one => new RecordedEvent(0, default, "test", one))],
        [.. _batch.Entries.Select(entry => entry.Premium).OfType<PremiumRecord>()]);

    public static string Issue(string product, string terms = "'termYears': 10", int age = 30, int sum = 1000, int revision = 0)
    {
        var life = $"{{'age': {age}}}";
        var lives = Catalog.Products[product].Status == Actuarial.StatusKind.Single ? life : $"{life}, {life}";
        var type = revision == 0 ? "'PolicyIssued'" : $"'PolicyCorrected', 'revision': {revision}";
        return $"{{'type': {type}, 'eventId': 'terms {revision}', 'policyNumber': 'P', 'productCode': '{product}', 'issueDate': '2020-01-01', "
            + $"'sumAssured': {sum}, 'insureds': [{lives}]{(terms.Length == 0 ? "" : ", ")}{terms}}}";
    }

    /// <summary>Such as "lapse 2022-01-01", "paidUp 2022-01-01 300", "died 2022-01-01 2" or "reverses e0".</summary>
    public static string Event(string text, int index) => $"{{'eventId': 'e{index}', 'policyNumber': 'P', " + text.Split(' ') switch
    {
        ["reverses", var target] => $"'type': 'PolicyEventReversed', 'reverses': '{target}'}}",
        ["reinstatement", var date] => $"'type': 'PolicyReinstated', 'effectiveDate': '{date}'}}",
        ["died", var date, var insured] => $"'type': 'InsuredDied', 'effectiveDate': '{date}', 'insured': {insured}}}",
        ["paidUp" or "reduced", ..] words =>
            $"'type': 'PolicyChanged', 'change': '{words[0]}', 'effectiveDate': '{words[1]}'{(words.Length > 2 ? $", 'sumAssured': {words[2]}" : "")}}}",
        var words => $"'type': 'PolicyTerminated', 'reason': '{words[0]}', 'effectiveDate': '{words[1]}'}}",
    };

    public EventOutcome Take(string json) =>
        _batch.Take(PreparedEvent.Of(new IncomingEvent(Encoding.UTF8.GetBytes(json.Replace('\'', '"')), "test"), Catalog, new Pricer()));

    public PolicyView On(string date) => History.On(Dates.Parse(date)!.Value, Catalog);

    private static string Product(string code, string features, string pricing = "") =>
        $"{{'code': '{code}', 'currency': 'IDR', {features}, 'pricing': [{{'from': '2000-01-01', 'basis': 'B'{pricing}}}]}}";
}
