using InfraTwin.Scans;
using Microsoft.Data.Sqlite;

namespace InfraTwin.Silo.Embedded;

/// <summary>
/// The store's SQLite file. Statements run one at a time and off the caller's scheduler, because a commit waits for the disk.
/// </summary>
internal sealed class StateDatabase : IDisposable
{
    private const int Full = 13, IoError = 10, Corrupt = 11, NotADatabase = 26;

    private static readonly string[] Setup =
    [
        "PRAGMA locking_mode = EXCLUSIVE", // the folder's lock keeps other processes out, so no shared memory is needed
        "PRAGMA journal_mode = WAL",
        "PRAGMA synchronous = FULL",
        "CREATE TABLE IF NOT EXISTS grain_state (grain TEXT, name TEXT, version INTEGER, state BLOB, PRIMARY KEY (grain, name))",
        "CREATE TABLE IF NOT EXISTS reminders (grain TEXT, name TEXT, hash INTEGER, start INTEGER, period INTEGER, tag TEXT, "
            + "PRIMARY KEY (grain, name))",
    ];

    private readonly StoreFolder _store;
    private readonly SqliteConnection _connection;
    private readonly SemaphoreSlim _turn = new(1);

    public StateDatabase(StoreFolder store)
    {
        _store = store;
        _connection = new(new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(store.Database), Pooling = false }.ToString());
        try
        {
            // One at a time: in a batch, the driver drops the errors of all statements after the first that returns a row.
            Array.ForEach(Setup, statement => Run(statement, [], command => command.ExecuteNonQuery()));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The number of rows changed. Values stand for ?1, ?2 and so on.</summary>
    public Task<int> Execute(string sql, params object[] values) => InTurn(sql, values, command => command.ExecuteNonQuery());

    public Task<List<T>> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) => InTurn(sql, values, command =>
    {
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    });

    public void Dispose()
    {
        _turn.Wait();
        _connection.Dispose();
        _turn.Release();
    }

    private async Task<T> InTurn<T>(string sql, object[] values, Func<SqliteCommand, T> execute)
    {
        await _turn.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            ObjectDisposedException.ThrowIf(_connection.State != System.Data.ConnectionState.Open, this);
            return Run(sql, values, execute);
        }
        finally
        {
            _turn.Release();
        }
    }

    private T Run<T>(string sql, object[] values, Func<SqliteCommand, T> execute)
    {
        try
        {
            _connection.Open();
            using var command = new SqliteCommand(sql, _connection);
            command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"?{i + 1}", value)));
            return execute(command);
        }
        catch (SqliteException fault)
            when (fault.SqliteErrorCode == Full
                || fault.SqliteErrorCode == IoError && new DriveInfo(_store.Path).AvailableFreeSpace < 1 << 20)
        {
            throw Files.DiskFull(_store.Path);
        }
        catch (SqliteException fault) when (fault.SqliteErrorCode is Corrupt or NotADatabase)
        {
            throw new InputException(_store.Database, "the store's database is damaged", "Restore the store from a backup");
        }
    }
}
