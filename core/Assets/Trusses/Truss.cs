using InfraTwin.Geometry;

namespace InfraTwin.Assets.Trusses;

internal enum MemberRole
{
    Chord,
    Post,
    Diagonal,

    /// <summary>Joins the two main planes, square across.</summary>
    Strut,

    /// <summary>Joins them obliquely.</summary>
    Brace,
}

/// <summary>One piece of steel from joint to joint. A chord is one member over its whole length.</summary>
/// <param name="Id">See <see cref="IFinding.Id"/>.</param>
/// <param name="Name">The user's, if the points came segmented.</param>
/// <param name="Role">What it does.</param>
/// <param name="Nodes">Indices into <see cref="Truss.Nodes"/> of its joints, in order along it.</param>
/// <param name="Points">Its ends, and between them any joints at which it changes direction.</param>
/// <param name="Section">Throughout.</param>
/// <param name="X">The direction on the map of its section's width.</param>
/// <param name="Station">Where along the bridge it lies.</param>
/// <param name="Bow">Metres by which its middle lies off the straight, if it is bent.</param>
/// <param name="Source">Inferred if the pattern implies it but the scan does not show it.</param>
/// <param name="Confidence">See <see cref="IFinding.Confidence"/>.</param>
internal sealed record Member(
    string Id,
    string? Name,
    MemberRole Role,
    int[] Nodes,
    Vec3[] Points,
    Section Section,
    Vec3 X,
    Interval Station,
    double? Bow,
    Source Source,
    double Confidence) : IFinding
{
    public Interval Stations() => Station;

    public IEnumerable<Segment> Pieces() => Points.Zip(Points[1..], (start, end) => new Segment(start, end));

    public IEnumerable<Vec3> Trace() =>
        [.. Pieces().SelectMany(piece => new Interval(0, piece.Length).Steps(1)[..^1].Select(piece.At)), Points[^1]];

    /// <summary>For people.</summary>
    public string Title() => Name ?? Id;

    /// <summary>
    /// Radians by which its section is turned about its axis from having its width level or, if it stands upright, across.
    /// </summary>
    public double Roll(Vec2 heading)
    {
        var axis = Pieces().First();
        var level = axis.Across(Math.Abs(axis.Direction.Z) > 0.95 ? heading.Left.WithZ(0) : Vec3.Up.Cross(axis.Direction));
        return Math.Atan2(axis.Direction.Cross(level).Dot(X), level.Dot(X));
    }
}

/// <summary>A joint that is held up, and perhaps also along and across the bridge. Inferred if no pier was seen under it.</summary>
internal sealed record Support(int Node, bool HoldsAlong, bool HoldsAcross, Source Source);

/// <summary>A place at which the pattern calls for a member, and where the scan should have shown one.</summary>
internal sealed record AbsentMember(MemberRole Role, Vec3 Start, Vec3 End, Interval Stations);

/// <summary>Two main planes and what joins them. Its pattern is Pratt, Howe, Warren or cross-braced.</summary>
internal sealed record Truss(
    string Pattern, Vec3[] Nodes, IReadOnlyList<Member> Members, IReadOnlyList<Support> Supports, IReadOnlyList<AbsentMember> Absent)
{
    public static Truss Empty { get; } = new("", [], [], [], []);

    /// <summary>X along the bridge from its first joint, midway between the main planes.</summary>
    public static PlanFrame FrameOf(Axis axis) => new(axis.Alignment.PointAt(0), Vec2.FromAngle(axis.Alignment.DirectionAt(0)));

    /// <summary>The stretches of the members between their joints.</summary>
    public IEnumerable<(int From, int To, Member Member)> Edges() =>
        Members.SelectMany(member => member.Nodes.Zip(member.Nodes[1..], (from, to) => (from, to, member)));

    /// <summary>Each pair of members that share a joint, once.</summary>
    public IEnumerable<(Member First, Member Second)> Connections() =>
        Members.SelectMany(member => member.Nodes, (member, node) => (member, node))
            .GroupBy(end => end.node, end => end.member)
            .SelectMany(joint => joint.SelectMany((first, i) => joint.Skip(i + 1).Select(second => (first, second))))
            .DistinctBy(pair => (pair.first.Id, pair.second.Id));
}
