using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Simulation.Bridges;

/// <summary>A closed solid on the map, with a material of its own by which its points can be told.</summary>
internal sealed record TrueElement(ElementType Type, TriangleMesh Mesh)
{
    public Material Material { get; } = Material.Plain(0.45, roughness: 0.001);
}

/// <summary>The truth of a simulated concrete bridge. Sections are drawn as offset to the left and depth below the road.</summary>
internal sealed class BridgeLayout(BridgeSpec spec, BridgeSite site)
{
    /// <summary>Metres behind an end support: of the back of its abutment, and of the tips of its wing walls.</summary>
    public const double Back = 1.15, WingTip = 6.5;

    // Metres: by which the deck passes its end supports, and the thickness of a deck slab.
    private const double Overhang = 0.6, Slab = 0.26;

    private double Half => spec.Width / 2;

    private Interval Whole => site.Axis.Stations.Widened(Overhang);

    private double[] GirderOffsets => [.. Enumerable.Range(0, spec.Girders).Select(i => spec.Width * ((i + 0.5) / spec.Girders - 0.5))];

    /// <summary>Half the width that needs support.</summary>
    private double Seat => spec.Form switch
    {
        Superstructure.Slab => Half - spec.Cantilever,
        Superstructure.Girders => GirderOffsets[^1] + 0.5,
        _ => 0.8 * (Half - spec.Cantilever),
    };

    public List<TrueElement> Elements() =>
    [
        Deck(),
        .. spec.Form == Superstructure.Box ? [Box()] : Array.Empty<TrueElement>(),
        .. spec.Form == Superstructure.Girders ? spec.Spans.SelectMany((_, span) => Grillage(span)) : [],
        .. site.Supports[1..^1].SelectMany(Piers),
        .. Abutment(0, -1),
        .. Abutment(site.Axis.Length, 1),
        .. spec.HasParapets ? new[] { Parapet(-1), Parapet(1) } : [],
    ];

    private static TrueElement Solid(ElementType type, IEnumerable<IEnumerable<Vec3>> rings)
    {
        var all = rings.Select(ring => ring.ToArray()).ToList();
        var mesh = TriangleMesh.Loft(all);
        return new(type, mesh.Volume() > 0 ? mesh : TriangleMesh.Loft([.. Enumerable.Reverse(all)]));
    }

    /// <summary>The whole of a symmetric section from its left half.</summary>
    private static Vec2[] Mirrored(params Vec2[] half) =>
        [.. half.Concat(Enumerable.Reverse(half).Select(corner => corner with { X = -corner.X })).Distinct()];

    private TrueElement Swept(ElementType type, Interval stations, Func<double, IEnumerable<Vec3>> ring) =>
        Solid(type, stations.Steps(spec is { Curvature: 0, Crest: 0, Haunch: 0 } ? stations.Length : 1).Select(ring));

    private IEnumerable<Vec3> Ring(double station, IEnumerable<Vec2> section) =>
        section.Select(corner => site.Under(site.At(station, corner.X), corner.Y));

    private TrueElement Deck() => Swept(ElementType.Deck, Whole, station => Ring(station, (spec.Form, site.DepthAt(station)) switch
    {
        (Superstructure.Slab, var depth) when spec.Cantilever > 0 =>
            Mirrored(new(0, 0), new(Half, 0), new(Half, Slab), new(Seat, depth), new(0, depth)),
        (Superstructure.Slab, var depth) => Mirrored(new(0, 0), new(Half, 0), new(Half, depth), new(0, depth)),
        _ => Mirrored(new(0, 0), new(Half, 0), new(Half, Slab), new(0, Slab)),
    }));

    private TrueElement Box() => Swept(ElementType.Girder, Whole, at =>
        Ring(at, Mirrored(new(0, Slab), new(Half - spec.Cantilever, Slab), new(Seat, site.DepthAt(at)), new(0, site.DepthAt(at)))));

    private TrueElement Parapet(int side) => Swept(ElementType.Parapet, Whole, at =>
        Ring(at, [new(side * Half, 0), new(side * Half, -1), new(side * (Half - 0.22), -1), new(side * (Half - 0.42), 0)]));

