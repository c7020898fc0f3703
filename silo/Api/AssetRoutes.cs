using System.Globalization;
using System.Security.Claims;
using InfraTwin.Client;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services;

namespace InfraTwin.Silo.Api;

internal static class AssetRoutes
{
    public static void MapAssets(this RouteGroupBuilder api)
    {
        var assets = api.MapGroup("/assets").WithTags("Assets").Requires(Role.Reader);
        assets.MapGet("", Find)
            .WithSummary("Assets by kind, coordinate system, bounding box, station range and exceedances, a page at a time");
        assets.MapGet("/{name}", (AssetService service, string name, DateOnly? date) => service.At(name, date))
            .WithSummary("An asset as it is, or as it was surveyed last on or before a date");
        assets.MapGet("/{name}/revisions", (AssetService service, string name) => service.Revisions(name))
            .WithSummary("An asset's revisions, oldest first");
        assets.MapGet("/{name}/revisions/{number:int}", (AssetService service, string name, int number) => service.Revision(name, number))
            .WithSummary("One revision");
        assets.MapGet("/{name}/revisions/{number:int}/files/{file}", Download)
            .WithSummary("A revision's file or export, now or as at an inspection, with an ETag and ranges")
            .Produces<Stream>(200, "application/octet-stream")
            .Produces(304);
        assets.MapGet(
                "/{name}/exceedances",
                (AssetService service, string name, string? parameter, double? from, double? to, int? revision) =>
                    service.Exceedances(name, new(parameter, from, to, revision)))
            .WithSummary("Where a railway's main track is beyond its limits");
        assets.MapGet("/{name}/changes", (ChangeService service, string name, int? from, int? to) => service.Between(name, from, to))
            .WithSummary("What has changed between two revisions; by default, with the latest survey");
        assets.MapGet("/{name}/elements/{id}", (AssetService service, string name, string id) => service.Element(name, id))
            .WithSummary("One element of a bridge, or member of a truss, through its revisions");
        assets.MapGet("/{name}/corrections", (CorrectionService service, string name) => service.List(name))
            .WithSummary("The corrections in force");

        var changes = api.MapGroup("/assets/{name}").WithTags("Corrections").Requires(Role.Surveyor).ProducesProblem(422);
        changes.MapPost("/corrections", (CorrectionService service, ClaimsPrincipal user, string name, NewCorrection[] corrections) =>
            service.Add(name, corrections, user.Actor())).WithSummary("Makes a revision with these corrections");
        changes.MapDelete("/corrections/{number:int}", (CorrectionService service, ClaimsPrincipal user, string name, int number) =>
            service.Withdraw(name, number, user.Actor())).WithSummary("Makes a revision without this correction");
        changes.MapPost("/imports", (CorrectionService service, ClaimsPrincipal user, string name, NewImport import) =>
            service.Import(name, import, user.Actor())).WithSummary("Gives the asset a design alignment, or makes it from one");
    }

    private static Task<AssetPage> Find(
        AssetService service,
        string? kind,
        string? crs,
        string? bbox,
        double? from,
        double? to,
        string? after,
        bool exceeding = false,
        int limit = 100)
    {
        var bounds = bbox
            ?.Split(',')
            .Select(text => double.TryParse(text, NumberStyles.Float, null, out var value) ? value : double.NaN)
            .ToList();
        return service.Find(
            new()
            {
                Kind = kind,
                Crs = crs,
                Bounds = bounds,
                FromStation = from,
                ToStation = to,
                Exceeding = exceeding,
            },
            after,
            limit);
    }

    private static async Task<IResult> Download(
        AssetService service,
        HttpResponse response,
        string name,
        int number,
        string file,
        DateOnly? inspection)
    {
        var (content, hash, isStored) = await service.OpenFile(name, number, file, inspection);
        var type = Path.GetExtension(file) switch
        {
            ".json" => "application/json",
            ".html" => "text/html; charset=utf-8",
            ".ifc" => "application/x-step",
            ".csv" => "text/csv; charset=utf-8",
            ".geojson" => "application/geo+json",
            ".ifczip" or ".bcf" => "application/zip",
            ".obj" => "model/obj",
            ".stl" => "model/stl",
            ".glb" => "model/gltf-binary",
            _ => "application/octet-stream",
        };
        response.Headers.CacheControl = isStored ? "private, max-age=31536000, immutable" : "private, no-cache";
        response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Stream(content, type, file, entityTag: new($"\"{hash}\""), enableRangeProcessing: true);
    }
}
