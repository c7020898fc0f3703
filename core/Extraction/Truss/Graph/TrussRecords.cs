using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Extraction.Truss.Graph;

/// <summary>A truss as it was found, in the bridge's frame, before its members are joined.</summary>
/// <param name="Frame">X along the main planes.</param>
/// <param name="Pieces">Its members.</param>
/// <param name="Absent">Those that should be there.</param>
/// <param name="IsOnPier">Whether a pier was seen under a point; null if the points are all of members.</param>
internal sealed record FoundTruss(
    PlanFrame Frame,
    List<Piece> Pieces,
    List<(MemberRole Role, Segment Line)> Absent,
    Func<Vec3, bool>? IsOnPier);

/// <summary>Joins the members, finds the supports and the pattern, and puts it all on the map.</summary>
internal sealed class TrussRecords
{
    // Metres: a bow that is no noise; by which a chord may stray at a joint without a corner; and between the two main planes.
    private const double LeastBow = 0.015, Straight = 0.03, Narrowest = 0.8;

    // Of a member's length: the bow that design codes allow for at the most.
    private const double AllowedBow = 1 / 200.0;

    private readonly FoundTruss _found;
    private readonly List<Piece> _pieces;
    private readonly Joints _joints;
    private readonly double _start;

    private TrussRecords(FoundTruss found)
    {
        (_found, _pieces, _joints) = (found, found.Pieces, new(found.Pieces));

        // What a scan has yielded may be clutter, but what a user has named is not dropped.
        while (_pieces.Where((_, i) => _joints.NodesOf[i].Length < 2).ToList() is [_, ..] loose)
        {
            _pieces = loose.Find(piece => piece.Name is not null) is { } named
                ? throw new NothingFoundException(
                    $"{named.Name} is not connected: drawn out along its points, it does not meet the truss at both ends")
                : [.. _pieces.Except(loose)];
            _joints = _pieces.Count > 0 ? new(_pieces) : throw new NothingFoundException("no truss was found: no members meet");
        }

        _start = _joints.Nodes.Min(node => node.X);
    }

    private Vec3[] Nodes => _joints.Nodes;

    public static AssetModel Of(FoundTruss found, CoordinateSystem crs, Catalogue catalogue)
    {
        var records = new TrussRecords(found);
        var (bottom, members) = (records.BottomChords(), records._pieces.Select((_, i) => records.Member(i, catalogue)).ToList());
        var truss = new Assets.Trusses.Truss(
            records.Pattern(),
            Array.ConvertAll(records.Nodes, found.Frame.OnMap),
            [.. members.OrderBy(member => (member.Role != MemberRole.Chord, member.Nodes.Min(), member.Nodes.Max()))],
            [.. records.Supports(bottom)],
            found.Absent.ConvertAll(absent => new AbsentMember(
                absent.Role,
                found.Frame.OnMap(absent.Line.Start),
                found.Frame.OnMap(absent.Line.End),
                records.Stations([absent.Line.Start, absent.Line.End]))));
        return new(
            AssetKind.Truss,
            crs,
            records.Axis(bottom),
            TrussReview.List(truss, found, node => records.Stations([records.Nodes[node]]).Start))
        {
            Truss = truss,
        };
    }

    private Interval Stations(Vec3[] points) =>
        new(
            Math.Round(Math.Max(0, points.Min(point => point.X) - _start), 3),
            Math.Round(Math.Max(0, points.Max(point => point.X) - _start), 3));

    private Member Member(int index, Catalogue catalogue)
    {
        var (piece, nodes) = (_pieces[index], _joints.NodesOf[index]);
        var points = Polyline.Simplified(
            Array.ConvertAll(nodes, node => Nodes[node]),
            piece.Role == MemberRole.Chord ? Straight : double.MaxValue);
        var (typical, longest) = (Siblings.Settled(piece, _pieces), nodes.Zip(nodes[1..], (a, b) => (Nodes[a] - Nodes[b]).Length).Max());
        var bow = piece.Bars.Max(bar => bar.Bow);
        return new(
            "",
            piece.Name,
            piece.Role,
            nodes,
            [.. points.Select(_found.Frame.OnMap)],
            catalogue.Match(typical.Section),
            _found.Frame.MapDirection(typical.X),
            Stations([.. points]),
            bow > Math.Max(LeastBow, AllowedBow * longest) ? Math.Round(bow, 3) : null,
            piece.Source,
            Confidence.Of(piece.Bars.Average(bar => bar.Seen * (bar.Noise < Bar.Blurred ? 1 : 0.5))));
    }

