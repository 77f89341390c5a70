using RabbitMQ.Client;

namespace PolicyAdmin.Messaging;

internal static class Channels
{
    /// <summary>Closes a channel whose state is unknown after a failure, without waiting for a broker that may not answer.</summary>
    public static void Abandon(this IChannel channel) =>
        _ = Task.Run(async () => await channel.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing));
}
