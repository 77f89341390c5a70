using MassTransit;
using MassTransit.Transports;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Keeps an endpoint from consuming until it is opened, and tells health whether the endpoint consumes.</summary>
internal sealed class ConsumerGate(BrokerHealth health) : IReceiveEndpointDependency, IReceiveEndpointObserver
{
    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ConnectHandle? _observing;

    Task IReceiveEndpointDependency.Ready => _opened.Task;

    public void Attach(IReceiveEndpointConfigurator endpoint)
    {
        endpoint.AddDependency(this);
        _observing = endpoint.ConnectReceiveEndpointObserver(this);
    }

    public void Open() => _opened.SetResult();

    public void Close()
    {
        // An endpoint cannot stop while it waits here.
        _opened.TrySetCanceled();
        _observing?.Disconnect();
        health.IsConsuming = false;
    }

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
