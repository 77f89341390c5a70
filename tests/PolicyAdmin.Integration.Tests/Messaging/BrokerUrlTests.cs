using Microsoft.Extensions.DependencyInjection;
using PolicyAdmin.Core.Input;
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
        var refusal = Assert.Throws<InputRefusedException>(() => new ServiceCollection().AddPolicyMessaging(text));

        Assert.Equal("ConnectionStrings__RabbitMq", Assert.Single(refusal.Faults).Field);
        Assert.DoesNotContain("secret", refusal.ToString());
    }
}
