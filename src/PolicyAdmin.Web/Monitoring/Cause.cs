namespace PolicyAdmin.Web.Monitoring;

/// <summary>Why work is not moving.</summary>
public enum Cause
{
    DatabaseUnavailable,
    DatabaseReadOnly,
    EventsNotStored,
    BrokerUnavailable,
    BrokerAlarm,
    QueueNotRead,
    EventsSetAside,
    ErrorQueueUnavailable,
    OutboxFailing,
    MessagesRefused,
    RunStalled,
    IdentityProviderUnavailable,
}

/// <summary>A cause in words. Anyone may ask for health, so they are fixed, and name no host, user or event.</summary>
public sealed record HealthCause(Cause Cause, string Detail)
{
    public static HealthCause Of(Cause cause) => new(cause, cause switch
    {
        Cause.DatabaseUnavailable => "The database is down, or its version is not the program's.",
        Cause.DatabaseReadOnly => "The database is read-only, so no event can be stored.",
        Cause.EventsNotStored => "Events could not be stored. The service's log has the reason.",
        Cause.BrokerUnavailable => "RabbitMQ is out of reach or refuses the user, so messages wait in the outbox.",
        Cause.BrokerAlarm => "RabbitMQ has a memory or disk alarm, so messages wait in the outbox.",
        Cause.QueueNotRead => "The instance is not reading the queue of events. The service's log has the reason.",
        Cause.EventsSetAside => "Events wait in the queue policy-events_error. Fix the cause, then run `policyadmin error-queue retry`.",
        Cause.ErrorQueueUnavailable =>
            "The queue policy-events_error cannot be used, probably because the user lacks a right. The service's log has the reason.",
        Cause.OutboxFailing => "Messages in the outbox could not be published. The service's log has the reason.",
        Cause.MessagesRefused => "RabbitMQ has refused messages, probably because a subscriber's queue is full. They are kept and tried again.",
        Cause.RunStalled => "A run is unfinished and has stored nothing for five minutes. See whether a valuation instance is up.",
        Cause.IdentityProviderUnavailable => "The identity provider's keys could not be downloaded, so a token signed with a new key gets 503.",
        _ => throw new ArgumentOutOfRangeException(nameof(cause)),
    });
}
