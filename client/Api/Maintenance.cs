namespace InfraTwin.Client;

/// <summary>What a backup held.</summary>
public sealed record Restored(int Assets, int Revisions, int Schedules);

/// <summary>A revision's blobs against their hashes, or as revision 0 the inventories'. Each fault names a blob.</summary>
public sealed record Verified(string Asset, int Revision, int Blobs, long Bytes, IReadOnlyList<string> Faults);

/// <summary>The abandoned surveys and old uploads that were removed, or would be, and the bytes that they took.</summary>
public sealed record Pruned(int Surveys, int Uploads, long Bytes);

/// <summary>A change that was asked for, and by whom.</summary>
public sealed record AuditEntry(DateTimeOffset Time, string Actor, string Action, string Subject);
