using MassTransit;
using MassTransit.Transports;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Keeps an endpoint from consuming until it is opened, and tells health whether the endpoint consumes.</summary>
internal sealed class ConsumerGate(BrokerHealth health) : IReceiveEndpointDependency, IReceiveEndpointObserver
{
    private static readonly TimeSpan TimeForLastAcknowledgements = TimeSpan.FromMilliseconds(300);

    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    Task IReceiveEndpointDependency.Ready => _opened.Task;

    public void Attach(IReceiveEndpointConfigurator endpoint)
    {
        endpoint.AddDependency(this);
        endpoint.ConnectReceiveEndpointObserver(this);
    }

    public void Open() => _opened.SetResult();

    /// <summary>An endpoint cannot stop while it waits for the gate.</summary>
    public void Close() => _opened.TrySetCanceled();

    Task IReceiveEndpointObserver.Ready(ReceiveEndpointReady ready) => Report(isConsuming: ready.IsStarted);

    Task IReceiveEndpointObserver.Stopping(ReceiveEndpointStopping stopping) => Report(isConsuming: false);

    async Task IReceiveEndpointObserver.Completed(ReceiveEndpointCompleted completed)
    {
        await Report(isConsuming: false);

        // The channel closes when this returns, and the broker then forgets the acknowledgements that it has not yet passed to the queue.
        await Task.Delay(TimeForLastAcknowledgements);
    }

    Task IReceiveEndpointObserver.Faulted(ReceiveEndpointFaulted faulted) => Report(isConsuming: false);

    private Task Report(bool isConsuming)
    {
        health.IsConsuming = isConsuming;
        return Task.CompletedTask;
    }
}
