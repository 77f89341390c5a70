using System.Text.RegularExpressions;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Access;

/// <summary>Where the console's cookie counts outside the console.</summary>
[Collection(nameof(RunningApi))]
public sealed partial class CookieTests(RunningApi api)
{
    private static readonly (string, string) FromTheDashboard = ("X-Requested-With", "XMLHttpRequest");

    [Theory]
    [InlineData(Role.Admin, "/v1/catalog", 401)]
    [InlineData(Role.Admin, "/metrics", 401)]
    [InlineData(Role.Auditor, "/jobs", 200)]
    [InlineData(Role.Issuer, "/jobs", 403)]
    [InlineData(Role.Issuer, "/console/api/", 200)]
    [InlineData(Role.Issuer, "/console/api/scalar.js", 200)]
    public async Task It_opens_the_dashboard_and_the_API_browser_alone(Role role, string url, int status) =>
        Assert.Equal(status, (await api.Service.SendAsync(null, url, null, await SignInAsync(role))).Status);

    [Fact]
    public async Task A_command_needs_an_operator_on_the_dashboards_own_page()
    {
        const string Command = "/jobs/recurring/trigger", Form = "jobs[]=no-such-job";
        var cookie = await SignInAsync(Role.Operator);

        Assert.Equal(204, (await api.Service.SendAsync(null, Command, Form, cookie, FromTheDashboard)).Status);
        Assert.Equal(403, (await api.Service.SendAsync(null, Command, Form, cookie)).Status);
        Assert.Equal(403, (await api.Service.SendAsync(null, Command, Form, await SignInAsync(Role.Auditor), FromTheDashboard)).Status);
    }

    private static (string, string) CookieOf(Answer answer) => ("Cookie", string.Join("; ", answer.Headers.GetValues("Set-Cookie").Select(cookie => cookie.Split(';')[0])));

    [GeneratedRegex("name=\"token\" value=\"([^\"]+)\"")]
    private static partial Regex FormToken();

    private async Task<(string, string)> SignInAsync(Role role)
    {
        var page = await api.Service.SendAsync(null, "/console/sign-in");
        return CookieOf(await api.Service.SendAsync(null, "/console/sign-in", $"token={FormToken().Match(page.Text).Groups[1]}&key={api.Key(role)}", CookieOf(page)));
    }
}
