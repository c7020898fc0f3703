using System.Text.Json;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Grains;

internal sealed record AuditRecord(DateTimeOffset Time, string Actor, string Action, string Subject);

/// <summary>
/// Who asked for each change. An entry is a blob of its own, written before the change, so that none is made without one.
/// </summary>
internal sealed class AuditTrail(IBlobStore blobs, TimeProvider time)
{
    public Task Record(string actor, string action, string subject)
    {
        var now = time.GetUtcNow();
        return Task.Run(() => blobs.Write(
            $"{BlobKeys.Audit}/{now:yyyy-MM-dd}/{now:HHmmssfffffff}-{Guid.NewGuid():N}.json",
            stream => JsonSerializer.Serialize(stream, new AuditRecord(now, actor, action, subject), JsonSerializerOptions.Web)));
    }

    /// <summary>One day in UTC, oldest first.</summary>
    public IAsyncEnumerable<AuditRecord> Read(DateOnly day) => blobs.ListAsync($"{BlobKeys.Audit}/{day:O}").Select(Load);

    private async ValueTask<AuditRecord> Load(Listed entry, CancellationToken cancellation)
    {
        await using var stream = blobs.OpenRead(entry.Key);
        return (await JsonSerializer.DeserializeAsync<AuditRecord>(stream, JsonSerializerOptions.Web, cancellation))!;
    }
}
