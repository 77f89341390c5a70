using MassTransit;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>
/// Keeps a stopping endpoint's channel open for a moment after each acknowledgement. When a channel closes, the broker forgets
/// those that it has not yet passed to the queue, and delivers their messages again.
/// </summary>
internal sealed class LastAcknowledgements : IReceiveObserver
{
    private static readonly TimeSpan TimeToReachTheQueue = TimeSpan.FromSeconds(1);

    public Task PostReceive(ReceiveContext context) => Task.Delay(TimeToReachTheQueue);

    public Task PreReceive(ReceiveContext context) => Task.CompletedTask;

    public Task ReceiveFault(ReceiveContext context, Exception exception) => Task.CompletedTask;

    public Task PostConsume<T>(ConsumeContext<T> context, TimeSpan duration, string consumerType)
        where T : class => Task.CompletedTask;

    public Task ConsumeFault<T>(ConsumeContext<T> context, TimeSpan duration, string consumerType, Exception exception)
        where T : class => Task.CompletedTask;
}
