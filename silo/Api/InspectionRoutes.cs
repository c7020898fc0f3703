using System.Security.Claims;
using InfraTwin.Client;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services.Inspections;
using Microsoft.AspNetCore.Mvc;

namespace InfraTwin.Silo.Api;

internal static class InspectionRoutes
{
    private const string Bytes = "application/octet-stream";

    public static void MapInspections(this RouteGroupBuilder api)
    {
        var asset = api.MapGroup("/assets/{name}").WithTags("Inspections").Requires(Role.Reader);
        asset.MapGet("/inspections", (InspectionService service, string name, int? revision) => service.Inspections(name, revision))
            .WithSummary("An asset's inspections, oldest first");
        asset.MapGet(
                "/defects",
                (InspectionService service, string name, DateOnly? inspection, string? element, int? revision) =>
                    service.Defects(name, new(inspection, element, revision)))
            .WithSummary("Its defects with their history, now or as at an inspection");
        asset.MapGet("/defects/{id}", (InspectionService service, string name, string id) => service.Defect(name, id))
            .WithSummary("One defect");
        asset.MapGet("/attachments/{hash}", Download)
            .WithSummary("A photo or document, as a download")
            .Produces<Stream>(200, Bytes)
            .Produces(304);

        api.MapGroup("/assets/{name}").WithTags("Inspections").Requires(Role.Surveyor).ProducesProblem(422)
            .MapPost("/inspections", (InspectionService service, ClaimsPrincipal user, string name, NewExamination[] examinations) =>
                service.Record(name, examinations, user.Actor()))
            .WithMetadata(new RequestSizeLimitAttribute(InspectionService.LargestRequest))
            .WithSummary("Makes a revision with these findings");
    }

    /// <summary>Whatever a user has attached, a browser saves it and never shows it as a page.</summary>
    private static async Task<IResult> Download(InspectionService service, HttpResponse response, string name, string hash)
    {
        var (content, file) = await service.OpenAttachment(name, hash);
        response.Headers.CacheControl = "private, max-age=31536000, immutable";
        response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Stream(content, Bytes, file, entityTag: new($"\"{hash}\""), enableRangeProcessing: true);
    }
}
