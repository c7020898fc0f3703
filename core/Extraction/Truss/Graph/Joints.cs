using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Graph;

/// <summary>
/// Completes each member to its joints and merges those into nodes. A member is drawn out until its box collides with that of
/// a chord, post or strut, and is joined to any that it passes on the way. Diagonals and braces never join each other.
/// </summary>
internal sealed class Joints
{
    // Metres: by which a chord may go on unseen, and the furthest that the members of one joint miss each other.
    private const double UnseenChord = 100, WidestJoint = 0.55;

    // The sine of the least angle at which two members meet.
    private const double LeastAngle = 0.15;

    private readonly List<Piece> _pieces;
    private readonly double _joint;

    // By piece: the bars that others may meet, and how far beyond their ends.
    private readonly List<Bar>?[] _complete;
    private readonly List<(Vec3 Point, int Piece, int Carrier)> _meetings = [];

    public Joints(List<Piece> pieces)
    {
        (_pieces, _complete) = (pieces, [.. pieces.Select(piece => piece.Role == MemberRole.Chord ? piece.Bars : null)]);
        _joint = Math.Min(WidestJoint, pieces.Select(piece => piece.Span.Length).Median() / 5);
        foreach (var i in Enumerable.Range(0, pieces.Count)
                .Where(i => pieces[i].Role != MemberRole.Chord)
                .OrderBy(i => !pieces[i].Carries)
                .ThenBy(i => pieces[i].Role))
        {
            Complete(i);
        }

        var groups = Groups();
        var nodes = groups.Select(group => (Point: Crossing(group), Pieces: PiecesOf(group)))
            .OrderBy(node => (Math.Round(node.Point.X, 1), node.Point.Y, node.Point.Z))
            .ToList();
        var byPiece = nodes.SelectMany((node, i) => node.Pieces.Select(piece => (piece, i))).ToLookup(end => end.piece, end => end.i);
        Nodes = [.. nodes.Select(node => node.Point)];
        NodesOf = [.. pieces.Select((piece, i) => byPiece[i].OrderBy(node => piece.Span.Along(Nodes[node])).ToArray())];
    }

    public Vec3[] Nodes { get; }

    /// <summary>By piece, in order along it. Fewer than two if it meets nothing at an end.</summary>
    public int[][] NodesOf { get; }

    private static List<int> PiecesOf(List<(Vec3 Point, int Piece, int Carrier)> group) =>
        [.. group.SelectMany(meeting => new[] { meeting.Piece, meeting.Carrier }).Distinct()];

    private void Complete(int index)
    {
        var bar = _pieces[index].Bars[0];
        var (hits, length) = (Hits(bar).ToList(), bar.Axis.Length);
        (double Along, int Carrier)? End(Func<double, double> beyond)
        {
            // The seen part may reach into the joint. Past a post it goes on to the chord, unless that is further than it is long.
            var ahead = hits.Where(hit => beyond(hit.Along) > -Math.Min(_joint, length / 3))
                .OrderBy(hit => (hit.Overshoot > _joint, beyond(hit.Along)))
                .ToList();
            var chord = ahead.FindIndex(hit => _pieces[hit.Carrier].Role == MemberRole.Chord);
            var onChord = chord >= 0 && ahead[chord].Overshoot <= _joint
                && beyond(ahead[chord].Along) < Math.Max(1.2 * length, beyond(ahead[0].Along) + _joint);
            return ahead.Count == 0 ? null : ahead[onChord ? chord : 0] is var (along, carrier, _) ? (along, carrier) : default;
        }

        if ((End(along => -along), End(along => along - length)) is not ({ } first, { } last) || last.Along - first.Along < 2 * _joint)
        {
            return;
        }

        var passed = hits.Where(hit => hit.Overshoot == 0 && hit.Along > first.Along + 2 * _joint && hit.Along < last.Along - 2 * _joint);
        _meetings.AddRange(passed.Select(hit => (hit.Along, hit.Carrier)).Append(first).Append(last)
            .Select(hit => (bar.Axis.At(hit.Along), index, hit.Carrier)));
        _complete[index] = _pieces[index].Carries ? [bar with { Axis = bar.Axis.Between(first.Along, last.Along) }] : null;
    }

