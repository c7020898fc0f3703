using System.Runtime.CompilerServices;
using System.Security.Claims;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Services;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace InfraTwin.Silo.Api;

internal static class SurveyRoutes
{
    private const double EventSeconds = 0.25;

    public static void MapSurveys(this RouteGroupBuilder api)
    {
        var uploads = api.MapGroup("/uploads").WithTags("Uploads").Requires(Role.Surveyor);
        uploads.MapPost("", (UploadService service, ClaimsPrincipal user, NewUpload upload) => service.Open(upload, user.Actor()))
            .WithSummary("Begins or resumes the upload of a file");
        uploads.MapGet("/{id}", (UploadService service, string id) => service.Get(id)).WithSummary("Which chunks are missing");
        uploads.MapPut("/{id}/chunks/{index:int}", Receive)
            .WithMetadata(new RequestSizeLimitAttribute(InputFile.ChunkSize)).WithSummary("One chunk, as the raw body");

        var surveys = api.MapGroup("/surveys").WithTags("Surveys");
        surveys.MapPost("", Start)
            .Requires(Role.Surveyor)
            .ProducesProblem(422)
            .WithSummary("Starts an ingestion; the same one again changes nothing");
        surveys.MapGet("/{id}", (SurveyService service, string id, double wait = 0) => service.Watch(id, wait))
            .Requires(Role.Reader).WithSummary("How a survey stands, after waiting up to so many seconds for its end");
        surveys.MapGet("/{id}/events", Events).Requires(Role.Reader).WithSummary("Its progress as server-sent events");
        surveys.MapPost("/{id}/cancel", (SurveyService service, ClaimsPrincipal user, string id) => service.Cancel(id, user.Actor()))
            .Requires(Role.Surveyor).WithSummary("Stops it and removes what it has stored");
    }

    private static async Task<NoContent> Receive(
        UploadService service,
        HttpRequest request,
        string id,
        int index,
        CancellationToken cancellation)
    {
        await service.Receive(id, index, request.ContentLength, request.Body, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<Accepted<Survey>> Start(SurveyService service, ClaimsPrincipal user, NewSurvey survey)
    {
        var started = await service.Start(survey, user.Actor());
        return TypedResults.Accepted($"/api/v1/surveys/{started.Id}", started);
    }

    private static async Task<ServerSentEventsResult<Survey>> Events(SurveyService service, IHostApplicationLifetime lifetime, string id)
    {
        // Asked before the stream begins, so that an unknown survey gets its 404.
        var first = await service.Watch(id, 0);
        return TypedResults.ServerSentEvents(Changes(), "progress");

        async IAsyncEnumerable<Survey> Changes([EnumeratorCancellation] CancellationToken cancellation = default)
        {
            yield return first;
            for (var last = first; last.State == SurveyState.Running && !lifetime.ApplicationStopping.IsCancellationRequested;)
            {
                var asked = service.Watch(id, EventSeconds).WaitAsync(cancellation);
                await ((Task)asked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (!asked.IsCompletedSuccessfully)
                {
                    yield break; // the caller connects again
                }

                if (asked.Result != last)
                {
                    yield return last = asked.Result;
                }
            }
        }
    }
}
