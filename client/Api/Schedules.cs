using System.Text.Json.Serialization;

namespace InfraTwin.Client;

/// <summary>When and from where an asset is re-inspected.</summary>
/// <param name="Asset">The asset that gains the revisions.</param>
/// <param name="Inbox">"folder:PATH" under the server's root, or "blob:PREFIX". Each subfolder of it is one delivery.</param>
/// <param name="Cron">Five fields, or six with seconds first.</param>
/// <param name="Zone">Of those times, such as "Europe/Madrid".</param>
/// <param name="Kind">"road", "rail", "truss" or "bridge".</param>
public sealed record ScheduleSettings(string Asset, string Inbox, string Cron, string Zone = "UTC", string Kind = "road")
{
    /// <summary>Whether a delivery without a trajectory is ingested, rather than left to wait for one.</summary>
    public bool TrajectoryOptional { get; init; }
}

/// <summary>A schedule and what it has done.</summary>
/// <param name="Name">Chosen by whoever made it.</param>
/// <param name="Settings">As they were set.</param>
/// <param name="Due">When the inbox is next searched for new deliveries.</param>
/// <param name="LastRun">When it last was.</param>
/// <param name="Problem">Why the inbox cannot be read, if it cannot.</param>
/// <param name="Deliveries">In order of name.</param>
public sealed record Schedule(
    string Name,
    ScheduleSettings Settings,
    DateTimeOffset? Due,
    DateTimeOffset? LastRun,
    string? Problem,
    IReadOnlyList<InboxDelivery> Deliveries);

[JsonConverter(typeof(CamelCaseEnum<DeliveryState>))]
public enum DeliveryState
{
    Waiting,
    Ingesting,
    Ingested,
    SetAside,
}

/// <summary>One subfolder of an inbox, with the reason why it waits or was set aside, and what became of it.</summary>
public sealed record InboxDelivery(string Name, DeliveryState State, string? Reason, string? Survey, int? Revision);
