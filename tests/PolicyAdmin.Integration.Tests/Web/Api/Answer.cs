using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Api;

internal sealed record Answer(int Status, string Text, string? MediaType, HttpResponseHeaders Headers)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public void AssertProblem(int status, string detail)
    {
        Assert.Equal((status, "application/problem+json"), (Status, MediaType));
        Assert.Contains(detail, $"{Json["detail"]}", StringComparison.Ordinal);
    }
}

internal static class Asking
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false, Expect100ContinueTimeout = Eventually.Deadline })
    {
        Timeout = Eventually.Deadline,
    };

    /// <summary>A GET, or a POST where there is a body.</summary>
    public static async Task<Answer> SendAsync(this Service service, string? bearer, string url, string? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(service.Address, url));
        request.Headers.Authorization = bearer is null ? null : new AuthenticationHeaderValue("Bearer", bearer);
        if (body is not null)
            request.Content = new StringContent(body, Encoding.UTF8, url.StartsWith("/v1", StringComparison.Ordinal) ? "application/json" : "application/x-www-form-urlencoded");

        // A refusal of a long body would otherwise break the connection while it is still being sent.
        request.Headers.ExpectContinue = body?.Length > 4096;
        foreach (var (name, value) in headers)
            request.Headers.Add(name, value);
        using var response = await Http.SendAsync(request);
        return new Answer((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Content.Headers.ContentType?.MediaType, response.Headers);
    }
}
