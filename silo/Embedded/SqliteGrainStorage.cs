using Orleans.Serialization.Serializers;
using Orleans.Storage;

namespace InfraTwin.Silo.Embedded;

/// <summary>Grain state in SQLite. A row's version is its ETag, so a write from a stale activation is refused.</summary>
internal sealed class SqliteGrainStorage(StateDatabase database, IGrainStorageSerializer serializer, IActivatorProvider activators)
    : IGrainStorage
{
    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var rows = await database.Query(
            "SELECT version, state FROM grain_state WHERE grain = ?1 AND name = ?2",
            row => (Version: row.GetInt64(0), State: (byte[])row[1]),
            grainId.ToString(),
            stateName);
        (grainState.State, grainState.ETag, grainState.RecordExists) = rows is [var row]
            ? (serializer.Deserialize<T>(row.State)!, $"{row.Version}", true)
            : (activators.GetActivator<T>().Create(), null, false);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (version, state) = (VersionOf(grainState), serializer.Serialize(grainState.State).ToArray());
        var changed = await database.Execute(
            version == 0
                ? "INSERT OR IGNORE INTO grain_state VALUES (?1, ?2, ?3 + 1, ?4)"
                : "UPDATE grain_state SET version = ?3 + 1, state = ?4 WHERE grain = ?1 AND name = ?2 AND version = ?3",
            grainId.ToString(),
            stateName,
            version,
            state);
        (grainState.ETag, grainState.RecordExists) = changed == 1 ? ($"{version + 1}", true) : throw Stale(grainId);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var version = VersionOf(grainState);
        var changed = await database.Execute(
            "DELETE FROM grain_state WHERE grain = ?1 AND name = ?2 AND version = ?3",
            grainId.ToString(),
            stateName,
            version);
        (grainState.State, grainState.ETag, grainState.RecordExists) = changed == 1 || version == 0
            ? (activators.GetActivator<T>().Create(), (string?)null, false)
            : throw Stale(grainId);
    }

    private static long VersionOf<T>(IGrainState<T> state) => state.ETag is null ? 0 : long.Parse(state.ETag);

    private static InconsistentStateException Stale(GrainId grain) => new($"The state of {grain} was changed by another activation.");
}
