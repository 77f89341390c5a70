using MassTransit;
using PolicyAdmin.Contracts;

namespace PolicyAdmin.Integration.Tests.Messaging;

/// <summary>A system that publishes the contracts with MassTransit's own defaults.</summary>
internal static class Upstream
{
    public static PolicyIssued Issue(string policyNumber, string productCode = "END") => new()
    {
        EventId = $"issue-{policyNumber}",
        PolicyNumber = policyNumber,
        ProductCode = productCode,
        IssueDate = new DateOnly(2020, 2, 29),
        SumAssured = 1234567.80m,
        TermYears = 20,
        Insureds = [new Insured { Age = 40, Sex = "male" }],
    };

    /// <summary>An issue, a correction, a lapse, and a reinstatement that is reversed.</summary>
    public static object[] WholeLifeCycle(string policyNumber, string productCode = "END")
    {
        var issue = Issue(policyNumber, productCode);
        return
        [
            issue,
            new PolicyCorrected
            {
                EventId = "correction",
                PolicyNumber = policyNumber,
                Revision = 1,
                ProductCode = productCode,
                IssueDate = issue.IssueDate,
                SumAssured = 100000m,
                TermYears = 20,
                Insureds = [new Insured { BirthDate = new DateOnly(1980, 1, 10), Sex = "male" }],
                ChargedAnnualPremium = 3500.50m,
            },
            new PolicyTerminated { EventId = "lapse", PolicyNumber = policyNumber, EffectiveDate = new DateOnly(2022, 3, 1), Reason = "lapse" },
            new PolicyReinstated { EventId = "reinstatement", PolicyNumber = policyNumber, EffectiveDate = new DateOnly(2022, 6, 1) },
            new PolicyEventReversed { EventId = "reversal", PolicyNumber = policyNumber, Reverses = "reinstatement" },
        ];
    }

    /// <summary>Publishes messages, all under one MessageId, as a careless sender would.</summary>
    public static async Task PublishAsync(string url, IEnumerable<object> messages, bool rawJson = false)
    {
        // A bus made without a container has no usage telemetry.
        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(url));
            if (rawJson)
                rabbit.UseRawJsonSerializer();
        });
        await bus.StartAsync();
        var sharedId = Guid.NewGuid();
        await Task.WhenAll(messages.Select(message => bus.Publish(message, context => context.MessageId = sharedId)));
        await bus.StopAsync();
    }
}
