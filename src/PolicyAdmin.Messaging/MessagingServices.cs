using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Messaging.Incoming;
using PolicyAdmin.Messaging.Outgoing;

namespace PolicyAdmin.Messaging;

/// <summary>Throws <see cref="StoreUnavailableException"/> unless the database can take a write now. No event is taken from the queue while it does.</summary>
public delegate Task StoreCheck(CancellationToken cancellation);

public static class MessagingServices
{
    /// <summary>Adds the outbox relay, the consumer and <see cref="BrokerHealth"/>. They connect in the background, for as long as it takes.</summary>
    /// <param name="services">These must hold an <see cref="IOutbox"/>, an <see cref="IEventIntake"/> and a <see cref="StoreCheck"/>.</param>
    /// <param name="rabbitMqUrl">An amqp:// or amqps:// URL.</param>
    /// <param name="takesEvents">Whether this process reads the queue of events.</param>
    /// <param name="databaseReady">Completes when the database has been migrated.</param>
    /// <exception cref="InputRefusedException">The URL cannot be read.</exception>
    public static IServiceCollection AddBroker(this IServiceCollection services, string rabbitMqUrl, bool takesEvents, Task databaseReady)
    {
        var url = BrokerUrl.Parse(rabbitMqUrl);
        services.AddSingleton(url).AddSingleton<BrokerConnection>().AddSingleton<ErrorQueue>().AddSingleton<Publisher>();
        services.AddSingleton(provider => new BrokerHealth(provider.GetRequiredService<BrokerConnection>(), takesEvents));
        services.AddHostedService<BrokerWatch>();
        services.AddHostedService(provider => ActivatorUtilities.CreateInstance<OutboxRelay>(provider, databaseReady));
        if (!takesEvents)
            return services;

        return services
            .AddSingleton<SetAside>(provider => provider.GetRequiredService<ErrorQueue>().AddAsync)
            .AddBus(bus => bus.UsingRabbitMq((context, rabbit) => url.ApplyTo(WithOwnLog(context, rabbit))))
            .AddHostedService(provider => ActivatorUtilities.CreateInstance<QueueReader>(provider, databaseReady));
    }

    /// <summary>Adds the same consumer on MassTransit's in-memory transport, and the <see cref="InMemorySender"/> that sends to it.</summary>
    /// <remarks>It has no error queue: an event that cannot be stored is only logged.</remarks>
    public static IServiceCollection AddInMemoryBus(this IServiceCollection services) => services
        .AddSingleton<InMemorySender>()
        .AddSingleton<SetAside>((_, _, _) => Task.CompletedTask)
        .AddBus(bus => bus.UsingInMemory((context, memory) =>
            WithOwnLog(context, memory).ReceiveEndpoint(EventQueue.Name, (IInMemoryReceiveEndpointConfigurator endpoint) => EventQueue.Configure(endpoint, context))));

    private static IServiceCollection AddBus(this IServiceCollection services, Action<IBusRegistrationConfigurator> useTransport) => services
        .AddSingleton<PatientIntake>()
        .AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.AddConsumer<PricingConsumer>(consumer => consumer.Options<BatchOptions>(batch => batch.SetMessageLimit(EventQueue.BatchSize).SetTimeLimit(ms: 100)));
            useTransport(bus);
        });

    /// <summary>MassTransit would keep the loggers of an earlier host in this process, even disposed ones.</summary>
    private static TBus WithOwnLog<TBus>(IBusRegistrationContext context, TBus bus)
    {
        LogContext.ConfigureCurrentLogContext(context.GetRequiredService<ILoggerFactory>());
        return bus;
    }
}
