using Npgsql;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Persistence.Connections;

namespace PolicyAdmin.Integration.Tests.Persistence.Connections;

public sealed class PostgresAddressTests
{
    [Theory]
    [InlineData("postgres://db/book?gssencmode=disable&channel_binding=require", "Host=db;Port=5432;Database=book;GSS Encryption Mode=Disable;Channel Binding=Require")]
    [InlineData("postgres://a:1,b,[::1]:3/book?target_session_attrs=read-write", "Host=a:1,b:5432,[::1]:3;Database=book;Target Session Attributes=read-write")]
    [InlineData("postgres:///book?host=a,b&port=7&load_balance_hosts=random", "Host=a:7,b:7;Database=book;Load Balance Hosts=true")]
    [InlineData("postgres://db?keepalives=1&keepalives_idle=30&keepalives_interval=9&keepalives_count=5&tcp_user_timeout=1", "Host=db;Port=5432;TCP Keepalive=true;TCP Keepalive Time=30;TCP Keepalive Interval=9")]
    [InlineData("postgres://db?keepalives_idle=30&keepalives=0", "Host=db;Port=5432;TCP Keepalive=false;TCP Keepalive Time=0;TCP Keepalive Interval=0")]
    [InlineData("postgres://db/?sslrootcert=system&sslnegotiation=direct", "Host=db;Port=5432;SSL Mode=VerifyFull;SSL Negotiation=Direct")]
    [InlineData("postgres://db/?sslmode=verify-ca&ssl=true&require_auth=scram-sha-256,md5", "Host=db;Port=5432;SSL Mode=VerifyCA;Require Auth=ScramSHA256,MD5")]
    [InlineData("postgres://%2Frun%2Fpg/book?options=-c%20jit%3Doff&maximum_pool_size=9", "Host=/run/pg;Port=5432;Database=book;Options=\"-c jit=off\";Maximum Pool Size=9")]
    [InlineData("postgres://db?application_name=a&client_encoding=UTF8&connect_timeout=3&krbsrvname=k&passfile=p", "Host=db;Port=5432;Application Name=a;Client Encoding=UTF8;Timeout=3;Kerberos Service Name=k;Passfile=p")]
    [InlineData("postgres://db?sslcert=c&sslkey=k&sslpassword=p&sslrootcert=r", "Host=db;Port=5432;SSL Certificate=c;SSL Key=k;SSL Password=p;Root Certificate=r")]
    [InlineData("postgres:///book?host=a:1,[::1]:2,::1", "Host=a:1,[::1]:2,[::1]:5432;Database=book")]
    [InlineData("postgres://db?connect_timeout=3600&client_encoding=auto&max_protocol_version=latest", "Host=db;Port=5432;Timeout=1024")]
    [InlineData(@"host=db port=7 dbname=book user=ann password='a b\';c'", "Host=db;Port=7;Database=book;Username=ann;Password=\"a b';c\"")]
    [InlineData("host=db;password=a b=c", "Host=db;Password=\"a b=c\"")]
    public void Libpq_options_become_Npgsql_ones(string address, string expected)
    {
        var faults = new List<Fault>();

        var read = PostgresAddress.ToConnectionString(address, faults);

        Assert.Empty(faults);
        Assert.Equal(Parts(expected), Parts(read));
    }

    [Theory]
    [InlineData("postgres://u:secret@db/book?sslcrl=revoked.pem", "the option sslcrl")]
    [InlineData("postgres://u:secret@db/book?host=a,b,c&port=1,2", "one for each host")]
    [InlineData("postgres://u:secret@db/book?target_session_attrs=leader", "a value for target_session_attrs")]
    [InlineData("postgres://u:secret@db/book?sslmode=strict", "a value for sslmode")]
    [InlineData("postgres://u:123?secret=x@db/book", "cannot be read")]
    [InlineData("postgres://u:secret@db:99999/book", "cannot be read")]
    [InlineData("Host=db;Password=secret;Minimum Pool Size=9;Maximum Pool Size=2", "cannot be read")]
    [InlineData("Host=db;Password=secret;SSL Negotiation=Direct", "cannot be read")]
    [InlineData("Password=secret", "cannot be read")]
    public void What_cannot_be_obeyed_is_refused_without_the_password(string address, string reason)
    {
        var faults = new List<Fault>();

        Assert.Null(PostgresAddress.ToConnectionString(address, faults));

        Assert.Contains(reason, Assert.Single(faults).ToString());
        Assert.DoesNotContain("secret", faults[0].ToString());
    }

    [Theory]
    [InlineData("Host=a;Target Session Attributes=primary", null)]
    [InlineData("Host=a,b", "primary")]
    [InlineData("Host=a,b;Target Session Attributes=prefer-standby", "primary")]
    [InlineData("Host=a,b;Target Session Attributes=standby", "standby")]
    public void Work_is_never_split_between_a_primary_and_a_standby(string address, string? target) =>
        Assert.Equal(target, ConnectionSettings.WithDefaults(address).TargetSessionAttributes);

    private static IEnumerable<string> Parts(string? connectionString) =>
        new NpgsqlConnectionStringBuilder(connectionString).Select(part => $"{part.Key}={part.Value}").Order(StringComparer.Ordinal);
}
