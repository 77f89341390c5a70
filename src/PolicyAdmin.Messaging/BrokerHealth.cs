namespace PolicyAdmin.Messaging;

/// <summary>What the rest of the program may know of the broker. Each property is set by the one part that can tell.</summary>
public sealed class BrokerHealth
{
    private readonly BrokerConnection _connection;

    internal BrokerHealth(BrokerConnection connection, bool takesEvents)
    {
        _connection = connection;
        TakesEvents = takesEvents;
    }

    public bool IsConnected => _connection.IsOpen;

    public bool HasAlarm => _connection.Alarm is not null;

    /// <summary>Whether this process is meant to read the queue of events.</summary>
    public bool TakesEvents { get; }

    /// <summary>Whether it is reading that queue now.</summary>
    public bool IsConsuming { get; internal set; }

    /// <summary>Whether it has stopped reading because events cannot be stored.</summary>
    public bool IsPaused { get; internal set; }

    public bool IsOutboxFailing { get; internal set; }

    public bool IsErrorQueueFailing { get; internal set; }

    public bool HasEventsSetAside { get; internal set; }
}
