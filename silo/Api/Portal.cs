using System.Reflection;
using System.Security.Claims;
using InfraTwin.Exchange;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using Microsoft.Extensions.FileProviders;

namespace InfraTwin.Silo.Api;

/// <summary>Serves the web application. Its files hold no data, so anybody may have them; all else comes through the API.</summary>
internal static class Portal
{
    public static void UsePortal(this WebApplication app, MapSettings map)
    {
        var tiles = map.Tiles is null ? "" : $" {new Uri(map.Tiles).GetLeftPart(UriPartial.Authority)}";
        var policy = "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; font-src 'self'; "
            + $"img-src 'self' blob: data:{tiles}; connect-src 'self'{tiles}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        var options = new FileServerOptions { FileProvider = new EmbeddedFileProvider(Assembly.Load("InfraTwin.Portal"), "") };
        options.StaticFileOptions.OnPrepareResponse = file =>
        {
            var headers = file.Context.Response.Headers;
            (headers.ContentSecurityPolicy, headers.XContentTypeOptions) = (policy, "nosniff");

            // Every other file has the hash of its content in its name.
            headers.CacheControl = file.File.Name == "index.html" ? "no-cache" : "public, max-age=31536000, immutable";
        };
        app.UseFileServer(options);
    }

    /// <summary>It is open to all, so that a page can ask whether it must sign in.</summary>
    public static void MapCaller(this RouteGroupBuilder api, Settings settings)
    {
        var map = settings.Map.Tiles is { } tiles ? new BackgroundMap(tiles, settings.Map.Attribution) : null;
        api.MapGet("/me", (ClaimsPrincipal user) =>
                new Standing(
                    user.Rank() is { } role
                        ? new(user.Actor(), Wording.Word(role), settings.Access.HasCredentials, Wording.Version, map)
                        : null))
            .WithTags("Access")
            .AllowAnonymous()
            .WithSummary("Who is calling, if the server knows them");
    }

    /// <summary>The caller is null without a valid key or token that has a role.</summary>
    internal sealed record Standing(Caller? Caller);

    /// <summary>Nobody signs in to a server without credentials.</summary>
    internal sealed record Caller(string Name, string Role, bool IsSignedIn, string Version, BackgroundMap? Map);

    internal sealed record BackgroundMap(string Tiles, string? Attribution);
}
