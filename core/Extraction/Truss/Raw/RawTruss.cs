using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Graph;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>
/// Finds a truss in a whole scan. Each main plane gives its chords and web, and so its joints. Every line between joints on
/// which a member could lie is then looked along, and the pattern says which of the empty ones should not be.
/// </summary>
internal sealed class RawTruss
{
    // Metres: within which the ends of members are one joint; how far beside a line its member is sought; and around the planes.
    private const double SameJoint = 0.6, Reach = 0.45, Margin = 1.2;

    // Shares: of a member's length that must be seen; and of the lines of one kind that must have one for all to be expected to.
    private const double LeastSeen = 0.6, Regular = 0.6;

    private const int FewestMembers = 3;

    private readonly PointGrid _cloud;
    private readonly List<Piece> _pieces = [];
    private readonly List<(MemberRole Role, Segment Line, Bar Like)> _unseen = [];

    // By side, and then bottom and top: the joints in order.
    private readonly List<Vec3>[][] _joints;

    private RawTruss(List<Vec3> points, Elevation[] planes, Web[] webs)
    {
        _cloud = new(points, 2 * Reach);
        var shift = Skew(webs);
        var lines = webs.Select((web, side) =>
        {
            var mirrored = webs[1 - side]
                .Members.Select(other => (Foot: other.Foot + (2 * side - 1) * shift, Head: other.Head + (2 * side - 1) * shift));
            return web.Members.Concat(mirrored.Where(line => !web.Members.Exists(own => IsSame(own, line)))).ToList();
        }).ToArray();
        var implied = Array.ConvertAll(lines, seen => Repeats.Missing(seen, SameJoint));
        lines = [.. lines.Zip(implied, (seen, more) => seen.Concat(more).ToList())];
        _joints =
        [
            .. webs.Select((web, side) => new[]
            {
                Chord(web.Bottom, planes[side].Offset, lines[side].Select(line => line.Foot)),
                Chord(web.Top, planes[side].Offset, lines[side].Select(line => line.Head)),
            }),
        ];
        var tried = lines.Select((own, side) => own.Select(line => new Segment(Joint(side, 0, line.Foot), Joint(side, 1, line.Head)))
            .Distinct().AsParallel().AsOrdered().Select(line => (Line: line, Bar: Look(line))).ToList()).ToArray();
        foreach (var side in new[] { 0, 1 })
        {
            foreach (var (line, bar) in tried[side])
            {
                var twin = tried[1 - side]
                    .Find(other =>
                        IsSame(
                            (line.Start.X, line.End.X),
                            (other.Line.Start.X + (2 * side - 1) * shift, other.Line.End.X + (2 * side - 1) * shift)))
                    .Bar;
                var role = Piece.RoleOf(line.Direction);
                var like = tried[side].Where(other => Piece.RoleOf(other.Line.Direction) == role).Select(other => other.Bar).OfType<Bar>();
                var isImplied = implied[side].Exists(other => IsSame(other, (line.Start.X, line.End.X))) && like.Any();
                Take(role, line, bar, twin ?? (isImplied ? Siblings.Typical(like) : null));
            }
        }

        Laterals(shift);
    }

    public static FoundTruss Find(ThinCloud cloud, Vec3 origin)
    {
        var found = MainPlanes.Find(cloud) ?? throw new NothingFoundException("no truss was found: nothing stands in two parallel planes");
        var (frame, across) = (new PlanFrame(default, found.Heading), new Interval(found.Offsets[0], found.Offsets[1]).Widened(Margin));
        var points = Enumerable.Range(0, cloud.Count).Select(i => frame.Local(cloud[i]))
            .Where(point => across.Contains(point.Y) && found.Along.Contains(point.X)).ToList();
        var bounds = Box.Around(points);
        var planes = found.Offsets.Select((offset, side) => new Elevation(points, bounds, offset, 1 - 2 * side)).ToArray();
        var webs = planes.AsParallel().AsOrdered().Select(Web.In).OfType<Web>().Where(web => web.Members.Count >= FewestMembers).ToArray();
        var truss = webs.Length == 2
            ? new RawTruss(points, planes, webs)
            : throw new NothingFoundException("no truss was found: no two planes have chords with a web of members between them");
        var absent = truss._unseen.FindAll(member => truss.ShouldShow(member.Line));
        truss._pieces.AddRange(
            truss._unseen.Except(absent)
                .Select(member => new Piece(
                    null,
                    member.Role,
                    [
                        new(
                            member.Line.Between(SameJoint / 2, member.Line.Length - SameJoint / 2),
                            Bar.Unrolled(member.Line),
                            member.Like.Section with
                            {
                                IsShapeAssumed = true,
                            },
                            0),
                    ],
                    Source.Inferred)));
        return new(
            frame with { Origin = origin },
            truss._pieces,
            absent.ConvertAll(member => (member.Role, member.Line)),
            point => planes.MinBy(plane => Math.Abs(plane.Offset - point.Y))!.HasPierUnder(new(point.X, point.Z)));
    }

