using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging;

public static class MessagingServices
{
    internal const string Queue = "policy-events";

    /// <summary>Holds the events on which the intake itself failed. Invalid ones are rejections, and never come here.</summary>
    internal const string ErrorQueue = "policy-events_error";

    private const int BatchSize = 500;
    private const int Prefetch = 3 * BatchSize;

    /// <summary>Adds the bus, which connects in the background for as long as it takes, and <see cref="PolicyBus"/>.</summary>
    /// <param name="services">Where <paramref name="consume"/> is set, these must hold an <see cref="IEventIntake"/>.</param>
    /// <param name="rabbitMqUrl">An amqp:// or amqps:// URL; null for the in-memory transport.</param>
    /// <param name="consume">Whether this process takes events from the queue.</param>
    /// <exception cref="InputRefusedException">The URL cannot be read.</exception>
    public static IServiceCollection AddPolicyMessaging(this IServiceCollection services, string? rabbitMqUrl, bool consume = true)
    {
        var broker = rabbitMqUrl is null ? null : BrokerUrl.Parse(rabbitMqUrl);
        services.AddSingleton(provider => new PolicyBus(provider.GetRequiredService<IBusControl>()));
        // The batches in hand get this long to be stored. What is left then stays unacknowledged, and the broker delivers it again.
        services.Configure<MassTransitHostOptions>(options => options.ConsumerStopTimeout = TimeSpan.FromSeconds(10));
        return services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            if (consume)
                bus.AddConsumer<PricingConsumer>(consumer => consumer.Options<BatchOptions>(batch => batch.SetMessageLimit(BatchSize).SetTimeLimit(ms: 100)));

            if (broker is null)
                bus.UsingInMemory((context, memory) => Configure(context, memory, consume, _ => { }));
            else
                bus.UsingRabbitMq((context, rabbit) => Configure(context, broker.ApplyTo(rabbit), consume, ConfigureQuorumQueue));
        });
    }

    /// <summary>Publishes what waits in the <see cref="IOutbox"/>. On the in-memory transport nobody hears it.</summary>
    public static IServiceCollection AddOutboxRelay(this IServiceCollection services, Task? databaseReady = null) =>
        services.AddHostedService(provider => ActivatorUtilities.CreateInstance<OutboxRelay>(provider, databaseReady ?? Task.CompletedTask));

    private static void Configure<TEndpoint>(IBusRegistrationContext context, IBusFactoryConfigurator<TEndpoint> bus, bool consume, Action<TEndpoint> configureTransport)
        where TEndpoint : IReceiveEndpointConfigurator
    {
        // MassTransit would keep the loggers of an earlier host in this process, even disposed ones.
        LogContext.ConfigureCurrentLogContext(context.GetRequiredService<ILoggerFactory>());
        if (!consume)
            return;

        bus.ReceiveEndpoint(Queue, (TEndpoint endpoint) =>
        {
            endpoint.PrefetchCount = Prefetch;
            endpoint.ConcurrentMessageLimit = Prefetch;
            endpoint.ConfigureConsumeTopology = false;
            endpoint.PublishFaults = false;
            // A message that was not consumed goes back to the queue, never aside.
            endpoint.RethrowFaultedMessages();
            endpoint.ThrowOnSkippedMessages();
            RawEventDeserializer.ReplaceAllOf(endpoint);
            configureTransport(endpoint);
            endpoint.ConfigureConsumer<PricingConsumer>(context);
        });
    }

    private static void ConfigureQuorumQueue(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        endpoint.SetQuorumQueue();
        // RabbitMQ 4 drops a message at its 20th redelivery, which a long database outage reaches. Version 3 refuses -1 for "never".
        endpoint.SetQueueArgument("x-delivery-limit", int.MaxValue);
        endpoint.Bind<PolicyIssued>();
        endpoint.Bind<PolicyCorrected>();
        endpoint.Bind<PolicyTerminated>();
        endpoint.Bind<PolicyReinstated>();
        endpoint.Bind<PolicyEventReversed>();
    }
}
