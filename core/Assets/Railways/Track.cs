using InfraTwin.Geometry;

namespace InfraTwin.Assets.Railways;

/// <summary>A track at one station, in metres.</summary>
/// <param name="Station">Along the main alignment.</param>
/// <param name="Offset">Of the track's centre from that, positive to the left.</param>
/// <param name="Right">The right rail's gauge face, at the height of its top.</param>
/// <param name="Left">The left rail's.</param>
/// <param name="Gauge">Between the gauge faces, 14 mm below the top.</param>
/// <param name="Bed">How far the ballast and sleepers lie below the tops.</param>
/// <param name="Uncertainty">The standard deviation of one rail's position, sideways (X) and in height (Y).</param>
internal readonly record struct TrackSection(
    double Station, double Offset, Vec3 Right, Vec3 Left, double Gauge, double Bed, Vec2 Uncertainty)
{
    /// <summary>The left rail above the right.</summary>
    public double Cant() => Left.Z - Right.Z;

    public Vec3 Centre() => Vec3.Lerp(Right, Left, 0.5);

    /// <summary>X runs from the centre to the left in the plane of the rails' tops, and Y is square to that plane.</summary>
    public Vec2 InTrackFrame(Vec3 point) =>
        new Vec2((point - Centre()).Plan.Dot((Left - Right).Plan.Unit), point.Z - Centre().Z).Turned(-Roll());

    /// <inheritdoc cref="InTrackFrame"/>
    public Vec3 OnMap(Vec2 place) =>
        Centre() + ((Left - Right).Plan.Unit * place.Turned(Roll()).X).WithZ(place.Turned(Roll()).Y);

    private double Roll() => Math.Asin(Cant() / (Gauge + Railway.HeadWidth));
}

/// <summary>Two rails, with a section at each metre. <see cref="Inferred"/> are the stations at which one of them was hidden.</summary>
internal sealed record Track(
    string Id,
    IReadOnlyList<TrackSection> Sections,
    IReadOnlyList<Interval> Inferred,
    Source Source,
    double Confidence) : IFinding
{
    /// <summary>Whether it only leads from one track to another.</summary>
    public bool IsCrossover { get; init; }

    public Interval Stations() => new(Sections[0].Station, Sections[^1].Station);

    public IEnumerable<Vec3> Trace() => Along(section => section.Centre()).Select(section => section.Centre());

    /// <summary>Sections so close together that a point of each is at most a metre from that of the next.</summary>
    public List<TrackSection> Along(Func<TrackSection, Vec3> point) =>
        Polyline.Parameters(Stations(), station => point(At(station))).ConvertAll(At);

    /// <summary>Beyond its ends, the first or the last section.</summary>
    public TrackSection At(double station)
    {
        station = Math.Clamp(station, Sections[0].Station, Sections[^1].Station);
        var i = Math.Min((int)(station - Math.Floor(Sections[0].Station)), Sections.Count - 2);
        return Between(Sections[i], Sections[i + 1], station);
    }

    /// <summary>With a section at each metre of some stations, from sections that are in order but anywhere.</summary>
    public Track Through(IReadOnlyList<TrackSection> sections, Interval stations)
    {
        var indices = sections.Select((section, i) => new Vec2(section.Station, i)).ToArray();
        TrackSection Section(double station)
        {
            var i = Math.Clamp((int)indices.At(station), 0, sections.Count - 2);
            return Between(sections[i], sections[i + 1], station);
        }

        var whole = Enumerable.Range((int)stations.Start, (int)Math.Ceiling(stations.Length - 0.01)).Select(station => (double)station);
        return this with { Sections = [.. whole.Append(stations.End).Select(Section)] };
    }

    private static TrackSection Between(TrackSection a, TrackSection b, double station)
    {
        var share = (station - a.Station) / (b.Station - a.Station);
        return new(
            station,
            double.Lerp(a.Offset, b.Offset, share),
            Vec3.Lerp(a.Right, b.Right, share),
            Vec3.Lerp(a.Left, b.Left, share),
            double.Lerp(a.Gauge, b.Gauge, share),
            double.Lerp(a.Bed, b.Bed, share),
            a.Uncertainty + (b.Uncertainty - a.Uncertainty) * share);
    }
}
