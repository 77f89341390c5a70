using MassTransit;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Messaging.Outgoing;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>The queue of events, and how MassTransit reads it.</summary>
internal static class EventQueue
{
    public const string Name = "policy-events";
    public const int BatchSize = 500;

    private const int Prefetch = 3 * BatchSize;

    public static void Configure(IReceiveEndpointConfigurator endpoint, IRegistrationContext context)
    {
        endpoint.PrefetchCount = Prefetch;
        endpoint.ConcurrentMessageLimit = Prefetch;
        endpoint.ConfigureConsumeTopology = false;

        // This connection must never publish, and a message that was not consumed goes back to the queue, never aside.
        endpoint.PublishFaults = false;
        endpoint.RethrowFaultedMessages();
        endpoint.ThrowOnSkippedMessages();
        RawEventDeserializer.ReplaceAllOf(endpoint);
        if (endpoint is IRabbitMqReceiveEndpointConfigurator rabbit)
            ConfigureQuorumQueue(rabbit);
        endpoint.ConfigureConsumer<PricingConsumer>(context);
    }

    /// <summary>RabbitMQ refuses to declare an existing queue with other arguments, so these can never change.</summary>
    private static void ConfigureQuorumQueue(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        endpoint.SetQuorumQueue();

        // RabbitMQ 4 drops a message at its 20th redelivery by default. Version 3 refuses -1 for "never".
        endpoint.SetQueueArgument("x-delivery-limit", int.MaxValue);
        foreach (var type in Enum.GetNames<EventType>())
            endpoint.Bind(Envelope.ExchangeOf(type));
    }
}
