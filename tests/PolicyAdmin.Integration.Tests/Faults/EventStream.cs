using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>A body to send, and the outcomes that it may have. A valid event may be a duplicate, since a sender that got no answer sends again.</summary>
internal sealed record Letter(string Body, string[] Outcomes);

/// <summary>Letters that travel together.</summary>
internal sealed record Parcel(bool ByBroker, IReadOnlyList<Letter> Letters);

/// <summary>A valid event, as the model knows it.</summary>
internal sealed record ModelEvent(string Id, string Type, string Policy, string Body, int Revision = 0, int SumAssured = 0);

/// <summary>Makes a seeded, mixed stream of events, and is the model of what must be stored once all of it has arrived.</summary>
internal sealed class EventStream(int seed)
{
    private static readonly string[] Products = ["WL", "END", "TERM"];
    private static readonly string[] Reasons = ["death", "lapse", "surrender", "cancellation"];

    private readonly Random _random = new(seed);
    private readonly List<ModelEvent> _events = [];
    private readonly List<ModelEvent> _issues = [];
    private readonly List<ModelEvent> _knownStored = [];
    private readonly Queue<string> _awaitingIssue = [];
    private readonly Dictionary<string, int> _revisions = [];
    private int _serial;

    public IReadOnlyList<ModelEvent> Events => _events;

    /// <summary>The hashes of the bodies that must be kept as rejections.</summary>
    public HashSet<string> Rejections { get; } = [];

    public int Letters { get; private set; }

    /// <summary>The next parcels, which may arrive in any order. All earlier ones must have been acknowledged.</summary>
    public List<Parcel> Next(int letters)
    {
        var (parcels, answered) = (new List<Parcel>(), new List<ModelEvent>());
        for (var end = Letters + letters; Letters < end; Letters += parcels[^1].Letters.Count)
        {
            var (byBroker, issuesBefore) = (_random.Next(2) == 0, _issues.Count);
            var size = Math.Min(end - Letters, _random.Next(4) == 0 ? 1 : _random.Next(2, 3 + (letters / 15)));
            parcels.Add(new Parcel(byBroker, [.. Enumerable.Range(0, size).Select(_ => NextLetter(standsAlone: byBroker || size == 1))]));

            // Only an answer over HTTP shows that an event is stored, and only then is it certain which of two is the conflict.
            if (!byBroker)
                answered.AddRange(_issues.Skip(issuesBefore));
        }

        _knownStored.AddRange(answered);
        return parcels;
    }

    private static string Changed(ModelEvent original, string field, string value)
    {
        var body = JsonNode.Parse(original.Body)!;
        body[field] = value;
        return body.ToJsonString();
    }

    private Letter NextLetter(bool standsAlone) => (_issues.Count == 0 ? 99 : _random.Next(100)) switch
    {
        < 10 => Terminate(Any(_issues).Policy),
        < 12 => Terminate(PolicyToIssueLater()),
        < 16 => Correct(Any(_issues)),
        < 23 => new Letter(Any(_events).Body, ["accepted", "waiting", "duplicate"]),
        < 25 when _knownStored.Count > 0 => new Letter(Changed(Any(_knownStored), "eventId", NewId()), ["duplicate"]),
        < 28 when _knownStored.Count > 0 => Refused(Changed(Any(_knownStored), "sumAssured", $"{++_serial}.01"), "conflict"),
        < 30 => Refused($$"""{"type": "PolicyIssued", "eventId": "{{NewId()}}", "sumAssured": null}""", "rejected"),
        < 32 when standsAlone => Refused($"<not json {NewId()}", "rejected"),
        _ => Issue(_awaitingIssue.TryDequeue(out var policy) ? policy : NewPolicy()),
    };

    private Letter Issue(string policy)
    {
        var (product, sumAssured) = (Any(Products), 100_000 * _random.Next(10, 5000));
        var body = new JsonObject
        {
            ["productCode"] = product,
            ["issueDate"] = $"{new DateOnly(2016, 1, 1).AddDays(_random.Next(2000)):O}",
            ["sumAssured"] = sumAssured,
            ["insureds"] = new JsonArray(new JsonObject { ["age"] = _random.Next(20, 61), ["sex"] = _random.Next(2) == 0 ? "male" : "female" }),
        };
        if (product != "WL")
            body["termYears"] = 10 * _random.Next(1, 4);
        var letter = Valid("PolicyIssued", policy, body, 0, sumAssured);
        _issues.Add(_events[^1]);
        return letter;
    }

    private Letter Correct(ModelEvent issue)
    {
        var body = JsonNode.Parse(issue.Body)!.AsObject();
        var (revision, sumAssured) = (_revisions[issue.Policy] = _revisions.GetValueOrDefault(issue.Policy) + 1, 100_000 * _random.Next(10, 5000));
        (body["revision"], body["sumAssured"]) = (revision, sumAssured);
        return Valid("PolicyCorrected", issue.Policy, body, revision, sumAssured);
    }

    // After every issue date and before the valuation date, so that the policy is out of force whatever else befalls it.
    private Letter Terminate(string policy) =>
        Valid("PolicyTerminated", policy, new JsonObject { ["effectiveDate"] = $"{new DateOnly(2022, 1, 1).AddDays(_random.Next(1000)):O}", ["reason"] = Any(Reasons) });

    private Letter Valid(string type, string policy, JsonObject body, int revision = 0, int sumAssured = 0)
    {
        var id = NewId();
        (body["type"], body["eventId"], body["policyNumber"]) = (type, id, policy);
        _events.Add(new ModelEvent(id, type, policy, body.ToJsonString(), revision, sumAssured));
        return new Letter(_events[^1].Body, ["accepted", "waiting", "duplicate"]);
    }

    private Letter Refused(string body, string outcome)
    {
        Rejections.Add(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body))));
        return new Letter(body, [outcome]);
    }

    private string PolicyToIssueLater()
    {
        var policy = NewPolicy();
        _awaitingIssue.Enqueue(policy);
        return policy;
    }

    private string NewPolicy() => $"{_random.Next(1000):D3}/{++_serial}";

    private string NewId() => $"e-{++_serial}";

    private T Any<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];
}
