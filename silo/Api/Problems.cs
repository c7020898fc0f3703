using System.Text.Json;
using InfraTwin.Client;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Api;

/// <summary>Answers every refusal and failure with problem details (RFC 9457), whose detail is one line for the user.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var response = context.Response;
        string? detail = null;
        try
        {
            await next(context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception fault)
        {
            (var status, detail) = Explain(fault);
            if (status >= 500 || response.HasStarted)
            {
                LogFailure(status == 500 ? fault : null, context.Request.Method, context.Request.Path, detail);
            }

            if (response.HasStarted)
            {
                // The only way left to say that the answer is not whole.
                context.Abort();
                return;
            }

            response.Clear();
            response.StatusCode = status;
        }

        if (response is { StatusCode: >= 400, HasStarted: false })
        {
            if (response.StatusCode is 429 or 503)
            {
                response.Headers.RetryAfter = "1";
            }

            response.ContentLength = null;
            await Results.Problem(detail ?? Usual(response.StatusCode), statusCode: response.StatusCode).ExecuteAsync(context);
        }
    }

    private static (int Status, string Detail) Explain(Exception fault) =>
        fault switch
        {
            TwinException refusal => (refusal.Status, refusal.Message),
            InputException => (422, fault.Message),
            BadHttpRequestException { InnerException: JsonException json } => (
                400,
                $"The body is not the JSON that this route takes: something is missing, misspelt or of the wrong kind at {json.Path}."),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            _ when Failure.Of(fault).Blame == Blame.Outage => (503, "A silo or the storage is not answering. Try again shortly."),
            InvalidDataException => (500, fault.Message),
            _ => (500, "The server failed. Its log has the cause."),
        };

    private static string? Usual(int status) => status switch
    {
        401 => "This server needs an API key or a token as a Bearer credential. The infratwin command takes it from INFRATWIN_KEY.",
        403 => "Your role does not allow this.",
        404 => "There is no such route. /api/v1/openapi.json lists them.",
        405 => "This route does not take that method.",
        413 => "The body is larger than this server takes.",
        415 => "The body must be sent as application/json.",
        429 => "You are sending requests faster than this server allows.",
        _ => null,
    };

    [LoggerMessage(LogLevel.Warning, "{Method} {Path} failed: {Reason}")]
    private partial void LogFailure(Exception? fault, string method, PathString path, string reason);
}
