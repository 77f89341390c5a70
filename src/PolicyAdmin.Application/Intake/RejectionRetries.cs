namespace PolicyAdmin.Application.Intake;

/// <summary>How a retry went. <paramref name="Items"/> holds the first thousand outcomes.</summary>
public sealed record Retried(long Tried, long Closed, long StillOpen, IReadOnlyList<EventOutcome> Items);

[UseCase(Permission.Operate)]
public sealed class RejectionRetries(IRejectionStore rejections, EventIntake intake)
{
    private const int MostListed = 1000;

    /// <summary>Sends the open rejections with these ids, or all of them, through intake again, oldest first.</summary>
    public async Task<Retried> RetryAsync(IReadOnlyList<string>? ids, string actor, CancellationToken cancellation)
    {
        if (ids is not null && await rejections.UnknownAsync(ids, cancellation) is [_, ..] unknown)
        {
            throw new InputRefusedException(
                [.. unknown.Select(id => new Fault("ids", $"found {Fault.Excerpt(id)}; expected the id of a rejection"))]);
        }

        // Input past the size limit can only be refused again, and is not worth loading.
        var tried = await rejections.CountTooLargeAsync(ids, cancellation);
        var closed = 0L;
        var listed = new List<EventOutcome>();
        await foreach (var page in rejections.OpenInputsAsync(ids, cancellation))
        {
            var events = page.ConvertAll(input => new IncomingEvent(input.Json, $"{input.Actor}, retried by {actor}"));
            var outcomes = await intake.SubmitAsync(events, cancellation);
            var withIds = outcomes.Zip(page, (outcome, input) => outcome with { RejectionId = input.RejectionId });
            listed.AddRange(withIds.Take(MostListed - listed.Count));
            tried += page.Count;
            closed += outcomes.Count(outcome => outcome.RejectionId is null);
        }

        return new Retried(tried, closed, tried - closed, listed);
    }
}