    private IEnumerable<TrueElement> Grillage(int span)
    {
        var (from, to) = (site.Supports[span], site.Supports[span + 1]);
        var stations = new Interval(span == 0 ? Whole.Start : from + 0.05, span == spec.Spans.Count - 1 ? Whole.End : to - 0.05);
        var web = spec.HasFlanges ? 0.1 : 0.24;
        Vec2[] Section(double depth) => spec.HasFlanges
            ? Mirrored(
                new(0.4, Slab), new(0.4, Slab + 0.11), new(web, Slab + 0.2),
                new(web, depth - 0.3), new(0.3, depth - 0.15), new(0.3, depth))
            : Mirrored(new(web, Slab), new(web, depth));

        // A girder stands upright, whatever the crossfall; only its top follows the deck.
        var girders = GirderOffsets.Select(offset => Swept(ElementType.Girder, stations, at => Section(site.DepthAt(at)).Select(corner =>
            site.At(at, offset + corner.X).WithZ(site.Under(site.At(at, corner.Y == Slab ? offset + corner.X : offset), corner.Y).Z))));
        return girders.Concat(
            from row in Enumerable.Range(0, spec.Crossbeams)
            let at = double.Lerp(@from + 0.5, to - 0.5, spec.Crossbeams == 1 ? 0.5 : row / (spec.Crossbeams - 1.0))
            let depth = Slab + 0.75 * (spec.Depth - Slab)
            from bay in GirderOffsets.Zip(GirderOffsets[1..], (right, left) => new Interval(right + web, left - web))
            select Solid(ElementType.Crossbeam, new[] { at - 0.15, at + 0.15 }.Select(face =>
                Ring(face, [new(bay.Start, Slab), new(bay.End, Slab), new(bay.End, depth), new(bay.Start, depth)]))));
    }

    private IEnumerable<TrueElement> Piers(double station)
    {
        var (across, reach, seat) = (site.Across(station), Seat / Math.Cos(spec.Skew), site.DepthAt(station) + spec.BearingGap);
        var (head, count) = (seat + (spec.HasCaps ? 1.1 : 0), spec.Pier is PierShape.Wall or PierShape.Tapered ? 1 : spec.Columns);
        Vec2 At(Vec2 place) => site.Axis.PlanAt(station, 0) + across * place.X + across.Left * place.Y;
        var thickness = Math.Min(1, 1.2 * reach / count);
        var outline = spec.Pier switch
        {
            PierShape.Round => Polygon.Circle(thickness, 32),
            PierShape.Rectangular => Polygon.Rectangle(1.2 * thickness, 0.8),
            _ => Polygon.Rectangle(2 * reach - 0.4, 0.9),
        };
        foreach (var offset in Enumerable.Range(0, count).Select(i => reach * ((2.0 * i + 1) / count - 1)))
        {
            var foot = Array.ConvertAll(outline, c => At(new(offset + c.X * (spec.Pier == PierShape.Tapered ? 0.6 : 1), c.Y)));
            var level = foot.Min(corner => site.OnGround(corner).Z);
            yield return Solid(
                ElementType.Pier,
                [foot.Select(corner => corner.WithZ(level)), outline.Select(c => site.Under(At(c with { X = offset + c.X }), head))]);
        }

        if (spec.HasCaps)
        {
            yield return Solid(ElementType.PierCap, new[] { -reach, 0, reach }.Select(x =>
                Polygon.Rectangle(1.5, head - seat).Select(corner => site.Under(At(new(x, corner.X)), (head + seat) / 2 + corner.Y))));
        }
    }

    /// <param name="station">Of its bearings.</param>
    /// <param name="away">The sense of the stations that lead from the bridge.</param>
    private IEnumerable<TrueElement> Abutment(double station, int away)
    {
        var (seat, joint) = (spec.Depth + spec.BearingGap, Overhang + 0.1);
        var foot = new Interval(-Half, Half).Steps(1).Min(offset => site.OnGround(site.At(station, offset)).Z);
        Vec3 At(double behind, double offset, double? depth) => depth is null
            ? site.At(station + away * behind, offset).WithZ(foot)
            : site.Under(site.At(station + away * behind, offset), depth.Value);
        yield return Solid(ElementType.Abutment, new[] { -Half, 0, Half }.Select(y =>
            new[] { At(-0.6, y, null), At(-0.6, y, seat), At(joint, y, seat), At(joint, y, 0), At(Back, y, 0), At(Back, y, null) }));
        foreach (var side in spec.HasWingWalls ? new[] { -1, 1 } : [])
        {
            yield return Solid(ElementType.WingWall, new[] { side * Half, side * (Half - 0.45) }.Select(y =>
                new[] { At(Back, y, null), At(Back, y, 0), At(WingTip, y, 0), At(WingTip, y, 1), At(Back + 1, y, null) }));
        }
    }
}
