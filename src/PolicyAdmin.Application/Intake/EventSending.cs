namespace PolicyAdmin.Application.Intake;

[UseCase(Permission.SendEvents)]
public sealed class EventSending(IEventIntake intake)
{
    /// <summary>Gives each event's outcome, in order, once all are committed.</summary>
    public Task<IReadOnlyList<EventOutcome>> SendAsync(IEnumerable<ReadOnlyMemory<byte>> events, string actor, CancellationToken cancellation) =>
        intake.SubmitAsync([.. events.Select(json => new IncomingEvent(json, actor))], cancellation);
}
