using System.Security.Claims;
using System.Text.Json;
using InfraTwin.Client;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services.Network;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace InfraTwin.Silo.Api;

internal static class NetworkRoutes
{
    private const string Csv = "text/csv; charset=utf-8", GeoJson = "application/geo+json", Xml = "application/xml";

    public static void MapNetwork(this RouteGroupBuilder api)
    {
        var queries = api.MapGroup("").WithTags("Queries").Requires(Role.Reader).ProducesProblem(422)
            .AddOpenApiOperationTransformer(InCamelCase);
        queries.MapGet(
                "/query",
                (QueryService service, [AsParameters] NetworkQuery query, string? after, int limit = 100, bool total = false) =>
                    service.Find(query, limit, after, total))
            .TakesOnlyFilters("after", "limit", "total")
            .WithSummary("Assets filtered and ranked by condition, defects, change, due date, place and date, a page at a time");
        queries.MapGet(
                "/query.csv",
                async (QueryService service, [AsParameters] NetworkQuery query) =>
                    await Written(await service.All(query), NetworkFiles.WriteCsv, Csv, "assets.csv"))
            .TakesOnlyFilters()
            .WithSummary("All of a query's answer as a table")
            .Produces<Stream>(200, Csv);
        queries.MapGet(
                "/query.geojson",
                async (QueryService service, [AsParameters] NetworkQuery query) =>
                    await Written(await service.All(query), NetworkFiles.WriteGeoJson, GeoJson, "assets.geojson"))
            .TakesOnlyFilters()
            .WithSummary("All of a query's answer as points")
            .Produces<Stream>(200, GeoJson);

        var inventories = api.MapGroup("").WithTags("Inventories");
        inventories.MapGet("/assets/{name}/inventory", (InventoryService service, string name) => service.Of(name))
            .Requires(Role.Reader)
            .WithSummary("What owners' files say of an asset: its facts, and its ratings and element conditions through the years");
        inventories.MapGet(
                "/inventories/elements.{format}",
                async (InventoryService service, string format, string[] asset) =>
                    Results.Bytes(await service.Elements(format, asset), format is "xml" ? Xml : Csv, $"elements.{format}"))
            .Requires(Role.Reader)
            .WithSummary("The element conditions of some assets or of all, as xml or csv")
            .Produces<Stream>(200, Xml, Csv);
        inventories.MapPost(
                "/inventories",
                (InventoryService service, ClaimsPrincipal user, NewInventory inventory) => service.Import(inventory, user.Actor()))
            .Requires(Role.Surveyor)
            .WithSummary("Imports an inventory, element conditions or a table of assets, and tells of each row that it skips")
            .ProducesProblem(422);
    }

    /// <summary>A misspelt filter that was passed over would answer with assets that were not asked for.</summary>
    private static RouteHandlerBuilder TakesOnlyFilters(this RouteHandlerBuilder route, params string[] besides)
    {
        string[] known =
            [.. typeof(NetworkQuery).GetProperties().Select(each => JsonNamingPolicy.CamelCase.ConvertName(each.Name)), .. besides];
        return route.AddEndpointFilter((context, next) =>
            context.HttpContext.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
                ? throw new TwinException(400, $"There is no parameter '{unknown}'; take {string.Join(", ", known)}.")
                : next(context));
    }

    private static Task<IResult> Written(List<AssetState> assets, Action<Stream, List<AssetState>> write, string type, string name) =>
        Blocking.Run(() =>
        {
            var content = new MemoryStream();
            write(content, assets);
            content.Position = 0;
            return Results.Stream(content, type, name);
        });

    /// <summary>Parameters that are a record's properties would be described under those names.</summary>
    private static Task InCamelCase(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken stop)
    {
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            parameter.Name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
        }

        return Task.CompletedTask;
    }
}
