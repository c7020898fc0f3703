using InfraTwin.Assets;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Extraction.Concrete.Substructure;
using InfraTwin.Extraction.Concrete.Superstructure;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Concrete;

/// <summary>Models a slab, girder or box-girder bridge from a raw scan, from the deck downward. Nothing has an id or a role yet.</summary>
internal static class BridgeMethod
{
    /// <inheritdoc cref="ICorridorMethod.Version"/>
    public const int Version = 1;

    // Metres: that a deck may run on past its last support, and between points that no longer show a crossbeam.
    private const double LongestOverhang = 3.5, Sparse = 0.08;

    /// <exception cref="NothingFoundException">The scan shows neither a deck nor a pier.</exception>
    public static AssetModel Model(ThinCloud cloud, Vec3 origin, CoordinateSystem crs)
    {
        var surfels = new Surfels(cloud.Thin());
        var cells = surfels.All.ToLookup(surfel => Cell.At(surfel.At));
        var deck = Footprint.Find(cells);
        var records = new BridgeRecords(surfels, origin, crs);
        return (deck is null ? null : Whole(surfels, deck, cells, records)) ?? Partial(surfels, new(cells, null), records);
    }

    /// <summary>Null if the surface has no section that runs on.</summary>
    private static AssetModel? Whole(Surfels surfels, Footprint deck, ILookup<Cell, Surfel> cells, BridgeRecords records)
    {
        var (ground, measured) = Both(() => new GroundCells(cells, deck), () => new DeckTracer(surfels, deck).Trace());
        var site = new Site(surfels, deck, ground, DeckTracer.Faired(measured));
        var (supports, (section, parts)) = Both(() => new SupportRows(site), () => Section(site));
        if (parts is null)
        {
            return null;
        }

        var sweeps = new Sweeps(site, supports, section, parts);
        List<Piece> above =
        [
            .. sweeps.All(),
            .. parts
                .Girders.Zip(parts.Girders.Skip(1))
                .AsParallel().AsOrdered()
                .SelectMany(bay => new Crossbeams(site, supports, bay.First, bay.Second).Find(sweeps.Stations)),
        ];
        var solids = new TriangleTree(above.SelectMany(piece => piece.Mesh.Triangles()));
        bool IsFree(Vec3 point) => solids.Nearest(point, surfels.Skin) is null;
        var below = supports.All.AsParallel().AsOrdered().SelectMany(row => row.Behind == 0
            ? new Piers(surfels, ground, Across(site.Frame, row), IsFree).Fit([.. row.Faces.Select(face => face.Surfel)])
            : new Abutments(site, row, (sweeps.Stations, parts.Deck.Offsets), IsFree).Fit());
        var (stations, soffit) = (sweeps.Stations, section.Points.Min(point => point.Y));
        bool Hangs(double end) => !supports.All.Any(row => Math.Abs(row.Station - end) < LongestOverhang);
        (bool Applies, string Text)[] doubts =
        [
            (section.HasNeighbour || deck.OtherArea > 50, "The scan shows another deck or roof. Only the largest is modelled."),
            (Hangs(stations.Start) || Hangs(stations.End), "The deck ends away from any support. The scan may not reach its end."),
            (surfels.Spacing > Sparse, $"The points are {surfels.Spacing * 100:F0} cm apart, so small elements may be missing."),
        ];
        return records.OfWhole(
            [.. above, .. below],
            site,
            measured,
            (stations, parts.Deck, soffit),
            [.. doubts.Where(doubt => doubt.Applies).Select(doubt => doubt.Text)]);
    }

    /// <summary>It has no parts if it is too narrow for a deck.</summary>
    private static (TypicalSection Section, SectionParts? Parts) Section(Site site)
    {
        var section = new TypicalSection(site);
        return (section, section.Points is [var right, .., var left] && left.X - right.X >= 1.5 ? new(section.Points) : null);
    }

    /// <summary>Two steps that do not need each other, at the same time.</summary>
    private static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        var other = Task.Run(first);
        var own = second();
        return (other.GetAwaiter().GetResult(), own);
    }

    private static AssetModel Partial(Surfels surfels, GroundCells ground, BridgeRecords records) =>
        LonePiers.Find(surfels, ground) is ([_, ..] pieces, var facing)
            ? records.OfPiers(pieces, facing)
            : throw new NothingFoundException("no bridge was found: neither a deck with room under it, nor a pier");

    private static PlanFrame Across(DeckFrame frame, SupportRow row)
    {
        Vec2 At(double offset) => frame.Route.PlanAt(row.StationAt(offset), offset);
        return new(At(0).WithZ(0), (At(1) - At(-1)).Unit);
    }
}
