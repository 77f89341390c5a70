using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PolicyAdmin.Web.Console;

/// <summary>
/// The quote page's fields. Most of its numbers are read as <c>import</c> reads them, and the whole is priced as an issue event,
/// so the quote is the premium that the policy would get.
/// </summary>
internal sealed partial class QuoteForm(IFormCollection? sent, DateOnly today, IFileFormats formats)
{
    public const int MostLives = 4;

    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;

    private static readonly string[] NumbersOfPolicy = ["sumAssured", "termYears", "premiumYears", .. PlanNumbers.Fields];
    private static readonly string[] NumbersOfLife = ["age", "mortalityPercent"];
    private static readonly string[] LifeFields = ["age", "sex", "riskClass", "mortalityPercent"];

    /// <summary>The numbers that were typed, by their names in the form.</summary>
    private readonly OrderedDictionary<string, TypedNumber> _numbers = [];

    /// <summary>The lives that were filled in, from 0. A blank one between them is skipped.</summary>
    private List<int> Lives => [.. Enumerable.Range(0, MostLives).Where(life => life == 0 || HasLife(life))];

    /// <summary>A quote draws schedules by policy year, and an estimate has none.</summary>
    public static IReadOnlyList<ReserveMethod> OfferedMethods { get; } =
        [.. Enum.GetValues<ReserveMethod>().Where(method => !method.IsEstimate())];

    public IReadOnlyList<Fault> Faults { get; private set; } = [];

    /// <summary>Each number that could be read: its label, what was typed, and what that was taken to mean.</summary>
    public IReadOnlyList<(string Label, string Typed, string Meaning)> Understood { get; private set; } = [];

    public IReadOnlyList<string> Warnings =>
        [.. _numbers.SelectMany(number => number.Value.Warnings.Select(warning => $"{LabelOf(number.Key)}: {warning}"))];

    public IEnumerable<ReserveMethod> Methods => sent is null
        ? [ReserveMethod.Illinois, ReserveMethod.Prospective]
        : OfferedMethods.Where(IsTicked).OrderBy(method => method != ReserveMethod.Illinois);

    public string this[string name] => sent?[name].ToString().Trim() ?? (name == "issueDate" ? today.Iso() : "");

    /// <summary>The name of a life's field, which is also its place in a fault.</summary>
    public static string NameOf(int life, string field) => $"insureds[{life}].{field}";

    /// <summary>A fault's field as the form labels it.</summary>
    public static string LabelOf(string field)
    {
        if (LifeField().Match(field) is not { Success: true, Groups: var parts })
        {
            return field switch
            {
                "productCode" => "Product",
                "termYears" => "Term",
                "termMonths" => "Term, in months",
                "insureds" => "Lives",
                _ => Words.Of(field),
            };
        }

        var life = $"Life {parts[1].Value[0] - '0' + 1}";
        return parts[2].Success ? $"{life}, {Words.Of(parts[2].Value).ToLowerInvariant()}" : life;
    }

    public bool HasLife(int life) => LifeFields.Any(field => this[NameOf(life, field)].Length > 0);

    /// <summary>Null where the form has not been sent, or has <see cref="Faults"/>.</summary>
    public PricedQuote? Price(ProductCatalog catalog)
    {
        if (sent is null)
            return null;

        var product = catalog.Products.GetValueOrDefault(this["productCode"]);
        List<Fault> unread = [.. ReadNumbers(product), .. RefusedMethods()];

        // The page hides the methods that the product does not have, but the browser still sends their ticks.
        var methods = Methods.Where(method => product?.WhyNot(method) is null);
        var (quote, faults) = Quotes.Price(Encoding.UTF8.GetBytes(ToEvent().ToJsonString()), methods, catalog);

        // A number that could not be read is not in the event, which must not be blamed for that as well.
        Faults = [.. unread, .. faults.Select(OnItsOwnLife).Where(fault => !unread.Exists(first => first.Field == fault.Field))];
        return unread.Count > 0 ? null : quote;
    }

