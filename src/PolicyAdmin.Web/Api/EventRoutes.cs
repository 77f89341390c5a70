using System.Security.Claims;
using System.Text.Json;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

internal static class EventRoutes
{
    private const int LongestBatch = 5000;

    private static readonly string TooMany = $"The array holds more than {LongestBatch} events; send it in parts. Nothing was stored.";

    public static void MapEvents(this RouteGroupBuilder v1) => v1.MapPost("/events", PostAsync)
        .WithName("sendEvents").Takes(Schema.OneOrMany("PolicyEvent", LongestBatch))
        .WithTags("Events").WithSummary("Send one event, or an array of them")
        .Produces<EventOutcome>(StatusCodes.Status201Created).Produces<EventOutcome>()
        .Produces<EventOutcome>(StatusCodes.Status202Accepted);

    private static async Task<IResult> PostAsync(HttpRequest request, ClaimsPrincipal user, EventSending sending, CancellationToken cancellation)
    {
        var body = await request.BodyAsync();
        if (ItemsOf(JsonInput.ToUtf8(body) ?? body) is { } items)
            return TypedResults.Ok(await sending.SendAsync(items, user.Actor(), cancellation));

        var outcome = (await sending.SendAsync([body], user.Actor(), cancellation))[0];
        return outcome.Outcome switch
        {
            Outcome.Accepted => TypedResults.Json(outcome, statusCode: StatusCodes.Status201Created),
            Outcome.Duplicate => TypedResults.Ok(outcome),
            Outcome.Waiting => TypedResults.Json(outcome, statusCode: StatusCodes.Status202Accepted),
            _ => TypedResults.Problem(
                string.Join("; ", outcome.Errors),
                statusCode: outcome.Outcome == Outcome.Conflict ? StatusCodes.Status409Conflict : StatusCodes.Status422UnprocessableEntity,
                extensions: JsonSerializer.SerializeToElement(outcome, Core.JsonOutput.Options).EnumerateObject()
                    .Select(field => KeyValuePair.Create(field.Name, (object?)field.Value))),
        };
    }

    /// <summary>Each item of a well-formed array, else null. Only their nesting is checked, so one bad event costs only itself.</summary>
    private static List<ReadOnlyMemory<byte>>? ItemsOf(ReadOnlyMemory<byte> body)
    {
        try
        {
            var reader = new Utf8JsonReader(body.Span, new JsonReaderOptions { MaxDepth = int.MaxValue });
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartArray)
                return null;

            var items = new List<ReadOnlyMemory<byte>>();
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                if (items.Count == LongestBatch)
                    throw new BadHttpRequestException(TooMany, StatusCodes.Status413PayloadTooLarge);
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                items.Add(body[start..(int)reader.BytesConsumed]);
            }

            return reader.Read() ? null : items;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
