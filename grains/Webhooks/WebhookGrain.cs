using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using Microsoft.Extensions.Logging;

namespace InfraTwin.Grains.Webhooks;

[GenerateSerializer, Immutable, Alias("revision-created")]
internal sealed record RevisionCreated(
    [property: Id(0)] string Survey, [property: Id(1)] string Asset, [property: Id(2)] int Revision, [property: Id(3)] DateTimeOffset Time)
{
    /// <summary>Corrections make several revisions of one survey.</summary>
    public string Key => $"{Survey}_{Revision}";
}

/// <summary>The outbox of one configured address, keyed by its hash. It delivers at least once, in order.</summary>
[Alias("webhook")]
internal interface IWebhookGrain : IGrainWithStringKey
{
    [Alias("enqueue")]
    Task Enqueue(RevisionCreated news);
}

[GenerateSerializer, Alias("webhook-state")]
internal sealed record WebhookState
{
    [Id(0)]
    public RevisionCreated[] Pending { get; init; } = [];

    /// <summary>The last surveys that were queued. One that is resumed just after queueing its news queues it again.</summary>
    [Id(1)]
    public string[] Recent { get; init; } = [];
}

/// <summary>Messages follow the Standard Webhooks specification, for which receivers have libraries in most languages.</summary>
[GrainType("webhook")]
internal sealed partial class WebhookGrain(
    [PersistentState("state")] IPersistentState<WebhookState> state,
    ServiceOptions options,
    TimeProvider time,
    ILogger<WebhookGrain> logger) : Grain, IWebhookGrain, IRemindable
{
    private const int RecentRevisions = 200;

    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(3);

    // A redirect would lead to an address that nobody configured.
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    public static Task Announce(IGrainFactory grains, ServiceOptions options, RevisionCreated news) =>
        Task.WhenAll(options.Webhooks.Select(webhook => grains.GetGrain<IWebhookGrain>(KeyOf(webhook)).Enqueue(news)));

    public async Task Enqueue(RevisionCreated news)
    {
        if (!state.State.Recent.Contains(news.Key))
        {
            await this.StartTicks(options);
            await state.Store(
                new() { Pending = [.. state.State.Pending, news], Recent = [.. state.State.Recent.TakeLast(RecentRevisions), news.Key] });
            this.RegisterGrainTimer(Deliver, TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        }
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) => options.IsService ? Deliver() : Task.CompletedTask;

    private static string KeyOf(Webhook webhook) => Hashes.OfText(webhook.Url.AbsoluteUri);

    private async Task Deliver()
    {
        // A silo that does not know the address waits too: the settings may be rolling out.
        var webhook = options.Webhooks.FirstOrDefault(webhook => KeyOf(webhook) == this.GetPrimaryKeyString());
        while (state.State.Pending is [var news, .. var rest])
        {
            if (time.GetUtcNow() - news.Time > GiveUpAfter)
            {
                LogGaveUp(news.Asset, news.Revision);
            }
            else if (webhook is null || !await Send(webhook, news))
            {
                return;
            }

            await state.Store(state.State with { Pending = rest });
        }

        await this.StopTicks();
    }

    private async Task<bool> Send(Webhook webhook, RevisionCreated news)
    {
        var (id, timestamp) = ($"msg_{news.Key}", $"{time.GetUtcNow().ToUnixTimeSeconds()}");
        var body = JsonSerializer.Serialize(
            new
            {
                type = "revision.created",
                timestamp = news.Time,
                data = new
                {
                    news.Asset,
                    news.Revision,
                    news.Survey,
                },
            },
            JsonSerializerOptions.Web);
        var signature = HMACSHA256.HashData(webhook.Key, Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}"));
        using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Headers =
            {
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
            Content = new StringContent(body, new MediaTypeHeaderValue("application/json")),
        };
        try
        {
            using var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            response.EnsureSuccessStatusCode();
            return true;
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException)
        {
            LogRefused(webhook.Url.Authority, fault.Message);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The webhook at {Host} failed and will be tried again: {Reason}")]
    private partial void LogRefused(string host, string reason);

    [LoggerMessage(LogLevel.Error, "A webhook was never told of revision {Revision} of {Asset}")]
    private partial void LogGaveUp(string asset, int revision);
}
