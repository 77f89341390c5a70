using MassTransit;
using MassTransit.Transports;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Keeps an endpoint from consuming until it is opened, and tells health whether the endpoint consumes.</summary>
internal sealed class ConsumerGate(BrokerHealth health) : IReceiveEndpointDependency, IReceiveEndpointObserver
{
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

    Task IReceiveEndpointObserver.Completed(ReceiveEndpointCompleted completed) => Report(isConsuming: false);

    Task IReceiveEndpointObserver.Faulted(ReceiveEndpointFaulted faulted) => Report(isConsuming: false);

    private Task Report(bool isConsuming)
    {
        health.IsConsuming = isConsuming;
        return Task.CompletedTask;
    }
}