    private static string MeaningOf(string field, string? value, Product? product) => (field, value) switch
    {
        (_, null) => "empty",
        ("sumAssured", _) => Show.Amount(decimal.Parse(value, CultureInfo.InvariantCulture), product?.Currency ?? ""),
        ("mortalityPercent", _) => $"{value}% of standard mortality",
        ("loanRate", _) => $"{Words.Percent(double.Parse(value, CultureInfo.InvariantCulture))} a year",
        ("termMonths", _) => value == "1" ? "1 month" : $"{value} months",
        _ => value == "1" ? "1 year" : $"{value} years",
    };

    private bool IsTicked(ReserveMethod method) => sent?["method"].Contains(method.JsonName()) == true;

    private IEnumerable<Fault> RefusedMethods() => Enum.GetValues<ReserveMethod>().Except(OfferedMethods).Where(IsTicked)
        .Select(method => new Fault("method", $"{method.JsonName()} is for a valuation date, and has no schedule by policy year"));

    /// <summary>Gives the faults of those that cannot be read.</summary>
    private List<Fault> ReadNumbers(Product? product)
    {
        var fields = NumbersOfPolicy.Select(field => (Name: field, Field: field))
            .Concat(Lives.SelectMany(life => NumbersOfLife.Select(field => (Name: NameOf(life, field), Field: field))));
        var age = AgeOfOnlyLife(product);
        var faults = new List<Fault>();
        foreach (var (name, field) in fields.Where(one => this[one.Name].Length > 0))
        {
            var number = PlanNumbers.Fields.Contains(field)
                ? PlanNumbers.Read(field, this[name])
                : formats.ReadNumber(field, this[name], product, age);
            _numbers[name] = number;
            if (number.Error is { } error)
                faults.Add(new Fault(name, error));
            else
                Understood = [.. Understood, (LabelOf(name), this[name], MeaningOf(field, number.Value, product))];
        }

        return faults;
    }

    private int? AgeOfOnlyLife(Product? product)
    {
        if (Lives is not [var only] || this[NameOf(only, "age")] is not [_, ..] typed)
            return null;
        return int.TryParse(formats.ReadNumber("age", typed, product).Value, CultureInfo.InvariantCulture, out var age) ? age : null;
    }

    private Fault OnItsOwnLife(Fault fault)
    {
        if (LifeField().Match(fault.Field) is not { Success: true, Groups: var parts })
            return fault;

        // The form takes no birth date, so a life as a whole can only be missing its age.
        var life = Lives[parts[1].Value[0] - '0'];
        return parts[2].Success ? fault with { Field = NameOf(life, parts[2].Value) } : new Fault(NameOf(life, "age"), "is required");
    }

    private JsonObject ToEvent()
    {
        var issue = Fields(name => name, ["productCode", "issueDate", "paymentsPerYear", .. NumbersOfPolicy]);
        issue["type"] = nameof(EventType.PolicyIssued);
        issue["eventId"] = "quote";
        issue["policyNumber"] = "quote";
        issue["insureds"] = new JsonArray([.. Lives.Select(life => Fields(field => NameOf(life, field), LifeFields))]);
        return issue;
    }

    private JsonObject Fields(Func<string, string> nameInForm, string[] fields) => new(
        from field in fields
        let name = nameInForm(field)
        let text = _numbers.TryGetValue(name, out var typed) ? typed.Value ?? "" : this[name]
        where text.Length > 0
        select KeyValuePair.Create<string, JsonNode?>(field, field switch
        {
            "sumAssured" or "productCode" or "riskClass" => text,
            _ when decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out var number) => number,
            _ => text,
        }));

    [GeneratedRegex(@"^insureds\[([0-3])\](?:\.(\w+))?\z")]
    private static partial Regex LifeField();
}
