using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Messaging;

namespace PolicyAdmin.Integration.Tests.Messaging;

public sealed class BrokerUrlTests
{
    [Theory]
    [InlineData("amqp://localhost", false, 5672, "/", new string[0])]
    [InlineData("AMQPS://ann:p%40ss%2F+:1@localhost/", true, 5671, "/", new[] { "ann", "p@ss/+:1" })]
    [InlineData("amqps://ann:x@localhost:1234/%2f", true, 1234, "/", new[] { "ann", "x" })]
    [InlineData(" amqp://ann:x@[::1]/life%20book\n", false, 5672, "life book", new[] { "ann", "x" })]
    public void Its_parts_are_decoded(string text, bool tls, int port, string virtualHost, string[] credentials)
    {
        var url = BrokerUrl.Parse(text);

        Assert.Equal((tls, port, virtualHost), (url.UsesTls, (int)url.Port, url.VirtualHost));
        Assert.Equal(credentials, url.Credentials);
    }

    [Theory]
    [InlineData("")]
    [InlineData("host=localhost;password=secret")]
    [InlineData("ann:secret@localhost")]
    [InlineData("http://ann:secret@localhost")]
    [InlineData("amqp://ann:secret@localhost:port")]
    [InlineData("amqp://localhost:12/secret@localhost")]
    [InlineData("amqp://localhost:12#secret@localhost")]
    [InlineData("amqp://ann:secret@localhost/a/b")]
    [InlineData("amqp:///secret")]
    public void A_bad_one_is_refused_without_its_password(string text)
    {
        var refusal = Assert.Throws<InputRefusedException>(() => new ServiceCollection().AddBroker(text, takesEvents: true, Task.CompletedTask));

        Assert.Equal("ConnectionStrings__RabbitMq", Assert.Single(refusal.Faults).Field);
        Assert.DoesNotContain("secret", refusal.ToString());
    }

    [Fact]
    public async Task Over_amqps_nothing_is_said_to_a_broker_whose_certificate_nobody_vouches_for()
    {
        using var key = RSA.Create(2048);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var port = Ports.Next();
        using var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();

        await using var host = await MessagingHost.StartAsync($"amqps://ann:secret@localhost:{port}", wait: false);

        // The consumer's connection and the publisher's each log their own refusal.
        string[] refusals = ["Connection Failed", "is out of reach"];
        await Eventually.PassesAsync(async () =>
        {
            using var client = await listener.AcceptTcpClientAsync().WaitAsync(Eventually.Deadline);
            if (await FirstBytesAsync(client, certificate) > 0)
                throw new InvalidOperationException("The host spoke to the broker.");
            Assert.All(refusals, refusal => Assert.Contains(host.Lines, line => line.Contains(refusal) && line.Contains("remote certificate")));
        });
    }

    private static async Task<int> FirstBytesAsync(TcpClient client, X509Certificate2 certificate)
    {
        try
        {
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsServerAsync(certificate);
            return await tls.ReadAsync(new byte[8]);
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            return 0;
        }
    }
}
