using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>RabbitMQ's management API, which makes a virtual host in a small part of the time that rabbitmqctl needs to start.</summary>
internal sealed class BrokerAdmin(Uri amqp, int managementPort)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public async Task<string> NewVirtualHostAsync()
    {
        var name = $"test-{Guid.NewGuid():N}";
        await SendAsync(HttpMethod.Put, $"vhosts/{name}", new { });
        var url = new Uri(amqp, name).AbsoluteUri;
        await AllowOnlyAsync(url, ".*");
        return url;
    }

    /// <summary>Gives the user all rights to the names that match, in the virtual host that <paramref name="url"/> names.</summary>
    public Task AllowOnlyAsync(string url, string names) =>
        SendAsync(HttpMethod.Put, $"permissions{new Uri(url).AbsolutePath}/{amqp.UserInfo.Split(':')[0]}", new { configure = names, write = names, read = names });

    /// <summary>Sets a policy for one queue of the virtual host that <paramref name="url"/> names.</summary>
    public Task SetPolicyAsync(string url, string name, string queue, object definition, int priority = 0) => SendAsync(
        HttpMethod.Put,
        $"policies{new Uri(url).AbsolutePath}/{name}",
        new Dictionary<string, object> { ["pattern"] = $"^{queue}$", ["apply-to"] = "queues", ["priority"] = priority, ["definition"] = definition });

    public async Task<bool> AnswersAsync()
    {
        try
        {
            await SendAsync(HttpMethod.Get, "health/checks/protocol-listener/amqp");
            return true;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private async Task SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, $"http://{amqp.Host}:{managementPort}/api/{path}") { Content = body is null ? null : JsonContent.Create(body) };
        request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(amqp.UserInfo)));
        using var response = await Http.SendAsync(request);
        response.EnsureSuccessStatusCode();
    }
}
