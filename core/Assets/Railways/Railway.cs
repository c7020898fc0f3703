using InfraTwin.Geometry;

namespace InfraTwin.Assets.Railways;

/// <summary>A line with its tracks, the main one first. Its nominal gauge is in metres.</summary>
internal sealed record Railway(double Gauge, IReadOnlyList<Track> Tracks, IReadOnlyList<Mast> Masts, IReadOnlyList<Wire> Wires)
{
    /// <summary>Metres. The heads of main-line rails are 67 to 75 mm wide.</summary>
    public const double HeadWidth = 0.07;

    public static Railway Empty { get; } = new(1.435, [], [], []);

    public TrackLimits Limits { get; init; } = new();

    /// <summary>The owner's outline of what must stay clear, in the frame of <see cref="TrackSection.InTrackFrame"/>.</summary>
    public Vec2[]? ClearanceProfile { get; init; }

    public IReadOnlyList<Intrusion> Intrusions { get; init; } = [];
}

/// <summary>A mast of the overhead line.</summary>
internal sealed record Mast(string Id, StationOffset Place, Pole Pole, Source Source, double Confidence) : IFinding
{
    public Interval Stations() => new(Place.Station, Place.Station);

    public IEnumerable<Vec3> Trace() => [Pole.Foot];
}

internal enum WireType
{
    Contact,
    Messenger,

    /// <summary>Feeders, earth wires and whatever else hangs beside the tracks.</summary>
    Other,
}

/// <summary>A point of a wire, with its stagger and height in the frame of the nearest track.</summary>
internal readonly record struct WireSection(double Station, Vec3 Point, double Stagger, double Height);

internal sealed record Wire(string Id, WireType Type, IReadOnlyList<WireSection> Sections, Source Source, double Confidence) : IFinding
{
    public Interval Stations() => new(Sections[0].Station, Sections[^1].Station);

    public IEnumerable<Vec3> Trace() => Sections.Select(section => section.Point);
}

/// <summary>A stretch over which something stands inside the clearance profile, and where it reaches in furthest.</summary>
/// <param name="Stations">Of the stretch.</param>
/// <param name="Point">On the map.</param>
/// <param name="InProfile">The same point in the profile's frame.</param>
/// <param name="Depth">Metres from there to the profile's outline.</param>
internal sealed record Intrusion(Interval Stations, Vec3 Point, Vec2 InProfile, double Depth);
