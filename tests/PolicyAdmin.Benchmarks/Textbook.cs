using System.ComponentModel.DataAnnotations;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Benchmarks;

/// <summary>The tables of a system built the usual way, which the baselines use.</summary>
internal sealed class TextbookContext(string connectionString) : DbContext
{
    public const string Tables = """
        CREATE TABLE IF NOT EXISTS events (event_id text PRIMARY KEY, body text);
        CREATE TABLE IF NOT EXISTS policies (number text PRIMARY KEY, product text, issue_date date, sum_assured numeric, term_years int, payments_per_year int,
            age int, mortality_percent float8, second_age int, premium numeric);
        CREATE TABLE IF NOT EXISTS reserves (run_id int, policy_number text, method text, amount numeric, PRIMARY KEY (run_id, policy_number, method))
        """;

    public DbSet<TextbookEvent> Events => Set<TextbookEvent>();

    public DbSet<TextbookPolicy> Policies => Set<TextbookPolicy>();

    public DbSet<TextbookReserve> Reserves => Set<TextbookReserve>();

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseNpgsql(connectionString).UseSnakeCaseNamingConvention();
}

internal sealed record TextbookEvent([property: Key] string EventId, string Body);

[PrimaryKey(nameof(RunId), nameof(PolicyNumber), nameof(Method))]
internal sealed record TextbookReserve(int RunId, string PolicyNumber, string Method, decimal Amount);

internal sealed record TextbookPolicy(
    [property: Key] string Number, string Product, DateOnly IssueDate, decimal SumAssured, int? TermYears, int PaymentsPerYear, int Age, double MortalityPercent, int? SecondAge, decimal Premium)
{
    private static readonly Basis Basis = new(StandardMortality.Select, Interest.Fixed(0.04));

    public ContractValues Value()
    {
        var life = new Life(Age, mortalityPercent: MortalityPercent);
        var benefit = Product switch { "WL" => Benefit.WholeLife, "TERM" => Benefit.Term, _ => Benefit.Endowment };
        return Basis.Value(new Plan(benefit, TermYears, null, PaymentsPerYear).On(SecondAge is { } age ? Status.Joint(life, new Life(age)) : Status.Single(life)));
    }
}

/// <summary>EF Core loads the policies a thousand at a time, the library values each, and a row is saved for each result.</summary>
internal static class TextbookValuation
{
    private const int Sample = 20_000;
    private const int PageSize = 1000;

    public static async Task<double> SecondsForEachPolicyAsync(Rig rig, Book book, DateOnly date)
    {
        await rig.ScalarAsync(book, TextbookContext.Tables);
        await using (var context = new TextbookContext(book.Database.ConnectionString))
        {
            context.Policies.AddRange(SeededBook.Policies(Sample).Select(one =>
                new TextbookPolicy(one.Number, one.Product, one.IssueDate, one.SumAssured, one.TermYears, one.PaymentsPerYear, one.Age, one.MortalityPercent, one.SecondAge, 0)));
            await context.SaveChangesAsync(rig.Cancellation);
        }

        return await Rig.MedianAsync(rig.Repeats, run => Rig.SecondsAsync(async () =>
        {
            for (var skip = 0; skip < Sample; skip += PageSize)
            {
                await using var context = new TextbookContext(book.Database.ConnectionString);
                foreach (var policy in await context.Policies.OrderBy(policy => policy.Number).Skip(skip).Take(PageSize).ToListAsync(rig.Cancellation))
                    context.Reserves.AddRange(Reserves(run, policy, date));
                await context.SaveChangesAsync(rig.Cancellation);
            }
        })) / Sample;
    }

    private static IEnumerable<TextbookReserve> Reserves(int run, TextbookPolicy policy, DateOnly date)
    {
        var (values, time) = (policy.Value(), PolicyTime.On(policy.IssueDate, date, policy.PaymentsPerYear));
        foreach (var method in new[] { ReserveMethod.Illinois, ReserveMethod.Prospective })
        {
            var (schedule, year) = (values.Reserves(method), time.CompletedYears);
            var reserve = time.Reserve(schedule.Terminal[year], schedule.Terminal[year + 1], schedule.NetPremiums[year]);
            yield return new TextbookReserve(run, policy.Number, method.ToString(), decimal.Round((decimal)reserve * policy.SumAssured, 2));
        }
    }
}
