using Microsoft.Data.Sqlite;

namespace InfraTwin.Silo.Embedded;

/// <summary>Reminders in SQLite, so that schedules and unfinished surveys outlive the process.</summary>
internal sealed class SqliteReminderTable(StateDatabase database) : IReminderTable
{
    private const string Select = "SELECT grain, name, start, period, tag FROM reminders WHERE ";

    public async Task<ReminderTableData> ReadRows(GrainId grainId) =>
        new(await database.Query(Select + "grain = ?1", Entry, grainId.ToString()));

    /// <summary>The range is of the hash ring: it leaves out its start, and may wrap round.</summary>
    public async Task<ReminderTableData> ReadRows(uint begin, uint end) =>
        new(await database.Query(Select + (begin < end ? "hash > ?1 AND hash <= ?2" : "hash > ?1 OR hash <= ?2"), Entry, begin, end));

    public async Task<ReminderEntry?> ReadRow(GrainId grainId, string reminderName) =>
        (await database.Query(Select + "grain = ?1 AND name = ?2", Entry, grainId.ToString(), reminderName)).SingleOrDefault();

    public async Task<string?> UpsertRow(ReminderEntry entry)
    {
        var tag = $"{Guid.NewGuid():N}";
        await database.Execute(
            "INSERT OR REPLACE INTO reminders VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            entry.GrainId.ToString(), entry.ReminderName, entry.GrainId.GetUniformHashCode(), entry.StartAt.Ticks, entry.Period.Ticks, tag);
        return tag;
    }

    public async Task<bool> RemoveRow(GrainId grainId, string reminderName, string eTag) =>
        await database.Execute("DELETE FROM reminders WHERE grain = ?1 AND name = ?2 AND tag = ?3", grainId.ToString(), reminderName, eTag)
        == 1;

    public Task TestOnlyClearTable() => database.Execute("DELETE FROM reminders");

    public Task StartAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    private static ReminderEntry Entry(SqliteDataReader row) => new()
    {
        GrainId = GrainId.Parse(row.GetString(0)),
        ReminderName = row.GetString(1),
        StartAt = new(row.GetInt64(2), DateTimeKind.Utc),
        Period = new(row.GetInt64(3)),
        ETag = row.GetString(4),
    };
}
