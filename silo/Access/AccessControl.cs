using System.Net;
using System.Security.Claims;
using System.Threading.RateLimiting;
using InfraTwin.Scans;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.IdentityModel.Tokens;

namespace InfraTwin.Silo.Access;

/// <summary>Who may call what, and how often.</summary>
internal static class AccessControl
{
    private const int BurstSeconds = 5;

    public static IServiceCollection AddAccessControl(this IServiceCollection services, Settings settings)
    {
        // The core alone, because the rest would keep data protection keys in the home folder, and nothing here uses cookies.
        services.AddAuthenticationCore(options => options.DefaultScheme = KeyHandler.Name).AddWebEncoders();
        services.AddSingleton<IAuthenticationConfigurationProvider, NoOtherSettings>();
        var jwt = settings.Access.Jwt;
        var authentication = new AuthenticationBuilder(services).AddScheme<AuthenticationSchemeOptions, KeyHandler>(
            KeyHandler.Name,
            options =>
                options.ForwardDefaultSelector = context =>
                    jwt.Issuer is not null && KeyHandler.BearerOf(context.Request).Contains('.')
                        ? JwtBearerDefaults.AuthenticationScheme
                        : null);
        if (jwt.Issuer is not null)
        {
            var keys = jwt.KeySet is null ? null : SigningKeys(jwt.KeySet);
            authentication.AddJwtBearer(options =>
            {
                (options.Authority, options.MapInboundClaims) = (keys is null ? jwt.Issuer : null, false);
                options.TokenValidationParameters = new()
                {
                    ValidIssuer = jwt.Issuer,
                    ValidAudience = jwt.Audience,
                    IssuerSigningKeys = keys,
                    NameClaimType = "sub",
                    RoleClaimType = jwt.RoleClaim,
                    ClockSkew = TimeSpan.FromMinutes(1),
                };
            });
        }

        // A route that names no role is for admins, so that one that was forgotten is not open.
        var authorization = services.AddAuthorizationBuilder().SetFallbackPolicy(Policy(Role.Admin));
        Array.ForEach(Enum.GetValues<Role>(), role => authorization.AddPolicy(role.ToString(), Policy(role)));
        return services.AddRateLimiter(limiter =>
        {
            var rate = settings.Limits.RequestsPerSecond;
            limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context => RateLimitPartition.GetTokenBucketLimiter(
                context.User.Identity?.Name ?? $"from {context.Connection.RemoteIpAddress}",
                _ => new() { TokenLimit = BurstSeconds * rate, TokensPerPeriod = rate, ReplenishmentPeriod = TimeSpan.FromSeconds(1) }));
        });
    }

    public static void UseAccessControl(this WebApplication app, Settings settings)
    {
        if (!settings.Access.HasCredentials)
        {
            app.Use(RefuseOtherSites);
        }

        app.UseAuthentication().UseRateLimiter().UseAuthorization();
    }

    public static T Requires<T>(this T endpoints, Role role)
        where T : IEndpointConventionBuilder => endpoints.RequireAuthorization(role.ToString());

    /// <summary>The caller's name in the audit trail.</summary>
    public static string Actor(this ClaimsPrincipal user) => user.Identity?.Name ?? "a token without a subject";

    /// <summary>The highest of the caller's roles; null if it has none of ours.</summary>
    public static Role? Rank(this ClaimsPrincipal user) => (
        from claim in user.Identities.SelectMany(identity => identity.FindAll(identity.RoleClaimType))
        from role in Enum.GetValues<Role>()
        where claim.Value.Equals(role.ToString(), StringComparison.OrdinalIgnoreCase)
        select (Role?)role).Max();

    private static AuthorizationPolicy Policy(Role least) =>
        new AuthorizationPolicyBuilder().RequireAuthenticatedUser().RequireAssertion(context => context.User.Rank() >= least).Build();

    /// <summary>
    /// Without this, any web page that the owner opens could reach the server, directly or by rebinding its name to loopback.
    /// </summary>
    private static Task RefuseOtherSites(HttpContext context, RequestDelegate next)
    {
        var (request, host) = (context.Request, context.Request.Host.Host);
        Refuse.Unless(
            (
                host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
                || IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address))
                && request.Headers.Origin.All(origin => origin == $"{request.Scheme}://{request.Host}")
                && request.Headers["Sec-Fetch-Site"].All(site => site is "same-origin" or "none"),
            "A server without credentials answers only to its own loopback address, and not to other sites.",
            StatusCodes.Status403Forbidden);
        return next(context);
    }

    private static IList<SecurityKey> SigningKeys(string file)
    {
        try
        {
            using var reader = new StreamReader(InputFile.At(file).Open());
            return new JsonWebKeySet(reader.ReadToEnd()).GetSigningKeys() is [_, ..] keys
                ? keys
                : throw new ArgumentException("It has no keys.");
        }
        catch (ArgumentException)
        {
            throw new InputException(file, "this is not a JSON Web Key Set with signing keys", "Save it from the issuer's jwks_uri");
        }
    }

    /// <summary>Tokens are checked by <see cref="JwtSettings"/> alone.</summary>
    private sealed class NoOtherSettings : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
