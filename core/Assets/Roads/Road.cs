using InfraTwin.Geometry;

namespace InfraTwin.Assets.Roads;

/// <summary>One carriageway. Left and right are as seen in the direction of travel; lanes are listed from the right.</summary>
internal sealed record Road(
    IReadOnlyList<Lane> Lanes,
    IReadOnlyList<Marking> Markings,
    IReadOnlyList<Edge> Edges,
    IReadOnlyList<CrossSection> Surface,
    Roadside Roadside)
{
    public static Road Empty { get; } = new([], [], [], [], Roadside.Empty);
}

/// <param name="Station">Along the main alignment.</param>
/// <param name="Offset">Of the lane's centre, positive to the left.</param>
/// <param name="Centre">On the surface.</param>
/// <param name="Width">Between the middles of its lines.</param>
/// <param name="Crossfall">Rise over run towards the left.</param>
internal readonly record struct LaneSection(double Station, double Offset, Vec3 Centre, double Width, double Crossfall);

internal sealed record Lane(string Id, IReadOnlyList<LaneSection> Sections, Source Source, double Confidence) : IFinding
{
    public Interval Stations() => new(Sections[0].Station, Sections[^1].Station);

    public IEnumerable<Vec3> Trace() => Sections.Select(section => section.Centre);

    public double TypicalWidth() => Sections.Select(section => section.Width).Median();
}

internal enum MarkingType
{
    Solid,
    Dashed,

    /// <summary>Arrows, stop lines, crossings and any other paint that is no lane line.</summary>
    Other,
}

/// <summary>The repeat of a dashed line, in metres.</summary>
internal sealed record DashPattern(double Dash, double Gap);

/// <summary>One unbroken stretch of paint: a solid line, a dash or a bar.</summary>
/// <param name="Id">See <see cref="IFinding.Id"/>.</param>
/// <param name="Type">Solid, dashed or other.</param>
/// <param name="Width">Metres.</param>
/// <param name="Points">Along its middle, at most a metre apart.</param>
/// <param name="Stations">Of its ends.</param>
/// <param name="Inferred">The stations at which it was hidden or worn away, and has been completed.</param>
/// <param name="Source">Inferred if none of it was seen.</param>
/// <param name="Confidence">See <see cref="IFinding.Confidence"/>.</param>
/// <param name="Pattern">Of the line that a dash belongs to, where it is regular.</param>
internal sealed record Marking(
    string Id,
    MarkingType Type,
    double Width,
    Vec3[] Points,
    Interval Stations,
    IReadOnlyList<Interval> Inferred,
    Source Source,
    double Confidence,
    DashPattern? Pattern = null) : IFinding
{
    /// <summary>For each point, the share of its first contrast that later surveys have found left; null if all of it.</summary>
    public double[]? Paint { get; init; }

    Interval IFinding.Stations() => Stations;

    public IEnumerable<Vec3> Trace() => Points;

    /// <summary>The station at the middle of a chord between two points, taking the points as evenly spaced.</summary>
    public double StationOf(double chord) => Stations.Start + Stations.Length * (chord + 0.5) / (Points.Length - 1);

    /// <summary>Divides consecutive chords into the stretches that were seen and those that were inferred.</summary>
    public IEnumerable<(int FirstChord, int Chords, bool IsInferred)> Stretches(int firstChord, int chords)
    {
        var range = new Interval(StationOf(firstChord), StationOf(firstChord + chords));
        var gaps = Inferred.Where(gap => gap.Intersect(range).Length >= 0).ToList();
        bool IsInferred(int chord) => gaps.Exists(gap => gap.Contains(StationOf(chord)));
        for (var (start, end) = (firstChord, firstChord + 1); start < firstChord + chords; end++)
        {
            if (end == firstChord + chords || IsInferred(end) != IsInferred(start))
            {
                yield return (start, end - start, IsInferred(start));
                start = end;
            }
        }
    }
}

internal enum Side
{
    Right = -1,
    Left = 1,
}

internal enum EdgeType
{
    Paint,
    Kerb,

    /// <summary>Where the paved surface gives way to verge.</summary>
    Pavement,

    /// <summary>The foot of a barrier or a wall.</summary>
    Barrier,

    /// <summary>Where vehicles or the limit of the scan end the view.</summary>
    Hidden,

    /// <summary>Where a person has replaced the edge that was found.</summary>
    Drawn,
}

/// <summary>A stretch over which one thing bounds the carriageway on one side.</summary>
internal sealed record Edge(Side Side, EdgeType Type, Interval Stations, Vec3[] Points, Source Source, double Confidence);
