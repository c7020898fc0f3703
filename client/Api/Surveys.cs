using System.Text.Json.Serialization;

namespace InfraTwin.Client;

/// <summary>A survey whose files are on the caller's machine.</summary>
/// <param name="Asset">The asset that gains a revision; it is created if it is new.</param>
/// <param name="Kind">"road", "rail", "truss" or "bridge".</param>
/// <param name="Scans">Paths of point cloud files.</param>
/// <param name="Trajectory">The path of the scanner's trajectory; without one, the route is found from the points.</param>
/// <param name="Date">Of the survey. By default that of the scans' times, or else today.</param>
public sealed record LocalSurvey(string Asset, string Kind, IReadOnlyList<string> Scans, string? Trajectory, DateOnly? Date = null)
    : SurveyOptions;

/// <summary>What may be said of a survey that its files do not say.</summary>
public abstract record SurveyOptions
{
    /// <summary>The scans' coordinate system, over what they say themselves: such as EPSG:25832, EPSG:2903+6360, or WKT.</summary>
    public string? Crs { get; init; }

    /// <summary>The columns of scans that are plain text, in order, such as "x,y,z,-,intensity".</summary>
    public string? Columns { get; init; }

    /// <summary>The columns of a trajectory that is plain text, such as "time,lat,lon,z".</summary>
    public string? TrajectoryColumns { get; init; }

    /// <summary>What `infratwin train` has made: a path or a location, as the scans are.</summary>
    public string? Classifier { get; init; }

    /// <summary>A railway's nominal gauge in metres. By default it is recognised.</summary>
    public double? Gauge { get; init; }

    /// <summary>A truss's table of sections: a path or a location, as the scans are.</summary>
    public string? Catalogue { get; init; }

    /// <summary>Whether the point source ids of a truss's LAS files are the ids of its members.</summary>
    public bool SourceIds { get; init; }

    /// <summary>
    /// Whether a road's or a railway's model starts afresh from this survey. By default it updates the part that it covers.
    /// </summary>
    public bool Replace { get; init; }

    /// <summary>With this, a bridge's scans are held against its model to find damage, and the model stays.</summary>
    public InspectionOptions? Inspection { get; init; }
}

/// <summary>What may be said of an inspection by scan. None of it is needed.</summary>
public sealed record InspectionOptions
{
    public string? Inspector { get; init; }

    /// <summary>The owner's word for the kind of inspection, such as "principal".</summary>
    public string? Kind { get; init; }

    public string? Note { get; init; }

    /// <summary>Whether the scans' scale is unknown, as photogrammetry may leave it.</summary>
    public bool Scale { get; init; }

    /// <summary>
    /// Three or more, each of x, y and z in the scans' own units and then in the model. Without them, the place is searched.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Pairs { get; init; }

    /// <summary>Of a spall in metres, if the scan's noise allows. By default 0.01.</summary>
    public double? LeastDepth { get; init; }
}

/// <summary>A survey whose files the server can reach.</summary>
/// <param name="Asset">The asset that gains a revision; it is created if it is new.</param>
/// <param name="Kind">"road", "rail", "truss" or "bridge".</param>
/// <param name="Scans">Locations: "upload:ID", or "blob:NAME" or "folder:PATH" of a scan or of a folder of scans.</param>
/// <param name="Trajectory">Its location. By default the one among the files of those folders, if any; "none" for none.</param>
/// <param name="Date">Of the survey. By default that of the scans' times, or else today.</param>
public sealed record NewSurvey(string Asset, string Kind, IReadOnlyList<string> Scans, string? Trajectory = null, DateOnly? Date = null)
    : SurveyOptions;

/// <summary>A file to upload.</summary>
/// <param name="Name">For messages and reports.</param>
/// <param name="Length">Bytes.</param>
/// <param name="Key">Anything that changes with the content. Asking again with the same key, name and length resumes the upload.</param>
public sealed record NewUpload(string Name, long Length, string? Key = null);

/// <summary>How far an upload has come.</summary>
/// <param name="Id">Its location is "upload:" and this.</param>
/// <param name="Name">Of the file.</param>
/// <param name="Length">Bytes.</param>
/// <param name="ChunkSize">Bytes in each chunk but the last.</param>
/// <param name="Missing">The chunks still to be sent, counted from 0.</param>
public sealed record Upload(string Id, string Name, long Length, int ChunkSize, IReadOnlyList<int> Missing);

[JsonConverter(typeof(CamelCaseEnum<SurveyState>))]
public enum SurveyState
{
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>How an ingestion stands.</summary>
/// <param name="Id">The same for the same asset, files and settings.</param>
/// <param name="Asset">Its name.</param>
/// <param name="State">Whether it has ended, and how.</param>
/// <param name="Stage">
/// While it runs: "checking", "tiling", "examining", "fitting" or "writing"; in an inspection also "registering", "sorting" and
/// "measuring".
/// </param>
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
