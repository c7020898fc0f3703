namespace InfraTwin.Client;

/// <summary>An asset as its latest revision has it.</summary>
/// <param name="Name">Chosen by whoever first ingested it.</param>
/// <param name="Revision">The number of the latest revision; 0 if only an inventory has it, and its figures are then empty.</param>
/// <param name="Date">Of that revision's survey.</param>
/// <param name="Summary">That revision's figures.</param>
public sealed record Asset(string Name, int Revision, DateOnly Date, AssetSummary Summary)
{
    /// <summary>Its place, condition and due dates today. Null for an asset as it was on a date.</summary>
    public AssetState? State { get; init; }
}

/// <summary>The main figures of a revision. Lengths are metres.</summary>
/// <param name="Kind">"road", "rail", "truss" or "bridge".</param>
/// <param name="Crs">The coordinate system's EPSG code or name, if the scans gave one.</param>
/// <param name="Length">Of the main alignment.</param>
/// <param name="Bounds">Least x, least y, greatest x and greatest y in the asset's coordinate system, in metres.</param>
/// <param name="Lanes">How many, counting each that begins or ends.</param>
/// <param name="Markings">How many, counting each dash.</param>
/// <param name="Elements">Of the alignment in plan.</param>
/// <param name="PlanResidual">The root mean square of the measured centreline's distance from the alignment.</param>
/// <param name="ReviewItems">Stretches that a person should look at.</param>
/// <param name="Stretches">The asset in pieces of about 500 m. In the answer to a query, only those that match it.</param>
public sealed record AssetSummary(
    string Kind,
    string? Crs,
    double Length,
    IReadOnlyList<double> Bounds,
    int Lanes,
    int Markings,
    int Elements,
    double PlanResidual,
    int ReviewItems,
    IReadOnlyList<Stretch> Stretches)
{
    public int Signs { get; init; }

    public double GuardrailLength { get; init; }

    /// <summary>Under any overpass, in any lane; null if the sky is open.</summary>
    public double? LeastClearance { get; init; }

    /// <summary>Of a surveyed railway.</summary>
    public RailSummary? Rail { get; init; }

    /// <summary>Of a surveyed truss.</summary>
    public TrussSummary? Truss { get; init; }

    /// <summary>Of any other bridge, surveyed or imported.</summary>
    public BridgeSummary? Bridge { get; init; }

    /// <summary>Null until it has been inspected.</summary>
    public DamageSummary? Damage { get; init; }
}

/// <summary>A bridge's main figures, in metres.</summary>
/// <param name="Type">Such as "slab", "girder" or "box girder"; null if no rule tells.</param>
/// <param name="Elements">How many physical pieces it has.</param>
/// <param name="Spans">Their lengths, in order.</param>
/// <param name="Clearance">The least over the ground, if that was scanned.</param>
/// <param name="FitError">The greatest of any scanned element, as a root mean square.</param>
/// <param name="ImportedSchema">Of the IFC file that it came from; null if it was scanned.</param>
public sealed record BridgeSummary(
    string? Type, int Elements, IReadOnlyList<double> Spans, double? Clearance, double? FitError, string? ImportedSchema);

/// <summary>A truss's pattern, such as "Pratt", and how many members and joints it has.</summary>
public sealed record TrussSummary(string Pattern, int Members, int Joints);

/// <summary>What became of an element in a revision: a truss's member, a bridge's element, or neither if it is gone.</summary>
public sealed record ElementChange(int Revision, DateOnly Date, TrussMember? Member)
{
    public BridgeElement? Element { get; init; }

    /// <summary>Those on it, each as it then stood.</summary>
    public IReadOnlyList<ElementDefect> Defects { get; init; } = [];
}

/// <summary>A defect as <see cref="AssetDefect"/> has it, and the date of its status.</summary>
public sealed record ElementDefect(string Id, string Type, string Status, string Verdict, DateOnly Date);

/// <summary>An element as result.json has it, less its mesh. Lengths are metres.</summary>
/// <param name="Name">For people.</param>
/// <param name="Type">Such as "girder" or "piercap".</param>
/// <param name="Source">How it came to be.</param>
/// <param name="Bounds">Least x, y and z, then greatest.</param>
/// <param name="Volume">Null if its surface is open.</param>
/// <param name="Shape">A hash of its mesh, which changes when that does.</param>
public sealed record BridgeElement(string Name, string Type, string Source, IReadOnlyList<double> Bounds, double? Volume, string Shape)
{
    /// <summary>Finer than its type, such as PRIMARY_BOX_GIRDER.</summary>
    public string? ObjectType { get; init; }

