using MassTransit;
using MassTransit.Transports;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Hands batches of events to the intake. MassTransit acknowledges a batch only when this returns.</summary>
internal sealed class PricingConsumer(PatientIntake intake) : IConsumer<Batch<IncomingEvent>>
{
    public async Task Consume(ConsumeContext<Batch<IncomingEvent>> context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        try
        {
            // If the broker takes the batch back, storing it is still tried: only its success shows that it is safe to take deliveries again.
            await intake.StoreAsync([.. context.Message.Select(delivery => delivery.Message)]).WaitAsync(context.CancellationToken);
        }
        catch (OperationCanceledException)
        {
            // Unless the deliveries are cancelled too, MassTransit logs an error for each.
            foreach (var delivery in context.Message)
                (delivery.ReceiveContext as BaseReceiveContext)?.Cancel();
            context.CancellationToken.ThrowIfCancellationRequested();
            throw;
        }
    }
}
