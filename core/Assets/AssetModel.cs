using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Assets;

internal enum AssetKind
{
    Road,
    Rail,
    Truss,

    /// <summary>Any but a scanned truss.</summary>
    Bridge,
}

/// <summary>How a finding came to be.</summary>
internal enum Source
{
    Measured,

    /// <summary>Not seen, but implied by what is around it.</summary>
    Inferred,

    /// <summary>Set or corrected by a person.</summary>
    Person,

    /// <summary>Imported from a design, and never surveyed.</summary>
    Design,
}

/// <summary>Something in a model that keeps its identity from revision to revision.</summary>
internal interface IFinding
{
    /// <summary>Unique within the asset and never reused, such as "lane-2".</summary>
    string Id { get; }

    Source Source { get; }

    /// <summary>From 0 to 1. It ranks findings for review, and is not a probability.</summary>
    double Confidence { get; }

    Interval Stations();

    /// <summary>Where it lies: one point, or a line with vertices at most a metre apart.</summary>
    IEnumerable<Vec3> Trace();
}

/// <summary>A stretch that a person should look at.</summary>
internal sealed record ReviewItem(Interval Stations, string Reason)
{
    /// <summary>If it is about one finding, its index among all before any correction, when they may have no ids yet.</summary>
    public int? Finding { get; init; }

    /// <summary>The id of that finding once it has one, or of the defect that it is about.</summary>
    public string? Object { get; init; }

    /// <summary>It follows from what is doubted and where, so it lasts as long as those do.</summary>
    public string Id() => $"doubt-{Hashes.OfText($"{Stations.Start:F1} {Stations.End:F1} {Reason}")[..8]}";
}

/// <summary>
/// All that is known of an asset at one revision; every exported file is written from it. Positions are in the scan's
/// coordinate system but always in metres, and stations are distances along <see cref="Axis"/>; <see cref="Chainage"/> gives the owner's.
/// </summary>
internal sealed record AssetModel(AssetKind Kind, CoordinateSystem Crs, Axis Axis, IReadOnlyList<ReviewItem> Review)
{
    /// <summary>Empty for any other kind of asset.</summary>
    public Road Road { get; init; } = Road.Empty;

    // The stored form of an earlier release lacks these, and its reader then sets null rather than keeping an initialiser's value.

    /// <inheritdoc cref="Road"/>
    public Railway Railway { get => field ?? Railway.Empty; init; }

    /// <inheritdoc cref="Road"/>
    public Truss Truss { get => field ?? Truss.Empty; init; }

    /// <inheritdoc cref="Road"/>
    public Bridge Bridge { get => field ?? Bridge.Empty; init; }

    public Damage Damage { get => field ?? Damage.None; init; }

    /// <summary>Null until a corridor is surveyed again.</summary>
    public Resurveyed? Resurveyed { get; init; }

    /// <summary>Where things stand that a later survey found, and that the earlier ones could not have seen. They are not new.</summary>
    public IReadOnlyList<Vec3> Unveiled { get => field ?? []; init; }

    /// <summary>The number in the last id that was given out.</summary>
    public int LastId { get; init; }

    public Chainage Chainage { get; init; } = Chainage.From(0);

    public DesignFit? Design { get; init; }

    /// <summary>Null until it is inspected or an engineer rates it.</summary>
    public AssetCondition? Condition { get; init; }

    public IReadOnlyList<OwnerProperty> Properties { get; init; } = [];

    /// <summary>All that have an id of their own.</summary>
    public IEnumerable<IFinding> Findings() =>
    [
        .. Road.Lanes, .. Road.Markings,
        .. Road.Roadside.Guardrails, .. Road.Roadside.Signs, .. Road.Roadside.LampPosts, .. Road.Roadside.Overpasses,
        .. Railway.Tracks, .. Railway.Masts, .. Railway.Wires, .. Truss.Members, .. Bridge.Elements,
    ];

    /// <summary>The ground that it covers: its pavement, tracks or joints, or else its axis.</summary>
    public IReadOnlyList<CrossSection> Outline() => Road.Surface.Count > 0 ? Road.Surface :
    [
        .. Truss.Nodes.Select(node => new CrossSection(Math.Max(0, Truss.FrameOf(Axis).Local(node).X), [node])),
        .. Bridge.OnSite(Axis).Select(element => (element.Station.Middle, Box: element.Mesh.Bounds()))
            .Select(each => new CrossSection(Math.Max(0, each.Middle), [each.Box.Min, each.Box.Max])),
        .. from station in Axis.Alignment.Stations.Steps(2)
        let tracks = Railway.Tracks.Where(track => track.Stations().Contains(station)).Select(track => track.At(station)).ToList()
        select new CrossSection(
            station,
            tracks is [] ? [Axis.PointAt(station)] : [tracks.MinBy(track => track.Offset).Right, tracks.MaxBy(track => track.Offset).Left]),
    ];
}

/// <summary>A model as one revision of a named asset.</summary>
/// <param name="Asset">The asset's name.</param>
/// <param name="Number">From 1.</param>
/// <param name="Date">Of the survey.</param>
/// <param name="Model">What was found.</param>
/// <param name="Scans">The names of the files.</param>
/// <param name="Points">In all scans.</param>
/// <param name="Warnings">About the delivery, one line each.</param>
internal sealed record Revision(
    string Asset, int Number, DateOnly Date, AssetModel Model, IReadOnlyList<string> Scans, long Points, IReadOnlyList<string> Warnings)
{
    /// <summary>Those in force, oldest first. The model shows them already.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    /// <summary>The last number that a correction was given.</summary>
    public int LastCorrection { get; init; }

    /// <summary>What made this revision, if no survey did.</summary>
    public string? Change { get; init; }
}
