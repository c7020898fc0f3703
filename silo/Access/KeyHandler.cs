using System.Security.Claims;
using System.Text.Encodings.Web;
using InfraTwin.Silo.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace InfraTwin.Silo.Access;

/// <summary>Knows a caller by an API key. A server without credentials is on loopback, and takes every caller for its owner.</summary>
internal sealed class KeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder,
    Settings settings) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Key";

    public static string BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var token]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? token.Trim()
            : "";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var caller = !settings.Access.HasCredentials ? Caller("local user", Role.Admin)
            : ApiKeys.Find(settings.Access.Keys, BearerOf(Request)) is { } key ? Caller($"key {key.Name}", key.Role)
            : AuthenticateResult.NoResult();
        return Task.FromResult(caller);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return base.HandleChallengeAsync(properties);
    }

    private static AuthenticateResult Caller(string name, Role role) => AuthenticateResult.Success(
        new(new(new ClaimsIdentity([new(ClaimTypes.Name, name), new(ClaimTypes.Role, role.ToString())], Name)), Name));
}
