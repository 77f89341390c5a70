using System.Text.Json;
using Microsoft.Extensions.Configuration;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Integration.Tests.Web.Access;

public sealed class TokenRolesTests
{
    [Theory]
    [InlineData("Issuer Auditor", """{"roles": " auditor  ISSUER"}""")]
    [InlineData("Issuer", """{"scope": "openid issuer profile"}""", "RoleClaim=scope")]
    [InlineData("Issuer", """{"access": {"scp": "openid issuer"}}""", "RoleClaim=access.scp")]
    [InlineData("Auditor", """{"scope": "openid book.read admin"}""", "RoleClaim=scope", "Roles:Auditor=book.read")]
    [InlineData("Admin", """{"roles": "Policy Admins"}""", "Roles:Admin=Policy Admins")]
    [InlineData("Admin", """{"roles": ["staff", "Policy Admins"]}""", "Roles:Admin=Policy Admins")]
    [InlineData("Auditor", """{"roles": "Policy Admins"}""", "Roles:Auditor=Policy Admins", "Roles:Admin=Admins", "Roles:Issuer=Policy")]
    [InlineData("", """{"roles": "Printer Admin"}""")]
    [InlineData("", """{"roles": ["not admin", "auditor admin"]}""")]
    [InlineData("", """{"scope": ["not admin"]}""", "RoleClaim=scope")]
    [InlineData("", """{"scope": {"note": "is not admin here"}}""", "RoleClaim=scope")]
    [InlineData("", """{"scope": "admin"}""")]
    [InlineData("Auditor", """{"roles": 4711}""", "Roles:Auditor=4711")]
    public void Spaces_separate_roles_only_in_a_text_that_is_clearly_a_list(string expected, string claims, params string[] jwt)
    {
        string[] settings = ["Audience=a", "Authority=https://id.example", .. jwt];
        var configuration = new ConfigurationBuilder().AddCommandLine([.. settings.Select(setting => $"Jwt:{setting}")]).Build();

        var roles = TokenRoles.Of(JsonElement.Parse(claims), Settings.From(configuration, "home").Web.Jwt!);

        Assert.Equal(expected.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(), roles.Select(role => $"{role}").Order());
    }
}
