namespace InfraTwin.Client;

/// <summary>A survey whose files are on the caller's machine.</summary>
/// <param name="Asset">The asset that gains a revision; it is created if it is new.</param>
/// <param name="Kind">Such as "road".</param>
/// <param name="Scans">Paths of point cloud files.</param>
/// <param name="Trajectory">The path of the scanner's trajectory.</param>
/// <param name="Date">Of the survey. By default that of the scans' times, or else today.</param>
public sealed record LocalSurvey(string Asset, string Kind, IReadOnlyList<string> Scans, string Trajectory, DateOnly? Date = null);

public enum SurveyState
{
    Running,
    Done,
    Failed,
}

/// <summary>How an ingestion stands.</summary>
/// <param name="Id">The same for the same asset, files and settings.</param>
/// <param name="Asset">Its name.</param>
/// <param name="State">Whether it has ended, and how.</param>
/// <param name="Stage">While it runs: "checking", "tiling", "examining", "fitting" or "writing".</param>
/// <param name="Done">Jobs of this stage that have ended.</param>
/// <param name="Total">Jobs in this stage.</param>
/// <param name="ReusedTiles">Tiles that an interrupted run had already finished.</param>
/// <param name="Revision">The revision that it made, once it is done.</param>
/// <param name="Error">Why it failed, in one line.</param>
/// <param name="IsBadInput">Whether sending the same again would fail the same way.</param>
public sealed record Survey(
    string Id,
    string Asset,
    SurveyState State,
    string Stage,
    int Done,
    int Total,
    int ReusedTiles,
    int? Revision,
    string? Error,
    bool IsBadInput);
