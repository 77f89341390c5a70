using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Pipeline;

/// <summary>nginx with deploy/nginx.conf and a certificate of its own, on a loopback port.</summary>
internal sealed class Nginx : IAsyncDisposable
{
    private const string ExamplesProxyPass = "proxy_pass http://policyadmin;";

    private readonly TempFolder _folder = new();
    private readonly X509Certificate2 _certificate;
    private readonly ChildProcess _process;

    /// <param name="service">What it stands in front of.</param>
    /// <param name="upstreamPath">What to add to the example's proxy_pass; with any path, nginx decodes the request's.</param>
    public Nginx(Service service, string upstreamPath = "")
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        _certificate = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256).CreateSelfSigned(now.AddDays(-1), now.AddDays(1));

        var site = File.ReadAllText(Snapshot.PathOf("deploy/nginx.conf"));
        (string Example, string Here)[] changes =
        [
            ("listen 443", $"listen {Address.Authority}"),
            ("127.0.0.1:5080", service.Address.Authority),
            ("/etc/ssl/certs/policyadmin.pem", _folder.Write("certificate.pem", _certificate.ExportCertificatePem())),
            ("/etc/ssl/private/policyadmin.key", _folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem())),
            (ExamplesProxyPass, $"{ExamplesProxyPass[..^1]}{upstreamPath};"),
        ];
        foreach (var (example, here) in changes)
        {
            Assert.Contains(example, site, StringComparison.Ordinal);
            site = site.Replace(example, here, StringComparison.Ordinal);
        }

        // With no master process, root does not hand over to a user who cannot enter the folder.
        var main = _folder.Write("main.conf", $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            events {}
            http {
                access_log off;
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                uwsgi_temp_path uwsgi;
                scgi_temp_path scgi;
                include {{_folder.Write("site.conf", site)}};
            }
            """);
        _process = new ChildProcess(new ProcessStartInfo(TestPrograms.System("nginx"), ["-p", _folder.Path, "-c", main, "-e", "stderr"]));
    }

    public Uri Address { get; } = new($"https://127.0.0.1:{Ports.Next()}");

    public Task WaitUntilListeningAsync() => _process.WaitUntilAsync(IsListeningAsync, "nginx listens");

    /// <summary>A client that trusts this nginx alone, keeps no cookies and follows no redirects.</summary>
    public HttpClient Client(string? key = null) => new(new SocketsHttpHandler
    {
        UseProxy = false,
        UseCookies = false,
        AllowAutoRedirect = false,
        Expect100ContinueTimeout = Eventually.Deadline,
        SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => shown?.GetCertHashString() == _certificate.Thumbprint },
    })
    {
        BaseAddress = Address,
        DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
    };

    public async ValueTask DisposeAsync()
    {
        await _process.DisposeAsync();
        _certificate.Dispose();
        _folder.Dispose();
    }

    private async Task<bool> IsListeningAsync()
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, Address.Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