    /// <summary>Where the line of a bar runs into each carrier that is complete, and how far beyond that carrier's ends.</summary>
    private IEnumerable<(double Along, int Carrier, double Overshoot)> Hits(Bar bar) =>
        from carrier in Enumerable.Range(0, _pieces.Count)
        let isChord = _pieces[carrier].Role == MemberRole.Chord
        from hit in (
            from other in _complete[carrier] ?? []
            where bar.Axis.Direction.Cross(other.Axis.Direction).Length > LeastAngle
            let at = bar.Axis.Closest(other.Axis)
            let overshoot = other.Axis.Overshoot(at.Other)
            where overshoot < (isChord ? UnseenChord : _joint)
                && bar.Box(at.Own - _joint, at.Own + _joint).Collides(other.Box(at.Other - _joint, at.Other + _joint))
            orderby overshoot
            select (at.Own, Point: other.Axis.At(at.Other))).Take(1)
        let span = isChord ? _pieces[carrier].Span : _complete[carrier]![0].Axis

        // A chord's own ends are hidden in its end joints.
        select (hit.Own, carrier, Math.Max(0, span.Overshoot(span.Along(hit.Point)) - (isChord ? 2 * _joint : 0)));

    private List<List<(Vec3 Point, int Piece, int Carrier)>> Groups()
    {
        var (groups, left) = (new List<List<(Vec3 Point, int Piece, int Carrier)>>(), _meetings.ToHashSet());
        foreach (var first in _meetings.Where(left.Remove))
        {
            groups.Add([first]);
            for (var i = 0; i < groups[^1].Count; i++)
            {
                var point = groups[^1][i].Point;
                groups[^1].AddRange(_meetings.Where(other => (other.Point - point).Length < _joint && left.Remove(other)));
            }
        }

        return groups;
    }

    /// <summary>The point nearest to the axes that meet. One that misses it has less say, and an inferred one hardly any.</summary>
    private Vec3 Crossing(List<(Vec3 Point, int Piece, int Carrier)> joint)
    {
        const double Usual = 0.02, Anchor = 1e-4;
        var point = joint.Aggregate(default(Vec3), (sum, meeting) => sum + meeting.Point) / joint.Count;
        var axes = (
            from piece in PiecesOf(joint).Select(i => _pieces[i])
            from bar in piece.Bars.OrderBy(bar => bar.Axis.DistanceTo(point)).Take(2)
            where bar.Axis.DistanceTo(point) < piece.BarNear(point).Axis.DistanceTo(point) + 1
            select (bar.Axis, Weight: piece.Source == Source.Measured ? 1 : 0.01)).ToList();
        for (var round = 0; round < 6; round++)
        {
            var system = new BandedSystem(3, 2);
            (system[0, 0], system[1, 1], system[2, 2]) = (Anchor, Anchor, Anchor);
            foreach (var (axis, weight) in axes)
            {
                var miss = axis.At(axis.Along(point)) - point;
                var say = weight / (1 + (round == 0 ? 0 : miss.Dot(miss) / (Usual * Usual)));
                double[] along = [axis.Direction.X, axis.Direction.Y, axis.Direction.Z], pull = [miss.X, miss.Y, miss.Z];
                for (var a = 0; a < 3; a++)
                {
                    system.Right[a] += say * pull[a];
                    for (var b = 0; b <= a; b++)
                    {
                        system[a, b] += say * ((a == b ? 1 : 0) - along[a] * along[b]);
                    }
                }
            }

            var step = system.Solve();
            point += new Vec3(step[0], step[1], step[2]);
        }

        return point;
    }
}