    /// <summary>The nodes of the lowest chord on the right, and of that on the left.</summary>
    private int[][] BottomChords()
    {
        var chords = _joints.NodesOf.Where((_, i) => _pieces[i].Role == MemberRole.Chord).ToList();
        var middle = (Nodes.Min(node => node.Y) + Nodes.Max(node => node.Y)) / 2;
        return
        [
            .. chords.GroupBy(chord => Nodes[chord[0]].Y > middle + Narrowest / 2).OrderBy(side => side.Key)
                .Select(side => side.MinBy(chord => chord.Average(node => Nodes[node].Z))!.OrderBy(node => Nodes[node].X).ToArray()),
        ];
    }

    /// <summary>Fixed at the first pier and sliding on the others, with the right plane held sideways.</summary>
    private IEnumerable<Support> Supports(int[][] bottom) => bottom.SelectMany((chord, side) =>
    {
        // A wide pier lies under several joints, and carries the one at the end or in the middle.
        var runs = Interval.Merge(
            chord.Index()
                .Where(node => _found.IsOnPier?.Invoke(Nodes[node.Item]) == true)
                .Select(node => new Interval(node.Index, node.Index)),
            1);
        var seen = runs.ConvertAll(run => run.Start == 0 ? 0 : run.End == chord.Length - 1 ? chord.Length - 1 : (int)run.Middle);
        var ends = new[] { 0, chord.Length - 1 }.Where(end => !seen.Exists(i => Math.Abs(i - end) <= 1));
        return seen.Concat(ends).Order()
            .Select((i, n) => new Support(chord[i], n == 0, side == 0, seen.Contains(i) ? Source.Measured : Source.Inferred));
    });

    private string Pattern()
    {
        var diagonals = _joints.NodesOf.Where((_, i) => _pieces[i].Role == MemberRole.Diagonal)
            .Select(nodes =>
                Nodes[nodes[0]].X < Nodes[nodes[^1]].X
                    ? new Segment(Nodes[nodes[0]], Nodes[nodes[^1]])
                    : new(Nodes[nodes[^1]], Nodes[nodes[0]]))
            .ToList();
        diagonals =
        [
            .. diagonals.Where(each => Math.Abs(each.Middle.Y - diagonals[0].Middle.Y) < Narrowest).OrderBy(each => each.Middle.X),
        ];
        var middle = (_start + Nodes.Max(node => node.X)) / 2;
        var pairs = diagonals.Zip(diagonals.Skip(1)).ToList();
        return diagonals.Count == 0 ? "Vierendeel"
            : 3 * pairs.Count(pair => pair.Second.Start.X < pair.First.Middle.X) > pairs.Count ? "cross-braced"
            : 4 * pairs.Count(pair => pair.First.Direction.Z * pair.Second.Direction.Z < 0) > 3 * pairs.Count ? "Warren"
            : diagonals.Sum(each => Math.Sign(each.Direction.Z * (each.Middle.X - middle))) > 0 ? "Pratt"
            : "Howe";
    }

    /// <summary>A straight line midway between the bottom chords. Their joints' deviations from it show the camber.</summary>
    private Axis Axis(int[][] bottom)
    {
        var (first, last) = (Nodes[bottom[0][0]], Nodes[bottom[0][^1]]);
        var (length, gradient) = (Nodes.Max(node => node.X) - _start, (last.Z - first.Z) / (last.X - first.X));
        var origin = new Vec3(
            _start,
            bottom.Average(chord => chord.Average(node => Nodes[node].Y)),
            first.Z + gradient * (_start - first.X));
        var (start, side) = (_found.Frame.OnMap(origin), bottom[0].Average(node => Nodes[node].Y));
        var deviations = bottom[0]
            .Select(node => Nodes[node])
            .Select(at => new Deviation(
                Math.Round(at.X - _start, 3),
                Math.Round(at.Y - side, 4),
                Math.Round(at.Z - origin.Z - gradient * (at.X - _start), 4)))
            .ToList();
        Residuals Summary(Func<Deviation, double> part) =>
            new(0, Math.Sqrt(deviations.Average(d => part(d) * part(d))), deviations.Max(d => Math.Abs(part(d))));
        var alignment = new Alignment(
            [new(start.Plan, _found.Frame.Heading.Angle, length, 0, 0)],
            [new(0, length, start.Z, gradient, gradient)]);
        return new(alignment, Summary(d => d.Plan), Summary(d => d.Height), deviations, 1);
    }
}
