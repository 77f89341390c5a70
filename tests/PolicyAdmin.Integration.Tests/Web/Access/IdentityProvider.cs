using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Access;

/// <summary>A mock identity provider whose keys a test can change, and which can fail.</summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    private readonly WebApplication _server;
    private int _downloads;

    public IdentityProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Address);
        builder.Services.AddRouting();
        _server = builder.Build();
        _server.MapGet("/.well-known/openid-configuration", () => Failure ?? Results.Json(new { issuer = Address, jwks_uri = $"{Address}/keys" }));
        _server.MapGet("/keys", () =>
        {
            Interlocked.Increment(ref _downloads);
            return new { keys = Published.Select(PublicPart) };
        });
    }

    public string Address { get; } = $"http://127.0.0.1:{Ports.Next()}";

    public IReadOnlyList<ECDsaSecurityKey> Published { get; set; } = [];

    /// <summary>What it answers in place of its discovery document.</summary>
    public IResult? Failure { get; set; }

    /// <summary>How often the keys were asked for.</summary>
    public int Downloads => _downloads;

    public static ECDsaSecurityKey NewKey(string? id) => new(ECDsa.Create(ECCurve.NamedCurves.nistP256)) { KeyId = id };

    public Task StartAsync() => _server.StartAsync();

    /// <summary>A token of an auditor.</summary>
    public string Token(ECDsaSecurityKey key)
    {
        var expiry = DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds();
        var claims = new JsonObject { ["iss"] = Address, ["aud"] = Neighbours.Audience, ["sub"] = "sam", ["exp"] = expiry, ["roles"] = "auditor" };
        return new JsonWebTokenHandler().CreateToken(claims.ToJsonString(), new SigningCredentials(key, SecurityAlgorithms.EcdsaSha256));
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private static JsonObject PublicPart(ECDsaSecurityKey key)
    {
        var point = key.ECDsa.ExportParameters(includePrivateParameters: false).Q;
        var part = new JsonObject
        {
            ["kty"] = "EC",
            ["crv"] = "P-256",
            ["x"] = Base64UrlEncoder.Encode(point.X),
            ["y"] = Base64UrlEncoder.Encode(point.Y),
        };
        if (key.KeyId is not null)
            part["kid"] = key.KeyId;
        return part;
    }
}
