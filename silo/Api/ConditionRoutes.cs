using System.Security.Claims;
using InfraTwin.Client;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services.Conditions;

namespace InfraTwin.Silo.Api;

internal static class ConditionRoutes
{
    public static void MapConditions(this RouteGroupBuilder api)
    {
        var asset = api.MapGroup("/assets/{name}").WithTags("Condition").Requires(Role.Reader);
        asset.MapGet("/condition", (ConditionService service, string name, int? revision, DateOnly? inspection) =>
                service.Condition(name, revision, inspection))
            .WithSummary("An asset's ratings, how each was reached, and its due inspections");
        asset.MapGet("/scheme", (ConditionService service, string name) => service.SchemeOf(name))
            .WithSummary("The scheme that it is rated by");
        asset.MapGet(
                "/forecast",
                (ConditionService service, string name, int? years, string? component, bool? withRepairs) =>
                    service.Forecast(name, new() { Years = years, Component = component, WithRepairs = withRepairs ?? false }))
            .WithSummary("The chance of each rating by year, from the network's histories, and its defects' growth");
        asset.MapPost("/forecast", (ConditionService service, string name, ForecastQuery query) => service.Forecast(name, query))
            .WithSummary("The same, also from histories of your own. It changes nothing");

        api.MapPut(
                "/inventories/scheme",
                (ConditionService service, ClaimsPrincipal user, InventoryScheme scheme) => service.RateInventories(scheme, user.Actor()))
            .WithTags("Condition")
            .Requires(Role.Surveyor)
            .WithSummary("Has inventory records rated by your own scheme");
    }
}
