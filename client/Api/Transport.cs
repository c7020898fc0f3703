using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace InfraTwin.Client;

/// <summary>Sends requests, waits out a busy or restarting server, and turns problem details into exceptions.</summary>
internal sealed class Transport(HttpClient http)
{
    // A server that has never answered is more likely a wrong address than an outage.
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(2);

    private bool _hasAnswered;

    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(5);

    public async Task<T> Json<T>(HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        using var response = await Send(method, path, () => body is null ? null : JsonContent.Create(body), cancellation);
        return await response.Content.ReadFromJsonAsync<T>(cancellation)
            ?? throw new TwinException(502, $"{http.BaseAddress}: the answer is empty.");
    }

    /// <summary>Every request of the API can be sent twice without harm, but not a stream: <paramref name="once"/> says so.</summary>
    public async Task<HttpResponseMessage> Send(
        HttpMethod method, string path, Func<HttpContent?> content, CancellationToken cancellation, bool once = false)
    {
        var started = Stopwatch.GetTimestamp();
        for (var pause = TimeSpan.FromMilliseconds(100); ; pause = TimeSpan.FromSeconds(Math.Min(3, 2 * pause.TotalSeconds)))
        {
            bool MayRetry() => !once && Stopwatch.GetElapsedTime(started) < (_hasAnswered ? Patience : FirstPatience);
            try
            {
                // With a large body, the server gets to refuse the request before the body is sent.
                using var request = new HttpRequestMessage(method, $"api/v1/{path}") { Content = content() };
                request.Headers.ExpectContinue = request.Content is StreamContent or ByteArrayContent;
                var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                _hasAnswered = true;
                if (response.IsSuccessStatusCode)
                {
                    return response;
                }

                using (response)
                {
                    if (!IsPassing(response.StatusCode) || !MayRetry())
                    {
                        throw new TwinException((int)response.StatusCode, await Reason(response, cancellation));
                    }
                }
            }
            catch (HttpRequestException fault) when (!MayRetry())
            {
                throw new TwinException(
                    503,
                    $"{http.BaseAddress}: the server cannot be reached ({fault.GetBaseException().Message}). Check its address.");
            }
            catch (HttpRequestException)
            {
                // It may be restarting.
            }

            await Task.Delay(pause, cancellation);
        }
    }

    private static bool IsPassing(HttpStatusCode status) =>
        status
            is HttpStatusCode.TooManyRequests
                or HttpStatusCode.BadGateway
                or HttpStatusCode.ServiceUnavailable
                or HttpStatusCode.GatewayTimeout;

    private async Task<string> Reason(HttpResponseMessage response, CancellationToken cancellation)
    {
        var isProblem = response.Content.Headers.ContentType?.MediaType == "application/problem+json";
        return isProblem && (await response.Content.ReadFromJsonAsync<JsonElement>(cancellation)).TryGetProperty("detail", out var detail)
            ? detail.ToString()
            : $"{http.BaseAddress} answered {(int)response.StatusCode} {response.ReasonPhrase}.";
    }
}
