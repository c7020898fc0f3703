using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Solids that a profile sweeps. Each is a skin over a row of sections, and a section is a profile's loops in space.</summary>
internal static class Sweeps
{
    public static TriangleMesh Skin(StepInstance solid, IEnumerable<Vec3[][]> row)
    {
        var sections = row.AtMost(Evaluation.MostTriangles, "triangles", solid, section => 2 * section.Sum(loop => loop.Length));
        IEnumerable<Triangle> Band(Vec3[] near, Vec3[] far) =>
            from i in Enumerable.Range(0, near.Length)
            let next = (i + 1) % near.Length
            from triangle in new Triangle[] { new(near[i], near[next], far[next]), new(near[i], far[next], far[i]) }
            select triangle;

        // A row that closes on itself has no caps.
        var isRing = sections[0].Zip(sections[^1], Enumerable.Zip).SelectMany(pairs => pairs)
            .All(pair => (pair.First - pair.Second).Length < Booleans.Flush);
        sections[^1] = isRing ? sections[0] : sections[^1];
        return sections.Zip(sections.Skip(1), (a, b) => a.Zip(b, Band).SelectMany(band => band)).SelectMany(bands => bands)
            .Concat(isRing ? [] : Triangulation.Of(sections[0]).Select(cap => new Triangle(cap.A, cap.C, cap.B)))
            .Concat(isRing ? [] : Triangulation.Of(sections[^1]))
            .Welded()
            .Outward();
    }

    public static Vec3 Sweep(this Evaluation file, StepInstance extrusion) =>
        extrusion.NeededDirection("ExtrudedDirection") * file.Size(extrusion, "Depth");

    public static TriangleMesh Extruded(this Evaluation file, StepInstance solid)
    {
        var (frame, section) = (file.Frame(solid), Tapering(file, solid));
        return Skin(solid, [Placed(section(0), frame), Placed(section(1), frame with { Origin = frame.Point(file.Sweep(solid)) })]);
    }

    public static TriangleMesh Revolved(this Evaluation file, StepInstance solid)
    {
        var angle = Math.Clamp((solid.Number("Angle") ?? 0) * file.Angle, -Math.Tau, Math.Tau);
        var whole = Math.Abs(angle) > Math.Tau - 1e-4 ? Math.Tau : angle;
        return file.Frame(solid).Mesh(Turned(solid, Tapering(file, solid), file.Frame(solid, "Axis"), whole));
    }

    /// <summary>About the Z of a frame.</summary>
    public static TriangleMesh Turned(StepInstance solid, Func<double, Vec3[][]> section, Affine axis, double angle)
    {
        var radius = section(0).SelectMany(loop => loop).Max(point => (point - axis.Origin).Cross(axis.Z).Length);
        return Skin(solid, Arcs.Angles(radius, 0, angle).Select(turn =>
            Placed(section(turn / angle), axis * Affine.Frame(default, Vec3.Up, Vec2.FromAngle(turn).WithZ(0)) * axis.Inverse())));
    }

    public static TriangleMesh Disk(this Evaluation file, StepInstance solid)
    {
        var (radius, fillet, path) = (file.Size(solid, "Radius"), file.Length(solid, "FilletRadius"), Path(file, solid));
        var (outer, bore) = (Arcs.Ellipse(radius, radius), file.Length(solid, "InnerRadius") / radius);
        Vec3 Limit(int i, int next) => next == 0 || next == path.Length - 1 ? path[next] : (path[i] + path[next]) / 2;
        var bends = Enumerable.Range(1, path.Length - 2).SelectMany(i => Arcs.Fillet(Limit(i, i - 1), path[i], Limit(i, i + 1), fillet));
        Vec3[][] loops = bore is > 0 and < 1 ? [outer, [.. Enumerable.Reverse(outer).Select(point => point * bore)]] : [outer];
        return Skin(solid, Mitred(loops, Curve.Over([path[0], .. bends, path[^1]], 1).Path(), null));
    }

    /// <summary>The profile's X follows a fixed direction, or the normal of a surface that is flat or extruded.</summary>
    public static TriangleMesh AlongCurve(this Evaluation file, StepInstance solid)
    {
        var surface = solid.Ref("ReferenceSurface");
        Vec3 Reference(Vec3 ahead) => surface?.Entity.Name switch
        {
            null => solid.NeededDirection("FixedReference"),
            "IfcPlane" => file.Frame(surface).Z,
            "IfcSurfaceOfLinearExtrusion" => ahead.Cross(file.Frame(surface).Direction(surface.NeededDirection("ExtrudedDirection"))),
            _ => throw Evaluation.Unsupported(surface),
        };
        return file.Frame(solid).Mesh(Skin(solid, Mitred(file.Profile(solid.Needed("SweptArea")), Path(file, solid), Reference)));
    }

