using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Alignments.Fitting;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>An alignment along the top of the deck, for a model that has none. It runs eastward, from end to end.</summary>
internal static class BridgeAxis
{
    // Metres, and rise over run. What bends or climbs more is not the line of a deck.
    private const double LeastRadius = 12, Steepest = 0.25;

    private static readonly FitOptions Tolerance = new() { LeastTolerance = 0.01, ToleranceLength = 10 };

    public static Axis Of(IReadOnlyList<TriangleMesh> meshes)
    {
        var all = meshes.Where(mesh => mesh.Corners.Length > 0).Select(mesh => new Footprint(mesh)).ToList();
        return new(all is [] ? Straight(default, new(1, 0), 1) : Through(all), new(0, 0, 0), new(0, 0, 0), [], 1);
    }

    private static Alignment Straight(Vec3 start, Vec2 direction, double length, double gradient = 0) =>
        new([new(start.Plan, direction.Angle, length, 0, 0)], [new(0, length, start.Z, gradient, gradient)]);

    private static Alignment Through(List<Footprint> all)
    {
        var deck = Deck(all);
        var hull = Footprint.HullOf(deck.SelectMany(part => part.Hull));
        var direction = Heading(hull, all);
        var (along, across) = (Footprint.Extent(hull, direction), Footprint.Extent(hull, direction.Left));
        var start = direction * along.Start + direction.Left * across.Middle;
        var axis = Straight(start.WithZ(deck.Max(part => part.Bounds.Max.Z)), direction, Math.Max(1, along.Length));

        // Either sense counts as facing up, since a mesh may be inside out; the topmost is found from above.
        var level = deck.SelectMany(part => part.Mesh.Triangles()).Where(face => Math.Abs(face.Normal.Z) > 0.8).ToList();
        var (tops, outline) = (new TriangleTree(level), Outline(level, Math.Max(0.25, along.Length / 4000)));
        var places = outline.ConvertAll(point => axis.Locate(point.Plan, 0));
        for (var round = 0; round < 3 && Centreline(axis, outline, places, tops) is { Count: >= 5 } centres; round++)
        {
            var fitted = AlignmentFitter.Fit(centres, [.. centres.Select(_ => 1.0)], Tolerance).Alignment;
            if (fitted.Stations.Steps(1).Any(s =>
                Math.Abs(fitted.CurvatureAt(s)) > 1 / LeastRadius || Math.Abs(fitted.GradientAt(s)) > Steepest))
            {
                break;
            }

            var shift = axis.Locate(centres[0].Plan).Station;
            places = [.. outline.Zip(places, (point, last) => fitted.Locate(point.Plan, last.Station - shift))];
            var (before, after) = (-places.Min(place => place.Station), places.Max(place => place.Station) - fitted.Length);
            axis = Extended(fitted, Math.Max(0, before), Math.Max(0, after));
            places = places.ConvertAll(place => place with { Station = place.Station + Math.Max(0, before) });
        }

        return axis;
    }

    /// <summary>The broadest parts that lie on top, which walls, the terrain and foundations do not. Failing any, the broadest.</summary>
    public static List<Footprint> Deck(List<Footprint> all)
    {
        all = Strays.Without(all, part => part.Bounds);
        var broad = all.OrderByDescending(part => part.Area).Take(200).ToList();
        bool IsUnder(Footprint part, Footprint other) => other is { Width: > 2, Area: > 20 } && other.Area > part.Area / 50
            && other.Bounds.Min.Z > part.Bounds.Centre.Z + 2 && Polygon.Contains(part.Hull, other.Bounds.Centre.Plan);
        var open = broad.FindAll(part => !broad.Exists(other => IsUnder(part, other)));
        var first = open.Find(part => !part.Stands && part.Area > open[0].Area / 10 && part.Bounds.Max.Z >= open[0].Bounds.Centre.Z)
            ?? open[0];
        return
        [
            .. all.Except(broad.Except(open)).Where(part => part.Area >= first.Area / 5 && (first.Stands || !part.Stands)
                && (part.Bounds.Max.Z >= first.Bounds.Min.Z - 1 || part.Area > 0.8 * first.Area)),
        ];
    }