    public int? Span { get; init; }

    public int? Support { get; init; }

    /// <summary>The names of the rules behind those.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>The kind of its fitted section, such as "round".</summary>
    public string? Section { get; init; }

    /// <summary>That section's, by name.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>The root mean square of its points' distances from it.</summary>
    public double? FitError { get; init; }

    /// <summary>The share of its surface that has points.</summary>
    public double? Seen { get; init; }
}

/// <summary>A member as result.json has it. Its points are its ends and corners, and lengths are metres.</summary>
public sealed record TrussMember(
    string? Name, string Role, string Section, double Width, double Height, IReadOnlyList<double[]> Points, double? Bow, string Source);

/// <summary>A railway's nominal gauge in metres, and how many tracks, masts and exceedances of its limits it has.</summary>
public sealed record RailSummary(double Gauge, int Tracks, int Masts, int Exceedances)
{
    /// <summary>Into its clearance profile; null if it has none.</summary>
    public int? Intrusions { get; init; }
}

/// <summary>A stretch over which a railway's main track is beyond one of its limits.</summary>
/// <param name="Parameter">"gauge" (less the nominal one), "cant", "twist", "versine" or "level".</param>
/// <param name="From">The lesser station, in metres.</param>
/// <param name="To">The greater.</param>
/// <param name="Station">Of the peak.</param>
/// <param name="Value">At the peak.</param>
/// <param name="Uncertainty">One standard deviation of that.</param>
/// <param name="Limit">With the sign of the value.</param>
/// <param name="Unit">Of those three: "mm" or "mm/m".</param>
/// <param name="IsCertain">Whether the peak is beyond the limit by more than twice its uncertainty.</param>
public sealed record Exceedance(
    string Parameter, double From, double To, double Station, double Value, double Uncertainty, double Limit, string Unit, bool IsCertain);

/// <summary>Which exceedances to list: by default all, of the latest revision.</summary>
public sealed record ExceedanceQuery(string? Parameter = null, double? From = null, double? To = null, int? Revision = null);

/// <summary>One immutable state of an asset.</summary>
/// <param name="Number">From 1, in the order of ingestion.</param>
/// <param name="Date">Of the survey.</param>
/// <param name="Created">When it was stored.</param>
/// <param name="Survey">The id of the survey that it rests on.</param>
/// <param name="Summary">Its figures.</param>
/// <param name="Files">What can be downloaded.</param>
/// <param name="Warnings">About the delivery, one line each.</param>
public sealed record AssetRevision(
    int Number,
    DateOnly Date,
    DateTimeOffset Created,
    string Survey,
    AssetSummary Summary,
    IReadOnlyList<RevisionFile> Files,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The correction, import or inspection that made it; null if a survey did.</summary>
    public string? Change { get; init; }
}

/// <summary>A file of a revision, with its length in bytes and the XXH128 of its content.</summary>
public sealed record RevisionFile(string Name, long Length, string Hash);

/// <summary>A range of stations, with its bounds, its number of lanes at its middle, and its items to review.</summary>
public sealed record Stretch(double From, double To, IReadOnlyList<double> Bounds, int Lanes, int ReviewItems)
{
    /// <summary>Of a track's limits.</summary>
    public int Exceedances { get; init; }
}

/// <summary>Which assets to list. An asset matches if one of its stretches meets both the bounds and the stations.</summary>
public sealed record AssetQuery
{
    public string? Kind { get; init; }

    /// <summary>Such as "EPSG:25832". Bounds are compared in each asset's own system, so give this too if there are several.</summary>
    public string? Crs { get; init; }

    /// <summary>Least x, least y, greatest x and greatest y, in metres.</summary>
    public IReadOnlyList<double>? Bounds { get; init; }

    public double? FromStation { get; init; }

    public double? ToStation { get; init; }

    /// <summary>Only stretches in which a track is beyond its limits.</summary>
    public bool Exceeding { get; init; }
}

/// <summary>Assets in order of name. If there may be more, <paramref name="Next"/> is what to ask for them after.</summary>
/// <param name="Items">This page.</param>
/// <param name="Next">Null on the last page.</param>
public sealed record AssetPage(IReadOnlyList<Asset> Items, string? Next);
