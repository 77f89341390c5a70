using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Web.Api;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Integration.Tests.Web.Access;

/// <summary>Walks the application's own list of endpoints, so a new route fails here until it is in the table.</summary>
[Collection(nameof(RunningApi))]
public sealed partial class RouteTests(RunningApi api)
{
    private static readonly Role[] Readers = [Role.Auditor, Role.Operator, Role.Admin];
    private static readonly Role[] Operators = [Role.Operator, Role.Admin];

    /// <summary>Null where no key is needed.</summary>
    private static readonly Dictionary<string, Role[]?> Table = new()
    {
        ["GET /health/live"] = null,
        ["GET /health/ready"] = null,
        ["GET /openapi/v1.json"] = null,
        ["GET /metrics"] = Readers,
        ["GET /jobs/{**path}"] = Readers,
        ["POST /jobs/stats"] = Readers,
        ["POST /jobs/{**path}"] = Operators,
        ["POST /v1/events"] = [Role.Issuer, Role.Admin],
        ["POST /v1/quotes"] = [Role.Issuer, .. Readers],
        ["GET /v1/catalog"] = Readers,
        ["POST /v1/catalog"] = [Role.Admin],
        ["GET /v1/policies"] = Readers,
        ["GET /v1/policies/{number}"] = Readers,
        ["GET /v1/policies/{number}/events"] = Readers,
        ["GET /v1/policies/{number}/premiums"] = Readers,
        ["GET /v1/policies/{number}/reserves"] = Readers,
        ["GET /v1/policies/{number}/schedule"] = Readers,
        ["POST /v1/valuations"] = Operators,
        ["GET /v1/valuations"] = Readers,
        ["GET /v1/valuations/{id:long}"] = Readers,
        ["GET /v1/valuations/{id:long}/reserves"] = Readers,
        ["GET /v1/valuations/{id:long}/reserves/{number}"] = Readers,
        ["GET /v1/valuations/{id:long}/summary"] = Readers,
        ["GET /v1/valuations/{id:long}/movement"] = Readers,
        ["GET /v1/valuations/{id:long}/exceptions"] = Readers,
        ["GET /v1/valuations/{id:long}/warnings"] = Readers,
        ["POST /v1/what-ifs"] = Operators,
        ["GET /v1/what-ifs/{id:long}"] = Readers,
        ["GET /v1/valuations/{id:long}/cash-flows"] = Readers,
        ["POST /v1/studies"] = Operators,
        ["GET /v1/studies/{id:long}"] = Readers,
        ["GET /v1/warnings"] = Readers,
        ["GET /v1/warnings/events"] = Readers,
        ["GET /v1/rejections"] = Readers,
        ["POST /v1/rejections/retry"] = Operators,
    };

    [Fact]
    public async Task Every_route_lets_in_the_roles_of_the_table_and_no_others()
    {
        var routes = (await RoutesAsync()).Where(route => !IsConsole(route)).ToList();
        Assert.Equal(Table.Keys.Order(), routes.Order());

        foreach (var route in routes)
        {
            var roles = Table[route];
            foreach (var bearer in new[] { null, "pa_wrong", api.Neighbours.Token("""{"aud": "other", "roles": "admin"}""") })
                Assert.Equal((route, roles is null ? "let in" : "401"), (route, await TryAsync(route, bearer)));
            foreach (var role in Enum.GetValues<Role>())
            {
                var expected = (route, role, roles?.Contains(role) ?? true ? "let in" : "403");
                Assert.Equal(expected, (route, role, await TryAsync(route, api.Key(role))));
                Assert.Equal(expected, (route, role, await TryAsync(route, api.Neighbours.Token($$"""{"roles": ["{{role}}"]}"""))));
            }
        }
    }

    [Fact]
    public void The_OpenAPI_document_has_every_route_of_the_API() => Assert.Equal(
        Table.Keys.Where(route => !route.Contains(" /jobs", StringComparison.Ordinal) && route != "GET /openapi/v1.json").Select(route => route.Replace(":long", "", StringComparison.Ordinal)).Order(),
        api.OpenApi["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject().Select(method => $"{method.Key.ToUpperInvariant()} {path.Key}")).Order());

    [Fact]
    public async Task Of_the_console_only_the_sign_in_page_answers_without_a_key()
    {
        var open = new List<string>();
        foreach (var route in (await RoutesAsync()).Where(IsConsole))
        {
            var answer = await SendAsync(route, null);
            if (answer.Status is not (401 or 302))
                open.Add(route);
        }

        Assert.Empty(open.Except(["GET /console/sign-in", "POST /console/sign-in", "GET /console/console.css"]));
        Assert.Equal(401, (await api.Service.SendAsync(null, "/console/api/")).Status);
    }

    [Fact]
    public async Task In_the_console_only_these_routes_take_no_use_case_that_an_issuer_lacks()
    {
        var open = (await EndpointsAsync())
            .Where(one => IsConsole(one.Route) && !one.Route.Contains("/console/api", StringComparison.Ordinal))
            .Where(one => RouteRoles.RolesOf(one.Endpoint.Metadata)?.Contains(Role.Issuer) ?? true)
            .Select(one => one.Route);

        // The overview sends an issuer on to the quote page.
        string[] expected =
        [
            "GET /", "GET /console", "GET /console/console.css", "GET /console/{*rest}", "GET /console/quote", "POST /console/quote",
            "GET /console/sign-in", "POST /console/sign-in", "POST /console/sign-out",
        ];
        Assert.Equal(expected.Order(), open.Order());
    }

    [Fact]
    public async Task An_auditor_sees_the_jobs_and_cannot_trigger_one()
    {
        await Support.Eventually.TrueAsync(
            async () => (await api.Service.SendAsync(api.Key(Role.Auditor), "/jobs/recurring")).Text.Contains("nightly-valuation", StringComparison.Ordinal), "the nightly job shows");

        Assert.Equal(403, (await api.Service.SendAsync(api.Key(Role.Auditor), "/jobs/recurring/trigger", "jobs[]=nightly-valuation")).Status);
        Assert.Equal(204, (await api.Service.SendAsync(api.Key(Role.Operator), "/jobs/recurring/trigger", "jobs[]=no-such-job")).Status);
    }

    private static bool IsConsole(string route) => route.Split(' ')[1] is var path && (path == "/" || path.StartsWith("/console", StringComparison.Ordinal));

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();

    private async Task<List<string>> RoutesAsync() => (await EndpointsAsync()).ConvertAll(one => one.Route);

    private async Task<List<(string Route, RouteEndpoint Endpoint)>> EndpointsAsync()
    {
        await using var app = ServiceHost.Build(api.Book.Get<BookAddress>(), null, Enum.GetValues<Duty>(), Task.CompletedTask);

        // Hangfire keeps the application's loggers in a static, and a later test that migrates would find them disposed.
        Hangfire.Logging.LogProvider.SetCurrentLogProvider(null);
        return
        [
            .. from endpoint in ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>()
               from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["ANY"]
               select ($"{method} /{endpoint.RoutePattern.RawText!.Trim('/')}", endpoint),
        ];
    }

    /// <summary>Posts get a body that changes nothing but the list of rejections.</summary>
    private Task<Answer> SendAsync(string route, string? bearer) =>
        api.Service.SendAsync(bearer, Parameter().Replace(route.Split(' ')[1], "1"), route.StartsWith("POST", StringComparison.Ordinal) ? "metrics[]=none" : null);

    private async Task<string> TryAsync(string route, string? bearer) => (await SendAsync(route, bearer)).Status switch
    {
        var status and (401 or 403 or >= 500) => $"{status}",
        _ => "let in",
    };
}