    /// <summary>A profile's X is to the left of the directrix, and its Y is up.</summary>
    public static TriangleMesh Sectioned(this Evaluation file, StepInstance solid)
    {
        var (directrix, positions) = (file.Directrix(solid.Needed("Directrix")), solid.AllNeeded("CrossSectionPositions"));
        var upright = new Affine(new(0, 1, 0), Vec3.Up, new(1, 0, 0), default);
        var given = Given(file, solid, position => upright with { Origin = file.Offsets(position.Needed("Location")) });
        var order = new Curve(new Vec3[given.Count], [.. positions.Select(position => file.Distance(position.Needed("Location")))]);
        Vec3[][] At(double distance)
        {
            var i = order.ChordAt(distance);
            var (from, span) = (order.Parameters[i], order.Parameters[i + 1] - order.Parameters[i]);
            return Placed(Blended(given[i], given[i + 1], span > 0 ? (distance - from) / span : 0), directrix.At(distance));
        }

        var joints = order.Parameters.Union(directrix.Joints.Where(order.Range.Contains)).Order().ToList();
        return Skin(solid, Arcs.Refined(joints, distance => At(distance)[0]).Select(At));
    }

    public static TriangleMesh Spine(this Evaluation file, StepInstance solid) => Skin(solid, Given(file, solid, file.Axes));

    private static List<Vec3[][]> Given(Evaluation file, StepInstance solid, Func<StepInstance, Affine> frame)
    {
        var (profiles, positions) = (solid.AllNeeded("CrossSections").ConvertAll(file.Profile), solid.AllNeeded("CrossSectionPositions"));
        return profiles.Count > 1 && profiles.Count == positions.Count
            ? [.. profiles.Zip(positions, (profile, position) => Placed(Like(solid, profiles[0], profile), frame(position)))]
            : throw new ShapeException(solid, $"has {profiles.Count} sections for {positions.Count} positions");
    }

    private static Vec3[][] Placed(Vec3[][] loops, Affine frame) => Array.ConvertAll(loops, frame.Points);

    private static Vec3[][] Blended(Vec3[][] first, Vec3[][] last, double share) =>
        [.. first.Zip(last, (a, b) => a.Zip(b, (from, to) => Vec3.Lerp(from, to, share)).ToArray())];

    /// <summary>The section by the share of the way.</summary>
    private static Func<double, Vec3[][]> Tapering(Evaluation file, StepInstance solid)
    {
        var first = file.Profile(solid.Needed("SweptArea"));
        var last = solid["EndSweptArea"] is null ? first : Like(solid, first, file.Profile(solid.Needed("EndSweptArea")));
        return share => Blended(first, last, share);
    }

    /// <summary>A section with as many points as the first. Round ones of different sizes do not start out so.</summary>
    private static Vec3[][] Like(StepInstance solid, Vec3[][] first, Vec3[][] other) => first.Length != other.Length
        ? throw new ShapeException(solid, "has sections with different numbers of holes")
        : [.. first.Zip(other, (a, b) => a.Length == b.Length ? b
            : Math.Min(a.Length, b.Length) >= Arcs.Fewest && Curve.Over([.. b, b[0]], a.Length) is var round
                ? [.. a.Select((_, i) => round.At(i))]
            : throw new ShapeException(solid, "has sections with different numbers of corners"))];

    private static Vec3[] Path(Evaluation file, StepInstance solid)
    {
        var (directrix, from, to) = (solid.Needed("Directrix"), solid.Number("StartParam"), solid.Number("EndParam"));
        var isLength = (solid["StartParam"] ?? solid["EndParam"]) is Typed { Type: not "IfcParameterValue" };
        var (curve, unit) = isLength && !Directrices.IsAlignment(directrix)
            ? (file.Curve(directrix).ByLength(), file.Unit)
            : (file.Curve(directrix), 1);

        // Many exporters write 0 and 1 for the whole curve, whatever its parameters are.
        var part = !isLength && (from, to) == (0, 1)
            ? curve
            : curve.Between(from * unit ?? curve.Range.Start, to * unit ?? curve.Range.End);
        return part.Path() is { Length: > 1 } path ? path : throw new ShapeException(solid, "has a directrix without length");
    }

    /// <summary>A section at each corner of a path, halfway between its chords. Without a reference for X, it never twists.</summary>
    private static IEnumerable<Vec3[][]> Mitred(Vec3[][] loops, Vec3[] path, Func<Vec3, Vec3>? reference)
    {
        var chords = path.Zip(path[1..], (a, b) => (b - a).Unit).ToList();
        var (isRing, x) = ((path[^1] - path[0]).Length < Booleans.Flush, (Vec3?)null);
        for (var i = 0; i < path.Length; i++)
        {
            var before = i > 0 ? chords[i - 1] : chords[isRing ? ^1 : 0];
            var after = i < chords.Count ? chords[i] : chords[isRing ? 0 : ^1];
            var (mitre, frame) = (before + after, Affine.Frame(path[i], before, reference?.Invoke(before) ?? x));
            Vec3 Slid(Vec3 axis) => axis - before * (axis.Dot(mitre) / before.Dot(mitre));
            yield return Placed(loops, frame with { X = Slid(frame.X), Y = Slid(frame.Y) });
            x = frame.X - mitre * (2 * frame.X.Dot(mitre) / mitre.Dot(mitre));
        }
    }
}
