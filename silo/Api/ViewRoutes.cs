using System.Runtime.InteropServices;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services;
using InfraTwin.Silo.Services.Views;

namespace InfraTwin.Silo.Api;

/// <summary>What a viewer needs beside a revision's files.</summary>
internal static class ViewRoutes
{
    private const string Bytes = "application/octet-stream";

    public static void MapViews(this RouteGroupBuilder api)
    {
        var asset = api.MapGroup("/assets/{name}").WithTags("Viewing").Requires(Role.Reader);
        asset.MapGet("/review", (ReportService service, string name, int? revision) => service.Doubts(name, revision))
            .WithSummary("The stretches and objects that a person should look at");
        asset.MapGet("/analysis", Analysis)
            .Produces<object>()
            .ProducesProblem(422)
            .WithSummary("A truss's analysis.json, under its own weight and loads in kN a metre on its chords");

        var revision = asset.MapGroup("/revisions/{number:int}");
        revision.MapGet("/files", (ReportService service, string name, int number) => service.Files(name, number))
            .WithSummary("The files that a revision has or can write");
        revision.MapGet("/objects", (ViewService views, string name, int number, string id, CancellationToken stop) =>
                views.Ask(new(name, number, null), open => open.Object(id), stop))
            .WithSummary("One object of the model, with its properties");
        revision.MapGet("/cloud", (ViewService views, string name, int number, DateOnly? inspection, CancellationToken stop) =>
                views.Ask(new(name, number, inspection), open => open.Index(), stop))
            .WithSummary("The tiles of the stored points, and their levels of detail");
        revision.MapGet("/cloud/{tile:int}/{level:int}", Points)
            .Produces<Stream>(200, Bytes)
            .WithSummary("The points that a level adds to a tile: x, y, z and a value, as little-endian 32-bit floats");
        revision.MapGet("/section", Section).WithSummary("The points and the model in a slice across the alignment");
    }

    private static async Task<IResult> Analysis(ReportService service, string name, int? revision, double bottom = 0, double top = 0) =>
        Results.Bytes(await service.Analysis(name, revision, new(Bottom: bottom, Top: top)), "application/json");

    private static async Task<IResult> Points(
        ViewService views, HttpContext context, string name, int number, int tile, int level, string? value, DateOnly? inspection)
    {
        var floats = await views.Ask(new(name, number, inspection), open => open.Points(tile, level, value), context.RequestAborted);
        return Results.Bytes(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(floats)).ToArray(), Bytes);
    }

    private static Task<SectionView> Section(
        ViewService views, string name, int number, double station, DateOnly? inspection, CancellationToken stop, double thickness = 0.3) =>
        views.Ask(new(name, number, inspection), open => open.Section(station, thickness), stop);
}
