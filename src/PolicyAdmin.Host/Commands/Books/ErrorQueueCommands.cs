using System.CommandLine;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Messaging.Incoming;

namespace PolicyAdmin.Host.Commands.Books;

internal static class ErrorQueueCommands
{
    public static Command ErrorQueue() =>
        Terminal.Command("error-queue", "Events that wait in RabbitMQ's queue policy-events_error.", "error-queue retry").With(Retry());

    private static Command Retry() =>
        Terminal.Command("retry", "Sends them through intake again. Those that fail again stay in the queue.", "error-queue retry").OnBook(
            (book, _, cancellation) =>
                ErrorQueueRetry.RunAsync(BrokerOf(book.Get<Settings>()), book.Get<EventIntake>(), BookCommand.Actor, cancellation),
            retried => Console.WriteLine(
                $"Tried {retried.Tried}: {retried.Stored} stored, {retried.Duplicates} stored before, "
                + $"{retried.Rejected} kept as rejections, {retried.Failed} still in the queue."),
            passed: retried => retried.Rejected + retried.Failed == 0,
            warnings: retried => retried.Failures.Select(failure => $"event {failure.EventId ?? "unknown"} failed again: {failure.Reason}"));

    private static string BrokerOf(Settings settings) => settings.RabbitMq
        ?? throw new InputRefusedException("ConnectionStrings__RabbitMq", "is not set; expected the address of the broker that holds the queue");
}
