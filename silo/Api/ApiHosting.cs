using System.Text.Json.Serialization;
using InfraTwin.Grains.Schedules;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.OpenApi;

namespace InfraTwin.Silo.Api;

/// <summary>Version 1 of the HTTP API. Programs rely on its routes and fields, so they are only ever added to.</summary>
internal static class ApiHosting
{
    private const string Root = "/api/v1";

    public static IServiceCollection AddApi(this IServiceCollection services, Settings settings) => services
        .AddRouting()
        .AddAccessControl(settings)
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(options =>
        {
            var json = options.SerializerOptions;
            (json.RespectNullableAnnotations, json.RespectRequiredConstructorParameters) = (true, true);
            (json.NumberHandling, json.UnmappedMemberHandling) = (JsonNumberHandling.Strict, JsonUnmappedMemberHandling.Disallow);
            json.MaxDepth = settings.Limits.JsonDepth;
        })
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "InfraTwin", Version = "1" };
            document.Servers = [];
            document.AddComponent(
                "bearer",
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.Http,
                    Scheme = "bearer",
                    Description = "An API key or a JWT",
                });
            document.Security = [new() { [new("bearer", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void UseApi(this WebApplication app, Settings settings)
    {
        app.UseMiddleware<Problems>();
        app.UsePortal(settings.Map);
        app.UseRouting().Use(RestoreNames);
        app.UseAccessControl(settings);

        var health = app.MapGroup("/health").AllowAnonymous().DisableRateLimiting().ExcludeFromDescription();
        health.MapGet("/live", () => "live");
        health.MapGet("/ready", Ready);

        app.MapOpenApi("/api/{documentName}/openapi.json").Requires(Role.Reader);
        var api = app.MapGroup(Root)
            .ProducesProblem(400)
            .ProducesProblem(401)
            .ProducesProblem(403)
            .ProducesProblem(404)
            .ProducesProblem(503);
        api.MapCaller(settings);
        api.MapAssets();
        api.MapViews();
        api.MapInspections();
        api.MapConditions();
        api.MapNetwork();
        api.MapSurveys();
        api.MapSchedules();
        api.MapMaintenance();
    }

    /// <summary>Ready while it is not shutting down and a grain answers. A storage outage alone does not take every node out.</summary>
    private static async Task<string> Ready(IGrainFactory grains, IHostApplicationLifetime lifetime)
    {
        lifetime.ApplicationStopping.ThrowIfCancellationRequested();
        await grains.GetGrain<IScheduleListGrain>(0).Names().WaitAsync(TimeSpan.FromSeconds(5));
        return "ready";
    }

    /// <summary>The server decodes a path except for its slashes, after which "a/b" and "a%2Fb" are one name. The raw path tells.</summary>
    private static Task RestoreNames(HttpContext context, RequestDelegate next)
    {
        if (context.Request.RouteValues.ContainsKey("name")
            && context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/')
                is ["", "api", _, _, var name, ..])
        {
            context.Request.RouteValues["name"] = Uri.UnescapeDataString(name);
        }

        context.Response.Headers.XContentTypeOptions = "nosniff";
        return next(context);
    }
}
