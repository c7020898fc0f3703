using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Graph;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Truss;

/// <summary>Fits the members of a truss whose points a user has divided among them.</summary>
internal static class SegmentedTruss
{
    // Metres: a slice of a chord; by which slices stray at a corner; the longest straight piece; and between two parts of one chord.
    private const double Slice = 0.5, Corner = 0.1, LongestBar = 8, SameChord = 0.7;

    // Points: to place a slice's middle, and to show a section well.
    private const int FewestInSlice = 60, FewestInBar = 600;

    // Rise over run of the steepest chord.
    private const double Steepest = 0.55;

    public static FoundTruss Find(List<MemberPoints> members)
    {
        if (members.Find(member => member.Points.Count < SectionFit.FewestPoints) is { } sparse)
        {
            throw new NothingFoundException(
                $"{sparse.Name} has {sparse.Points.Count} points, and a member needs {SectionFit.FewestPoints}");
        }

        // Sorted, so that the order of the rows does not matter.
        members = members.ConvertAll(member => member with { Points = [.. member.Points.OrderBy(point => (point.X, point.Y, point.Z))] });
        var origin = members.Count > 0 ? members[0].Points[0] : throw new NothingFoundException("no point has a member's id");
        var whole = members.Select(member => Moments.Of(member.Points.Select(point => point - origin))).ToList();
        if (whole.FindIndex(each =>
                each.Variances.Length > ThinCloud.Reach * 100 || (each.Mean - whole[whole.Count / 2].Mean).Length > ThinCloud.Reach)
            is >= 0
                and var far)
        {
            throw new NothingFoundException($"{members[far].Name} has points far from all the others");
        }

        var heading = whole.MaxBy(each => each.InPlan().Along * (1 - Math.Abs(each.LongestAxis().Z))).InPlan().Direction;
        var rough = Moments.Of(whole.Select(each => each.Mean)).InPlan().Direction;
        var along = whole.Select(each => each.LongestAxis().Plan.Unit)
            .Where(each => Math.Abs(each.Cross(Math.Abs(heading.Dot(rough)) > 0.9 ? heading : rough)) < 0.2);
        var frame = new PlanFrame(
            origin,
            Vec2.FromAngle(rough.Angle + along.Select(each => Math.Atan(rough.Cross(each) / rough.Dot(each))).DefaultIfEmpty().Median()));
        bool IsChord(MemberPoints member, int i) => member.Type is { } type
            ? type.Contains("chord", StringComparison.OrdinalIgnoreCase)
            : frame.LocalDirection(whole[i].LongestAxis()) is var (x, y, z) && Math.Abs(y) < 0.2 && Math.Abs(z) < Steepest * Math.Abs(x);
        var pieces = members.Select((member, i) =>
        {
            var points = member.Points.ConvertAll(point => frame.Local(point));
            var bars = (IsChord(member, i) ? Straights(points) : [points]).Select(SectionFit.Of).OfType<Bar>().Select(Forward).ToList();
            return bars.Count > 0
                ? new Piece(member.Name, IsChord(member, i) ? MemberRole.Chord : Piece.RoleOf(bars[0].Axis.Direction), bars)
                : throw new NothingFoundException($"the points of {member.Name} do not lie along a line");
        }).ToList();
        return pieces.Exists(piece => piece.Role == MemberRole.Chord)
            ? new(frame, [.. Chords(pieces), .. pieces.Where(piece => piece.Role != MemberRole.Chord)], [], null)
            : throw new NothingFoundException("no member is a chord");
    }

    private static Bar Forward(Bar bar) =>
        bar.Axis.Direction.Dot(new(1, 0.5, 0.25)) >= 0 ? bar : bar with { Axis = new(bar.Axis.End, bar.Axis.Start), X = bar.X * -1 };

    /// <summary>A chord's points, cut at its corners and often enough to follow its camber.</summary>
    private static List<List<Vec3>> Straights(List<Vec3> points)
    {
        points = [.. points.OrderBy(point => point.X)];
        var inSlice = Math.Max(FewestInSlice, (int)Math.Min(points.Count, points.Count * Slice / (points[^1].X - points[0].X)));
        var centres = points.Chunk(inSlice).Where(slice => slice.Length == inSlice).Select(slice => Box.Around(slice).Centre).ToList();
        var corners = centres.Count > 2 ? Polyline.Simplified(centres, Corner).ConvertAll(corner => corner.X) : [];
        var longest = Math.Max(LongestBar, FewestInBar * (points[^1].X - points[0].X) / points.Count);
        var cuts = corners.Zip(corners.Skip(1), (from, to) => new Interval(from, to).Steps(longest)[1..])
            .SelectMany(side => side)
            .SkipLast(1)
            .ToList();
        var parts = points.GroupBy(point => cuts.Count(cut => cut < point.X))
            .Select(part => part.ToList())
            .Where(part => part[^1].X - part[0].X > 3 * Slice);
        return [.. parts.DefaultIfEmpty(points)];
    }

    /// <summary>A chord that was segmented panel by panel becomes one member, under the first of its names.</summary>
    private static List<Piece> Chords(List<Piece> pieces)
    {
        var chords = new List<Piece>();
        foreach (var piece in pieces.Where(piece => piece.Role == MemberRole.Chord).OrderBy(piece => piece.Span.Start.X))
        {
            bool Continues(Piece chord) => chord.Bars[^1].Axis is var last
                && piece.Span.Start.X > last.End.X - SameChord
                && (last.At(last.Along(piece.Span.Start)) - piece.Span.Start).Length < SameChord;
            chords.Find(Continues)?.Bars.AddRange(piece.Bars);
            chords.AddRange(chords.Exists(chord => chord.Bars.Contains(piece.Bars[0])) ? [] : [piece]);
        }

        return chords;
    }
}