    private static bool IsSame((double Foot, double Head) a, (double Foot, double Head) b) =>
        Math.Abs(a.Foot - b.Foot) < SameJoint && Math.Abs(a.Head - b.Head) < SameJoint;

    /// <summary>How far the left plane lies ahead of the right.</summary>
    private static double Skew(Web[] webs)
    {
        List<double> Matches(double shift) =>
        [
            .. from right in webs[0].Members
            from left in webs[1].Members
            where IsSame((right.Foot + shift, right.Head + shift), left)
            select (left.Foot + left.Head - right.Foot - right.Head) / 2,
        ];
        var shifts = webs[1]
            .Members.OrderBy(left => left.Foot)
            .Take(4)
            .SelectMany(left => webs[0].Members.Select(right => left.Foot - right.Foot));
        return Matches(shifts.Append(0).MaxBy(shift => (Matches(shift).Count, -Math.Abs(shift)))).DefaultIfEmpty().Median();
    }

    private Vec3 Joint(int side, int level, double along) => _joints[side][level].MinBy(joint => Math.Abs(joint.X - along));

    private Bar? Look(Segment line, double reach = Reach) =>
        line.Length > SameJoint && SectionFit.Along(_cloud, line, reach) is { Seen: >= LeastSeen } bar
        && line.DistanceTo(bar.Axis.Middle) < (Math.Min(bar.Section.Width, bar.Section.Height) > 0.025 ? 0.7 : 0.25) * reach
            ? bar
            : null;

    /// <summary>Fits a chord panel by panel, and gives its joints on the axis that it turns out to have.</summary>
    private List<Vec3> Chord(ChordLine line, double offset, IEnumerable<double> ends)
    {
        var all = ends.ToList();
        var joints = Interval.Merge(all.Select(end => new Interval(end, end)), SameJoint)
            .ConvertAll(joint => all.Where(joint.Contains).Median())
            .ConvertAll(along => new Vec3(along, offset, line.At(along).Y));
        var bars = joints.Zip(joints.Skip(1), (a, b) => new Segment(a, b)).AsParallel().AsOrdered()
            .Select(panel => Look(panel, Math.Max(Reach, line.Depth / 2 + 0.35))).OfType<Bar>().ToList();
        _pieces.Add(
            bars.Count > 0
                ? new(null, MemberRole.Chord, bars)
                : throw new NothingFoundException("no truss was found: a chord shows no section"));
        return joints.ConvertAll(joint =>
        {
            var nearest = bars.OrderBy(bar => bar.Axis.DistanceTo(joint)).Take(3).Select(bar => bar.Axis).ToList();
            return new Vec3(joint.X, nearest.Select(axis => axis.Middle.Y).Median(), nearest[0].At(nearest[0].Along(joint)).Z);
        });
    }

    /// <summary>Struts, the braces of both horizontal faces, and those of the cross-frames.</summary>
    private void Laterals(double shift)
    {
        Segment[] Kind(int level, int to, int ahead) =>
            [
                .. from joint in _joints[0][level]
                let across = Joint(1, to, joint.X + shift)
                where Math.Abs(across.X - joint.X - shift) < SameJoint
                from other in _joints[1]
                    [to]
                    .Skip(_joints[1][to].IndexOf(across) + ahead)
                    .Take(_joints[1][to].IndexOf(across) + ahead < 0 ? 0 : 1)
                select new Segment(joint, other),
            ];
        foreach (var (from, to, ahead) in new[] { (0, 0, 0), (1, 1, 0), (0, 0, 1), (0, 0, -1), (1, 1, 1), (1, 1, -1), (0, 1, 0), (1, 0, 0) }
        )
        {
            var lines = Kind(from, to, ahead);
            var bars = lines.AsParallel().AsOrdered().Select(line => Look(line)).ToArray();
            var like = bars.Count(bar => bar is not null) > Regular * lines.Length ? Siblings.Typical(bars.OfType<Bar>()) : null;
            foreach (var (line, bar) in lines.Zip(bars))
            {
                Take(from == to && ahead == 0 ? MemberRole.Strut : MemberRole.Brace, line, bar, like);
            }
        }
    }

    private void Take(MemberRole role, Segment line, Bar? bar, Bar? like)
    {
        _pieces.AddRange(bar is null ? [] : [new(null, role, [bar])]);
        _unseen.AddRange(bar is null && like is not null ? [(role, line, like)] : []);
    }

    /// <summary>
    /// Whether the scanner had a line in view: nothing lies along it, and no member that shares a joint with it is unseen.
    /// </summary>
    private bool ShouldShow(Segment line)
    {
        const double Clear = 0.15;
        var middle = line.Between(0.2 * line.Length, 0.8 * line.Length);
        var near = _cloud.In(OrientedBox.Around(middle, Bar.Unrolled(middle), new(2 * Clear, 2 * Clear)));
        var covered = near.DistinctBy(point => (int)(10 * middle.Along(point) / middle.Length)).Count();
        bool Meets(Segment other) => new[] { other.Start, other.End }.Intersect([line.Start, line.End]).Any();
        return covered <= 3 && _unseen.Count(other => Meets(other.Line)) == 1;
    }
}
