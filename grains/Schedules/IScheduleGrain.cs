using Cronos;
using InfraTwin.Assets;
using InfraTwin.Grains.Surveys;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Schedules;

/// <summary>Ingests what is delivered to an inbox, at set times. Keyed by the schedule's name.</summary>
[Alias("schedule")]
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Creates or changes the schedule. It remembers its deliveries unless the asset or the inbox changes.</summary>
    [Alias("set")]
    Task<ScheduleState> Set(SchedulePlan plan);

    /// <summary>Takes over a schedule from a backup, unless there is one of this name.</summary>
    [Alias("restore")]
    Task Restore(ScheduleState saved);

    /// <summary>Its plan is null if there is no such schedule.</summary>
    [Alias("get"), AlwaysInterleave]
    Task<ScheduleState> Get();

    [Alias("delete")]
    Task Delete();
}

/// <summary>Each subfolder of the inbox is one delivery. The cron expression has five fields, or six with seconds first.</summary>
[GenerateSerializer, Immutable, Alias("schedule-plan")]
internal sealed record SchedulePlan(
    [property: Id(0)] string Asset,
    [property: Id(1)] AssetKind Kind,
    [property: Id(2)] string Inbox,
    [property: Id(3)] string Cron,
    [property: Id(4)] string Zone,
    [property: Id(5)] bool IsTrajectoryOptional = false)
{
    /// <summary>Null if the time never comes, like 30 February.</summary>
    public DateTimeOffset? NextAfter(DateTimeOffset moment) => CronExpression
        .Parse(Cron, Cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard)
        .GetNextOccurrence(moment, TimeZoneConverter.TZConvert.GetTimeZoneInfo(Zone));
}

/// <summary>The numbers are stored.</summary>
internal enum DeliveryStage
{
    Waiting = 0,
    Ingesting = 1,
    Ingested = 2,
    SetAside = 3,
}

/// <param name="Name">Of its subfolder.</param>
/// <param name="Stage">How it stands.</param>
/// <param name="Fingerprint">Of its files' names, lengths and times.</param>
/// <param name="Since">When it was first seen with that fingerprint.</param>
/// <param name="Reason">Why it waits or was set aside.</param>
/// <param name="Request">While it is being ingested.</param>
/// <param name="Survey">The id of its survey.</param>
/// <param name="Revision">That it became.</param>
[GenerateSerializer, Immutable, Alias("scheduled-delivery")]
internal sealed record ScheduledDelivery(
    [property: Id(0)] string Name,
    [property: Id(1)] DeliveryStage Stage,
    [property: Id(2)] string Fingerprint,
    [property: Id(3)] DateTimeOffset Since,
    [property: Id(4)] string? Reason = null,
    [property: Id(5)] SurveyRequest? Request = null,
    [property: Id(6)] string? Survey = null,
    [property: Id(7)] int? Revision = null);

[GenerateSerializer, Immutable, Alias("schedule-state")]
internal sealed record ScheduleState
{
    [Id(0)]
    public SchedulePlan? Plan { get; init; }

    /// <summary>Stays in the past until the inbox has been looked at, which is how a missed run is caught up.</summary>
    [Id(1)]
    public DateTimeOffset? Due { get; init; }

    [Id(2)]
    public DateTimeOffset? LastRun { get; init; }

    /// <summary>In order of name.</summary>
    [Id(3)]
    public ScheduledDelivery[] Deliveries { get; init; } = [];

    /// <summary>Why the inbox could not be looked at last time.</summary>
    [Id(4)]
    public string? Problem { get; init; }
}
