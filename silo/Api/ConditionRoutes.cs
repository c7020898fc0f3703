using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services.Conditions;

namespace InfraTwin.Silo.Api;

internal static class ConditionRoutes
{
    public static void MapConditions(this RouteGroupBuilder api)
    {
        var asset = api.MapGroup("/assets/{name}").WithTags("Condition").Requires(Role.Reader);
        asset.MapGet(
                "/condition",
                (ConditionService service, string name, int? revision, DateOnly? inspection) => service.Condition(name, revision, inspection))
            .WithSummary("An asset's ratings, how each was reached, and its due inspections");
        asset.MapGet("/scheme", (ConditionService service, string name) => service.SchemeOf(name))
            .WithSummary("The scheme that it is rated by");
    }
}
