using System.Security.Claims;
using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Maintenance;
using InfraTwin.Silo.Services;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace InfraTwin.Silo.Api;

internal static class AdminRoutes
{
    private const string Tar = "application/x-tar";

    public static void MapSchedules(this RouteGroupBuilder api)
    {
        var schedules = api.MapGroup("/schedules").WithTags("Schedules");
        schedules.MapGet("", (ScheduleService service) => service.All()).Requires(Role.Reader).WithSummary("All schedules");
        schedules.MapGet("/{name}", (ScheduleService service, string name) => service.Get(name))
            .Requires(Role.Reader).WithSummary("A schedule, with what became of each delivery");
        schedules.MapPut("/{name}", (ScheduleService service, ClaimsPrincipal user, string name, ScheduleSettings settings) =>
                service.Set(name, settings, user.Actor()))
            .Requires(Role.Admin)
            .WithSummary("Creates or changes a schedule");
        schedules.MapDelete("/{name}", Delete).Requires(Role.Admin).WithSummary("Removes a schedule; its revisions stay");
    }

    public static void MapMaintenance(this RouteGroupBuilder api)
    {
        var admin = api.MapGroup("").WithTags("Maintenance").Requires(Role.Admin);
        admin.MapGet("/audit", Audit).WithSummary("The changes of one day in UTC, by default today");
        admin.MapGet("/backup", Backup).Produces<Stream>(200, Tar).WithSummary("The whole store as a tar archive");
        admin.MapPost("/restore", Restore)
            .WithMetadata(new DisableRequestSizeLimitAttribute())
            .WithSummary("Adds what the backup in the body holds");
        admin.MapGet("/verify", (Verifier verifier, CancellationToken cancellation) => verifier.Verify(cancellation))
            .WithSummary("Checks every blob of every revision against its hash");
        admin.MapPost("/prune", (Pruner pruner, ClaimsPrincipal user, double olderThanDays = 7, bool dryRun = false) =>
                pruner.Prune(olderThanDays, dryRun, user.Actor()))
            .WithSummary("Removes old uploads and abandoned surveys");
    }

    private static async Task<NoContent> Delete(ScheduleService service, ClaimsPrincipal user, string name)
    {
        await service.Delete(name, user.Actor());
        return TypedResults.NoContent();
    }

    private static IAsyncEnumerable<AuditEntry> Audit(AuditTrail audit, TimeProvider time, DateOnly? date) =>
        audit.Read(date ?? time.Today())
            .Select(entry => new AuditEntry(entry.Time, entry.Actor, entry.Action, entry.Subject));

    private static PushStreamHttpResult Backup(Backups backups, ClaimsPrincipal user, CancellationToken cancellation) =>
        TypedResults.Stream(body => backups.Write(body, user.Actor(), cancellation), Tar, "infratwin-backup.tar");

    private static Task<Restored> Restore(Backups backups, HttpContext context)
    {
        // Blobs are written on threads of their own, which may wait for the body.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return backups.Read(context.Request.Body, context.User.Actor(), context.RequestAborted);
    }
}
