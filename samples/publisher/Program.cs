// Publishes one policy's issue with MassTransit. The product is in samples/catalog.json.
// A stored policy cannot be deleted, so use a scratch book and a separate virtual host: see docs/integration.md.
using System.Net.Security;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using PolicyAdmin.Contracts;

if (args is not [var policyNumber] || !Uri.TryCreate(Environment.GetEnvironmentVariable("AMQP_URL"), UriKind.Absolute, out var broker))
{
    Console.Error.WriteLine("usage: AMQP_URL=amqp://USER:PASSWORD@HOST:PORT/VHOST dotnet run --project samples/publisher POLICY_NUMBER");
    return 2;
}

var issue = new PolicyIssued
{
    // Made from the policy, so that sending it again is a duplicate and not a second event.
    EventId = $"issue-{policyNumber}",
    PolicyNumber = policyNumber,
    ProductCode = "END",
    IssueDate = new DateOnly(2020, 2, 29),
    SumAssured = 10_000_000m,
    TermYears = 20,
    Insureds = [new Insured { BirthDate = new DateOnly(1980, 1, 10), Sex = "male" }],
};

await using var services = new ServiceCollection().AddMassTransit(setup =>
{
    setup.DisableUsageTelemetry();
    setup.UsingRabbitMq((_, rabbit) => rabbit.Host(broker, host =>
    {
        // By default MassTransit trusts a certificate that anyone signed.
        if (broker.Scheme == "amqps")
            host.UseSsl(tls => tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors));
    }));
}).BuildServiceProvider();

var bus = services.GetRequiredService<IBusControl>();
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
await bus.StartAsync(patience.Token);
try
{
    // Without Mandatory the broker would confirm an event and then drop it, if no queue is bound.
    await bus.Publish(issue, context => context.Mandatory = true, patience.Token);
    Console.WriteLine($"The broker has {issue.EventId}.");
    return 0;
}
catch (MessageReturnedException)
{
    Console.Error.WriteLine("error: no queue took the event; start `policyadmin serve` on this broker first");
    return 1;
}
finally
{
    await bus.StopAsync();
}