    /// <summary>
    /// Along one of the deck's two pairs of sides. A deck may be wider than long, so the parts decide: those that lie run along the
    /// bridge, and the walls that stand under it run across.
    /// </summary>
    private static Vec2 Heading(Vec2[] hull, List<Footprint> all)
    {
        var first = Footprint.Narrowest(hull);
        var second = Footprint.Sides(hull).Where(side => Math.Abs(side.Unit.Cross(first)) > 0.5).DefaultIfEmpty(first.Left)
            .MaxBy(side => side.Length).Unit;
        var voters = all.FindAll(part =>
            !part.Stands || part.Hull.Any(corner => Polygon.Contains(hull, (corner * 2 + part.Bounds.Centre.Plan) / 3)));
        double Votes(Vec2 direction) => voters.Sum(part => Math.Pow(part.Direction.Dot(direction), 2) * (part.Length - part.Width)
            * (part.Stands ? -part.Bounds.Size.Z / 2 : 1));
        var isLong = Footprint.Extent(hull, first).Length > Math.Max(30, 2 * Footprint.Extent(hull, first.Left).Length);
        var heading = isLong || Votes(first) >= Votes(second) ? first : second;
        return heading * (heading.X < -1e-6 || (heading.X < 1e-6 && heading.Y < 0) ? -1 : 1);
    }

    /// <summary>Points along the edges that only one of the faces has.</summary>
    private static List<Vec3> Outline(List<Triangle> faces, double spacing)
    {
        var edges = faces.SelectMany(face => new Segment[] { new(face.A, face.B), new(face.B, face.C), new(face.C, face.A) }).ToHashSet();
        return
        [
            .. edges.Where(edge => !edges.Contains(new(edge.End, edge.Start)))
                .SelectMany(edge => new Interval(0, edge.Length).Steps(spacing), (edge, along) => edge.At(along)),
        ];
    }

    /// <summary>Midway between the edges at each metre, less the tips of skewed ends. Empty if the deck is mostly gaps.</summary>
    private static List<Vec3> Centreline(Alignment axis, List<Vec3> outline, List<StationOffset> places, TriangleTree tops)
    {
        var cuts = places.Zip(outline).GroupBy(point => Math.Floor(point.First.Station)).OrderBy(cut => cut.Key)
            .Select(cut => (
                Right: cut.MinBy(p => p.First.Offset).First,
                Left: cut.MaxBy(p => p.First.Offset).First,
                Top: cut.Max(p => p.Second.Z)))
            .ToList();
        bool Widens(int from, int to) =>
            cuts[to].Left.Offset - cuts[to].Right.Offset > cuts[from].Left.Offset - cuts[from].Right.Offset + 0.1;
        var (first, last) = (1, cuts.Count - 2);
        while (first < last && (Widens(first, first + 1) || Widens(last, last - 1)))
        {
            (first, last) = Widens(first, first + 1) ? (first + 1, last) : (first, last - 1);
        }

        if (first >= last || cuts.Count < 0.8 * axis.Length)
        {
            return [];
        }

        var middles = cuts[first..(last + 1)]
            .ConvertAll(cut => new Vec3(cut.Left.Station + cut.Right.Station, cut.Left.Offset + cut.Right.Offset, 2 * cut.Top) / 2);
        Vec2[] offsets = [.. middles.Select(middle => middle.Plan)], heights = [.. middles.Select(middle => new Vec2(middle.X, middle.Z))];
        return
        [
            .. from station in new Interval(middles[0].X, middles[^1].X).Steps(1)
            let place = axis.PlanAt(station, offsets.At(station))
            let foot = tops.Nearest(place.WithZ(heights.At(station) + 0.5))!.Value
            select place.WithZ(foot.Point.Z),
        ];
    }

    /// <summary>Its first and last elements run on as they are.</summary>
    private static Alignment Extended(Alignment axis, double before, double after)
    {
        var (plan, profile) = (axis.Horizontal.ToArray(), axis.Vertical.Select(s => s with { Station = s.Station + before }).ToArray());
        var (h, v) = (plan[0], profile[0]);
        plan[0] = new(h.PointAt(-before), h.DirectionAt(-before), h.Length + before, h.CurvatureAt(-before), h.EndCurvature);
        profile[0] = new(0, v.Length + before, v.HeightAt(-before), v.GradientAt(-before), v.EndGradient);
        (h, v) = (plan[^1], profile[^1]);
        plan[^1] = h with { Length = h.Length + after, EndCurvature = h.CurvatureAt(h.Length + after) };
        profile[^1] = v with { Length = v.Length + after, EndGradient = v.GradientAt(v.Length + after) };
        return new(plan, profile);
    }
}
