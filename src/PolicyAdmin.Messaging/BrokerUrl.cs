using System.Net.Security;
using System.Security.Authentication;
using MassTransit;
using PolicyAdmin.Core.Input;
using RabbitMQ.Client;

namespace PolicyAdmin.Messaging;

/// <summary>The parts of an amqp:// or amqps:// URL. It is no record, so that the password is never printed.</summary>
internal sealed class BrokerUrl
{
    /// <summary>The most that any RabbitMQ lets in. One message above the client's own limit would block the queue for good.</summary>
    private const uint LargestMessage = 512 * 1024 * 1024;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly Uri _url;

    private BrokerUrl(Uri url) => _url = url;

    public bool UsesTls => _url.Scheme == "amqps";

    public ushort Port => (ushort)(_url.Port > 0 ? _url.Port : UsesTls ? 5671 : 5672);

    public string VirtualHost => _url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(_url.AbsolutePath[1..]) : "/";

    public string[] Credentials => _url.UserInfo.Length == 0 ? [] : [.. _url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];

    /// <summary>As MassTransit names the broker, with no user and with a slash at the end.</summary>
    public Uri Address => new UriBuilder(UsesTls ? "rabbitmqs" : "rabbitmq", _url.Host, _url.Port, VirtualHost == "/" ? "/" : $"{_url.AbsolutePath}/").Uri;

    private bool NeedsTls => UsesTls || Port == 5671;

    public static BrokerUrl Parse(string text)
    {
        // A fault never quotes the text: where it is malformed, any part of it may be the password.
        var fault = !Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) ? "it is not a URL"
            : url.Scheme is not ("amqp" or "amqps") ? "it does not start with amqp:// or amqps://"
            : url.Host.Length == 0 ? "it names no host"
            : url.AbsolutePath.LastIndexOf('/') > 0 || url.AbsolutePath.Contains('@') ? "its path is not one virtual host"
            : url.Query.Length + url.Fragment.Length > 0 ? "it has options after ? or #, and none are supported"
            : null;
        return fault is null
            ? new BrokerUrl(url!)
            : throw new InputRefusedException("ConnectionStrings__RabbitMq", $"{fault}; expected amqp://USER:PASSWORD@HOST:PORT/VHOST, with any @ : / ? # inside a part percent-encoded");
    }

    /// <summary>For the connection that publishes.</summary>
    public ConnectionFactory Factory() => new()
    {
        HostName = _url.IdnHost,
        Port = Port,
        VirtualHost = VirtualHost,
        UserName = Credentials.ElementAtOrDefault(0) ?? ConnectionFactory.DefaultUser,
        Password = Credentials.ElementAtOrDefault(1) ?? ConnectionFactory.DefaultPass,
        Ssl = new SslOption(_url.IdnHost, enabled: NeedsTls),
        MaxInboundMessageBodySize = LargestMessage,
        RequestedHeartbeat = Heartbeat,
        RequestedConnectionTimeout = BrokerConnection.Patience,
        AutomaticRecoveryEnabled = false,
    };

    /// <summary>For the connection that consumes.</summary>
    public void ApplyTo(IRabbitMqBusFactoryConfigurator rabbit)
    {
        rabbit.Host(_url.IdnHost, Port, VirtualHost, host =>
        {
            host.MaxMessageSize(LargestMessage);
            host.Heartbeat(Heartbeat);
            if (Credentials is [var user, ..])
                host.Username(user);
            if (Credentials is [_, var password])
                host.Password(password);
            if (NeedsTls)
            {
                host.UseSsl(tls =>
                {
                    // MassTransit's defaults are TLS 1.2 alone, and trust in a certificate that anyone signed.
                    tls.Protocol = SslProtocols.None;
                    tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors);
                });
            }
        });
    }
}
