using System.Globalization;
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
        assets.MapGet("", Find).WithSummary("Assets by kind, coordinate system, bounding box and station range, a page at a time");
        assets.MapGet("/{name}", (AssetService service, string name, DateOnly? date) => service.At(name, date))
            .WithSummary("An asset as it is, or as it was surveyed last on or before a date");
        assets.MapGet("/{name}/revisions", (AssetService service, string name) => service.Revisions(name))
            .WithSummary("An asset's revisions, oldest first");
        assets.MapGet("/{name}/revisions/{number:int}", (AssetService service, string name, int number) => service.Revision(name, number))
            .WithSummary("One revision");
        assets.MapGet("/{name}/revisions/{number:int}/files/{file}", Download)
            .WithSummary("A revision's file, with an ETag and ranges").Produces<Stream>(200, "application/octet-stream").Produces(304);
    }

    private static Task<AssetPage> Find(
        AssetService service,
        string? kind,
        string? crs,
        string? bbox,
        double? from,
        double? to,
        string? after,
        int limit = 100)
    {
        var bounds = bbox
            ?.Split(',')
            .Select(text => double.TryParse(text, NumberStyles.Float, null, out var value) ? value : double.NaN)
            .ToList();
        return service.Find(new() { Kind = kind, Crs = crs, Bounds = bounds, FromStation = from, ToStation = to }, after, limit);
    }

    private static async Task<IResult> Download(AssetService service, HttpResponse response, string name, int number, string file)
    {
        var (content, blob) = await service.OpenFile(name, number, file);
        var type = Path.GetExtension(file) switch
        {
            ".json" => "application/json",
            ".html" => "text/html; charset=utf-8",
            _ => "application/x-step",
        };
        response.Headers.CacheControl = "private, max-age=31536000, immutable";
        response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Stream(content, type, file, entityTag: new($"\"{blob.Hash}\""), enableRangeProcessing: true);
    }
}
