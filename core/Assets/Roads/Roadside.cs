using InfraTwin.Geometry;

namespace InfraTwin.Assets.Roads;

/// <summary>What stands beside a road and what spans it, each in order of station. Sizes are metres.</summary>
internal sealed record Roadside(
    IReadOnlyList<Guardrail> Guardrails,
    IReadOnlyList<Sign> Signs,
    IReadOnlyList<LampPost> LampPosts,
    IReadOnlyList<Overpass> Overpasses)
{
    public static Roadside Empty { get; } = new([], [], [], []);
}

internal enum GuardrailType
{
    Beam,
    Concrete,
    Other,
}

/// <summary>A point of a guardrail's top edge on the side of the traffic, and its height above the ground before it.</summary>
internal readonly record struct GuardrailSection(double Station, double Offset, Vec3 Top, double Height);

/// <summary>What the scanner saw of a barrier's cross-section.</summary>
/// <param name="Depth">From the top edge down to the lower one, which for a solid barrier is on the ground.</param>
/// <param name="TopWidth">From the top edge away from the traffic.</param>
/// <param name="Toe">How far the foot of a solid barrier stands out towards the traffic.</param>
internal sealed record BarrierProfile(double Depth, double TopWidth, double Toe);

internal sealed record Post(StationOffset Place, Vec3 Foot, double Height, Source Source);

/// <summary>One unbroken run of barrier. <see cref="Inferred"/> are the stations at which it was hidden.</summary>
internal sealed record Guardrail(
    string Id,
    GuardrailType Type,
    Side Side,
    IReadOnlyList<GuardrailSection> Sections,
    BarrierProfile Profile,
    IReadOnlyList<Post> Posts,
    IReadOnlyList<Interval> Inferred,
    Source Source,
    double Confidence) : IFinding
{
    public Interval Stations() => new(Sections[0].Station, Sections[^1].Station);

    public IEnumerable<Vec3> Trace() => Sections.Select(section => section.Top);

    public double TypicalHeight() => Sections.Select(section => section.Height).Median();
}

internal enum PlateShape
{
    Circle,
    Triangle,
    Rectangle,
    Octagon,
    Other,
}

/// <param name="Shape">Other is a square on its corner.</param>
/// <param name="Centre">Of its bounding rectangle.</param>
/// <param name="Width">Of that rectangle.</param>
/// <param name="Height">Likewise.</param>
/// <param name="Facing">The direction in which its face looks, in radians counter-clockwise from east.</param>
/// <param name="PointsDown">Of a triangle.</param>
internal sealed record Plate(PlateShape Shape, Vec3 Centre, double Width, double Height, double Facing, bool PointsDown = false)
{
    /// <summary>Degrees clockwise from grid north.</summary>
    public double Bearing() => (double.RadiansToDegrees(Math.IEEERemainder(-Math.PI / 2 - Facing, Math.Tau)) + 180) % 360;

    /// <summary>Its corners around its centre, counter-clockwise.</summary>
    public Vec2[] Outline()
    {
        static Vec2[] Regular(int sides, double turn, double radius) =>
            [.. Enumerable.Range(0, sides).Select(i => Vec2.FromAngle(Math.Tau * (i + turn) / sides) * radius)];
        var unit = Shape switch
        {
            PlateShape.Circle => Regular(24, 0, 1),
            PlateShape.Octagon => Regular(8, 0.5, 1 / Math.Cos(Math.PI / 8)),
            PlateShape.Rectangle => Regular(4, 0.5, Math.Sqrt(2)),
            PlateShape.Triangle => PointsDown ? [new(1, 1), new(-1, 1), new(0, -1)] : [new(-1, -1), new(1, -1), new(0, 1)],
            _ => Regular(4, 0, 1),
        };
        return Array.ConvertAll(unit, corner => new Vec2(corner.X * Width / 2, corner.Y * Height / 2));
    }
}

/// <summary>Plates, from the lowest, with the poles that carry them. With no pole in view, the foot is the ground below.</summary>
internal sealed record Sign(
    string Id,
    StationOffset Place,
    Vec3 Foot,
    IReadOnlyList<Pole> Poles,
    IReadOnlyList<Plate> Plates,
    Source Source,
    double Confidence) : IFinding
{
    /// <summary>
    /// In plan for each metre of height, where a later survey has found its pole leaning. Its plates are where that puts them.
    /// </summary>
    public Vec2 Lean { get; init; }

    public Interval Stations() => new(Place.Station, Place.Station);

    public IEnumerable<Vec3> Trace() => [Foot];

    /// <summary>Of a plate's lower edge above the foot.</summary>
    public double MountingHeight(Plate plate) => plate.Centre.Z - plate.Height / 2 - Foot.Z;
}

internal enum LampPostType
{
    Lamp,

    /// <summary>A tall pole on which no lamp was seen.</summary>
    Pole,
}

/// <summary>A lighting column. Its head is the far end of its arm, or its lantern.</summary>
internal sealed record LampPost(string Id, LampPostType Type, StationOffset Place, Pole Pole, Vec3? Head, Source Source, double Confidence)
    : IFinding
{
    public Interval Stations() => new(Place.Station, Place.Station);

    public IEnumerable<Vec3> Trace() => [Pole.Foot];
}

/// <summary>The least height between a lane, by its index in <see cref="Road.Lanes"/>, and what spans it, and where that is.</summary>
internal sealed record Clearance(int Lane, StationOffset Place, Vec3 Soffit, double Height);

/// <summary>A bridge, gantry or tunnel over the carriageway. Its points are the road below it.</summary>
internal sealed record Overpass(
    string Id,
    Interval Span,
    Vec3[] Points,
    IReadOnlyList<Clearance> Clearances,
    Source Source,
    double Confidence) : IFinding
{
    public Interval Stations() => Span;

    public IEnumerable<Vec3> Trace() => Points;
}
