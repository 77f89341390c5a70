using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace PolicyAdmin.Web.Access;

/// <summary>Checks a token with the provider's keys. Its signature is refused only by keys that were downloaded after it arrived.</summary>
internal sealed class ProviderTokenHandler(ProviderKeys keys) : JsonWebTokenHandler
{
    public override async Task<TokenValidationResult> ValidateTokenAsync(string token, TokenValidationParameters validationParameters)
    {
        var result = await base.ValidateTokenAsync(token, WithCurrentKeys(validationParameters));
        var newerKeysMayHelp = result.Exception
            is SecurityTokenSignatureKeyNotFoundException or SecurityTokenInvalidSignatureException or SecurityTokenInvalidIssuerException;
        if (!newerKeysMayHelp)
            return result;

        return await keys.RefreshAsync()
            ? await base.ValidateTokenAsync(token, WithCurrentKeys(validationParameters))
            : new TokenValidationResult { Exception = new KeysUnavailableException() };
    }

    private TokenValidationParameters WithCurrentKeys(TokenValidationParameters fromSettings)
    {
        var published = keys.Current;
        var parameters = fromSettings.Clone();
        parameters.ValidIssuers = [published.Issuer];

        // The library would try only the first key with the token's id, and a provider may give two keys the same one.
        parameters.IssuerSigningKeyResolver = (_, _, id, _) => published.SigningKeys.OrderByDescending(key => key.KeyId == id);
        return parameters;
    }

    /// <summary>The token could not be checked, so it may be a good one.</summary>
    internal sealed class KeysUnavailableException : SecurityTokenException;
}
