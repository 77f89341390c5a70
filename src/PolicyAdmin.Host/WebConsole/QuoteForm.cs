using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Charts;

namespace PolicyAdmin.Host.WebConsole;

internal sealed record PricedQuote(Product Product, PremiumRecord Record, int PaymentsPerYear, ReserveCurves Curves);

/// <summary>The quote page's fields. They are read and priced as an issue event would be, so the quote is the premium that the policy would get.</summary>
internal sealed partial class QuoteForm(IFormCollection? sent, DateOnly today)
{
    public const int MostLives = 4;

    private static readonly string[] LifeFields = ["age", "sex", "riskClass", "mortalityPercent"];

    /// <summary>The lives that were filled in, from 0. A blank one between them is passed over.</summary>
    private List<int> Lives => [.. Enumerable.Range(0, MostLives).Where(life => life == 0 || HasLife(life))];

    public IReadOnlyList<Fault> Faults { get; private set; } = [];

    public IEnumerable<ReserveMethod> Methods => sent is null
        ? [ReserveMethod.Illinois, ReserveMethod.Prospective]
        : Enum.GetValues<ReserveMethod>().Where(method => sent["method"].Contains(method.JsonName())).OrderBy(method => method != ReserveMethod.Illinois);

    public string this[string name] => sent?[name].ToString().Trim() ?? (name == "issueDate" ? today.Iso() : "");

    /// <summary>The name of a life's field, which is also its place in a fault.</summary>
    public static string NameOf(int life, string field) => $"insureds[{life}].{field}";

    /// <summary>A fault's field as the form labels it.</summary>
    public static string LabelOf(string field) => LifeField().Match(field) is { Success: true, Groups: var parts }
        ? $"Life {parts[1].Value[0] - '0' + 1}{(parts[2].Success ? $", {Words.Of(parts[2].Value).ToLowerInvariant()}" : "")}"
        : field switch { "productCode" => "Product", "termYears" => "Term", "insureds" => "Lives", _ => Words.Of(field) };

    public bool HasLife(int life) => LifeFields.Any(field => this[NameOf(life, field)].Length > 0);

    /// <summary>Null where the form has not been sent, or has <see cref="Faults"/>.</summary>
    public PricedQuote? Price(ProductCatalog catalog)
    {
        if (sent is null)
            return null;

        var reading = EventReader.Read(Encoding.UTF8.GetBytes(ToEvent().ToJsonString()));
        var price = reading.Event is TermsStated stated ? new Pricer().Price(stated, catalog) : new Price(null, reading.Faults, []);
        Faults = [.. price.Faults.Select(OnItsOwnLife)];
        if (price.Record is not { } record)
            return null;

        var (product, cell) = (catalog.Products[record.ProductCode], Cell.Parse(record.Cell));
        var curves = ReserveCurves.Of(new Holding(0, "", product, record.IssueDate, cell, record.SumAssured, record.GrossAnnualPremium), catalog.Bases[record.BasisCode], Methods);
        return new PricedQuote(product, record, cell.PaymentsPerYear, curves with { Warnings = [.. price.Warnings.Union(curves.Warnings)] });
    }

    private Fault OnItsOwnLife(Fault fault)
    {
        if (LifeField().Match(fault.Field) is not { Success: true, Groups: var parts })
            return fault;

        // The form takes no birth date, so a life as a whole can only lack its age.
        var life = Lives[parts[1].Value[0] - '0'];
        return parts[2].Success ? fault with { Field = NameOf(life, parts[2].Value) } : new Fault(NameOf(life, "age"), "is required");
    }

    private JsonObject ToEvent()
    {
        var issue = Fields(name => name, "productCode", "issueDate", "sumAssured", "termYears", "premiumYears", "paymentsPerYear");
        (issue["type"], issue["eventId"], issue["policyNumber"]) = (nameof(EventType.PolicyIssued), "quote", "quote");
        issue["insureds"] = new JsonArray([.. Lives.Select(life => Fields(field => NameOf(life, field), LifeFields))]);
        return issue;
    }

    private JsonObject Fields(Func<string, string> nameInForm, params string[] fields) => new(
        from field in fields
        let text = this[nameInForm(field)]
        where text.Length > 0
        select KeyValuePair.Create<string, JsonNode?>(field, field switch
        {
            // Only commas that part thousands are dropped: 1234,56 stays as it is, and is refused.
            "sumAssured" => GroupedAmount().IsMatch(text) ? text.Replace(",", "", StringComparison.Ordinal) : text,
            "productCode" or "riskClass" => text,
            _ => decimal.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : text,
        }));

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?\z")]
    private static partial Regex GroupedAmount();

    [GeneratedRegex(@"^insureds\[([0-3])\](?:\.(\w+))?\z")]
    private static partial Regex LifeField();
}
