using System.Security.Cryptography;
using Microsoft.Extensions.Configuration;
using Npgsql;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Wiring;

public sealed class SettingsTests
{
    private const string Secret = "s3cret-word";

    [Theory]
    [InlineData("Valuation:TimeZone", "Valuation:TimeZone=Mars/Olympus")]
    [InlineData("Valuation:Cron", "Valuation:Cron=nightly")]
    [InlineData("Valuation:Cron", "Valuation:Cron=0 1 30 2 *")]
    [InlineData("ConnectionStrings:PostgreSQL", $"ConnectionStrings:PostgreSQL=Host=db;Password={Secret}")]
    [InlineData("ConnectionStrings:Rabbit", "ConnectionStrings:Postgres=Host=db", $"ConnectionStrings:Rabbit=amqp://u:{Secret}@broker")]
    [InlineData("Valuation:Workers", "Valuation:Workers=0")]
    [InlineData("Valuation:Zone", "Valuation:Zone=Asia/Jakarta")]
    [InlineData("Api:RequestsPerSecond", "Api:RequestsPerSecond=many")]
    [InlineData("Api:PathBase", "Api:PathBase=policyadmin")]
    [InlineData("Api:PathBase", "Api:PathBase=https://example.com/policyadmin")]
    [InlineData("Api:PathBase", "Api:PathBase=//example.com")]
    [InlineData("Api:PathBase", "Api:PathBase=/life/../book")]
    [InlineData("Api:PathBase", "Api:PathBase=/my book")]
    [InlineData("Api:PathBase", "Api:PathBase=/V1/book")]
    [InlineData("Logging:Format", "Logging:Format=xml")]
    [InlineData("Logging:LogLevel:Default", "Logging:LogLevel:Default=Loud")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_ENDPOINT=collector:4317")]
    [InlineData("Jwt", "Jwt:Audience=a")]
    [InlineData("Jwt", "Jwt:Audience=a", "Jwt:Issuer=i")]
    [InlineData("Jwt:Audience", "Jwt:Authority=https://id.example")]
    [InlineData("Jwt:Authority", "Jwt:Audience=a", "Jwt:Authority=http://id.example")]
    [InlineData("Jwt:Roles:Boss", "Jwt:Audience=a", "Jwt:Authority=https://id.example", "Jwt:Roles:Boss=b")]
    [InlineData("Jwt:SigningKeys:0", "Jwt:Audience=a", "Jwt:Issuer=i", $"Jwt:SigningKeys:0={Secret}")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=Host=db;Pasword={Secret}")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=postgres://u:{Secret}@db:port/book")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=postgres://u:{Secret}@db/book?colour=red")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=postgres://u:12/{Secret}@db/book")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=postgres://u:12#{Secret}@db/book")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=postgres://u:12?{Secret}@db/book")]
    [InlineData("ConnectionStrings:Postgres", $"ConnectionStrings:Postgres=mysql://u:{Secret}@db/book")]
    public void A_bad_setting_is_named_and_no_secret_is_repeated(string field, params string[] settings)
    {
        var refusal = Assert.Throws<InputRefusedException>(() => Read(settings));

        Assert.Equal(field, Assert.Single(refusal.Faults).Field);
        Assert.DoesNotContain(Secret, refusal.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Tokens_and_export_are_off_unless_they_are_set()
    {
        var settings = Read("Jwt:Authority=", "Jwt:Audience= ", "OTEL_EXPORTER_OTLP_ENDPOINT=", $"ConnectionStrings:Postgres=Host=db;Password={Secret}");

        Assert.Equal((null, false), (settings.Web.Jwt, settings.HasCollector));
        Assert.DoesNotContain(Secret, $"{settings}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("/", "")]
    [InlineData("/life/book-2.1/", "/life/book-2.1")]
    [InlineData("/consoles", "/consoles")]
    public void A_path_base_is_read_without_its_closing_slash(string setting, string expected) =>
        Assert.Equal(expected, Read($"Api:PathBase={setting}").Web.PathBase.ToString());

    [Fact]
    public void A_signing_key_is_a_public_one()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        Assert.Single(Read("Jwt:Audience=a", "Jwt:Issuer=i", $"Jwt:SigningKeys={key.ExportSubjectPublicKeyInfoPem()}").Web.Jwt!.SigningKeys);
        Assert.Throws<InputRefusedException>(() => Read("Jwt:Audience=a", "Jwt:Issuer=i", $"Jwt:SigningKeys={key.ExportPkcs8PrivateKeyPem()}"));
    }

    [Theory]
    [InlineData("postgres://ann:p%40ss%3Bw%2F@db:6543/my%20book?sslmode=verify-full", "Host=db;Port=6543;Username=ann;Password='p@ss;w/';Database=my book;SSL Mode=VerifyFull")]
    [InlineData("postgresql://db/book?user=ann&password=a+b&connect_timeout=3", "Host=db;Port=5432;Username=ann;Password=a+b;Database=book;Timeout=3")]
    [InlineData("postgres://ann@[::1]/book", "Host=::1;Port=5432;Username=ann;Database=book")]
    [InlineData("postgres:///book?host=/run/pg", "Host=/run/pg;Port=5432;Database=book")]
    public void A_postgres_URL_is_read_as_libpq_reads_it(string url, string expected)
    {
        static IEnumerable<string> Parts(string? text) => new NpgsqlConnectionStringBuilder(text).Select(part => $"{part}").Order();

        Assert.Equal(Parts(expected), Parts(Read($"ConnectionStrings:Postgres={url}").Postgres));
    }

    [Fact]
    public async Task Arguments_outrank_the_environment_which_outranks_the_file_and_every_fault_stops_start_up()
    {
        using var cli = new Cli($"postgres://u:{Secret}@127.0.0.1:port/book");
        cli.Home.Write("appsettings.json", """{"Valuation": {"Cron": "file", "TimeZone": "file", "Workers": "file"}}""");
        cli.Settings["Valuation__TimeZone"] = cli.Settings["Valuation__Workers"] = "environment";

        var result = await cli.RunAsync("serve", "--Valuation:Workers", "argument");

        Assert.Equal(1, result.ExitCode);
        Assert.All(
            ["Valuation:Cron: found \"file\"", "Valuation:TimeZone: found \"environment\"", "Valuation:Workers: found \"argument\"", "ConnectionStrings:Postgres"],
            fault => Assert.Contains(fault, result.Error, StringComparison.Ordinal));
        Assert.DoesNotContain(Secret, result.Output + result.Error, StringComparison.Ordinal);
    }

    private static Settings Read(params string[] settings) => Settings.From(new ConfigurationBuilder().AddCommandLine(settings).Build(), "home");
}
