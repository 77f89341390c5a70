using PolicyAdmin.Application.Access;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Messaging;

/// <summary>Changes, deaths and the terms of loans and annuities, through the real <c>serve</c> by each way in.</summary>
public sealed class PlanEventTests(Servers servers)
{
    private static readonly DateOnly Changed = new(2021, 6, 1);

    /// <summary>The events of <see cref="PlanBook"/>.</summary>
    private static readonly object[] Messages =
    [
        Issue("LOAN", 50000) with { TermMonths = 30, LoanRate = 0.125, ChargedAnnualPremium = 912, Group = "Bank A" },
        Issue("SAVE", 10000) with { TermYears = 10 },
        Issue("SCHOOL", 8000) with { TermYears = 10 },
        Issue("PENSION", 1200) with { DeferredYears = 1, GuaranteedYears = 5, Group = "Fund B" },
        Issue("TERM", 9000) with { TermYears = 10, ChargedAnnualPremium = 30 },
        new PolicyChanged { EventId = "K/SAVE:paidUp:2021-06-01", PolicyNumber = "K/SAVE", EffectiveDate = Changed, Change = "paidUp" },
        new PolicyChanged { EventId = "K/TERM:reduced:2021-06-01", PolicyNumber = "K/TERM", EffectiveDate = Changed, Change = "reduced", SumAssured = 6000 },
        new InsuredDied { EventId = "K/SCHOOL:died:1", PolicyNumber = "K/SCHOOL", EffectiveDate = Changed, Insured = 1 },
    ];

    [Theory]
    [InlineData("envelope")]
    [InlineData("raw contract")]
    [InlineData("bare JSON")]
    [InlineData("HTTP")]
    public async Task They_give_the_same_policies_by_every_way(string way)
    {
        await using var book = await servers.NewBookAsync(PlanBook.Catalog);
        var key = await book.Keys.CreateAsync("upstream", Role.Admin, default);
        var url = await servers.NewVirtualHostAsync();
        using var cli = new Cli(book.Database.ConnectionString, url) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        await using var broker = await AmqpClient.ConnectAsync(url);
        await using var service = await Service.StartAsync(cli);
        await broker.WaitForConsumerAsync();
        Task<Answer> PostAsync() => service.SendAsync(key, "/v1/events", $"[{string.Join(',', PlanBook.Events)}]");

        await (way switch
        {
            "HTTP" => PostAsync(),
            "bare JSON" => broker.SendAsync(PlanBook.Events),
            _ => Upstream.PublishAsync(url, Messages, rawJson: way == "raw contract"),
        });

        await Eventually.PassesAsync(
            async () => Assert.Equal(["8"], await book.LinesAsync("SELECT count(*) FROM audit.events WHERE event_id IS NOT NULL")), () => service.Log);
        var policies = (await service.SendAsync(key, "/v1/policies?asOf=2021-06-01")).Json["items"]!.AsArray();
        string Fields(string number, params string[] names) =>
            string.Join(' ', names.Select(name => policies.Single(policy => $"{policy!["policyNumber"]}" == number)![name]));
        Assert.Equal("30 0.125 Bank A 2022-07-01", Fields("K/LOAN", "termMonths", "loanRate", "group", "endDate"));
        Assert.Equal("1 5 Fund B", Fields("K/PENSION", "deferredYears", "guaranteedYears", "group"));
        Assert.Equal("true 1600.00", Fields("K/SAVE", "paidUp", "sumAssured"));
        Assert.Equal("6000.00 20.00", Fields("K/TERM", "sumAssured", "annualPremiumAfterChange"));
        Assert.Equal("payingAfterDeath", Fields("K/SCHOOL", "status"));

        // An event that had lost or changed a field on its way would now be in conflict.
        Assert.All((await PostAsync()).Json.AsArray(), outcome => Assert.Equal("duplicate", $"{outcome!["outcome"]}"));
    }

    private static PolicyIssued Issue(string kind, decimal sumAssured) => new()
    {
        EventId = $"K/{kind}:0",
        PolicyNumber = $"K/{kind}",
        ProductCode = $"K-{kind}",
        IssueDate = new DateOnly(2020, 1, 1),
        SumAssured = sumAssured,
        Insureds = [new Insured { Age = 30 }],
    };
}
