using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Api;

internal sealed record ExportedSpan(string TraceId, string Id, string ParentId, string Name, string Scope);

/// <summary>A mock identity provider and a mock OpenTelemetry collector, on one loopback port.</summary>
internal sealed class Neighbours : IAsyncDisposable
{
    public const string Audience = "policyadmin";

    private WebApplication? _server;

    public string Address { get; } = $"http://127.0.0.1:{Ports.Next()}";

    public RSA Key { get; } = RSA.Create(2048);

    public ConcurrentQueue<ExportedSpan> Spans { get; } = new();

    /// <summary>All that the collector was sent, as text.</summary>
    public ConcurrentQueue<string> Exports { get; } = new();

    public Task StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Address);
        builder.Services.AddRouting();
        _server = builder.Build();
        var key = Key.ExportParameters(includePrivateParameters: false);
        _server.MapGet("/.well-known/openid-configuration", () => new { issuer = Address, jwks_uri = $"{Address}/keys" });
        _server.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = "one", n = Base64UrlEncoder.Encode(key.Modulus), e = Base64UrlEncoder.Encode(key.Exponent) } } });
        _server.MapPost("/v1/traces", CollectAsync);
        _server.MapPost("/v1/metrics", () => Results.Ok());
        return _server.StartAsync();
    }

    /// <summary>A good token of the subject "sam", but for these claims; null leaves one out.</summary>
    public string Token(string claims, RSA? signer = null)
    {
        var payload = new JsonObject { ["iss"] = Address, ["aud"] = Audience, ["sub"] = "sam", ["exp"] = DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds() };
        foreach (var (name, value) in JsonNode.Parse(claims)!.AsObject())
        {
            payload.Remove(name);
            if (value is not null)
                payload[name] = value.DeepClone();
        }

        var key = new RsaSecurityKey(signer ?? Key) { KeyId = "one", CryptoProviderFactory = new CryptoProviderFactory { CacheSignatureProviders = false } };
        return new JsonWebTokenHandler().CreateToken(payload.ToJsonString(), new SigningCredentials(key, SecurityAlgorithms.RsaSha256));
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null)
            await _server.DisposeAsync();
        Key.Dispose();
    }

    /// <summary>The length-delimited fields of a protobuf message, by number.</summary>
    private static ILookup<int, byte[]> Fields(byte[]? message)
    {
        using var reader = new BinaryReader(new MemoryStream(message ?? []));
        var fields = new List<(int Number, byte[] Value)>();
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var (number, wireType) = Math.DivRem(reader.Read7BitEncodedInt(), 8);
            if (wireType == 0)
                reader.Read7BitEncodedInt64();
            else
                fields.Add((number, reader.ReadBytes(wireType switch { 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() })));
        }

        return fields.ToLookup(field => field.Number, field => field.Value);
    }

    private async Task CollectAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        Exports.Enqueue(Encoding.Latin1.GetString(body.ToArray()));
        foreach (var scope in Fields(body.ToArray())[1].SelectMany(resource => Fields(resource)[2]).Select(Fields))
        {
            var source = Encoding.UTF8.GetString(Fields(scope[1].First())[1].First());
            foreach (var span in scope[2].Select(Fields))
                Spans.Enqueue(new ExportedSpan(Hex(span[1]), Hex(span[2]), Hex(span[4]), Encoding.UTF8.GetString(span[5].First()), source));
        }

        static string Hex(IEnumerable<byte[]> field) => Convert.ToHexStringLower(field.FirstOrDefault() ?? []);
    }
}
