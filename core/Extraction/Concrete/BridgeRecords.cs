using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Extraction.Concrete.Superstructure;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Extraction.Concrete;

/// <summary>Holds the fitted pieces against the scan, and puts them on the map with what a person should check.</summary>
internal sealed class BridgeRecords(Surfels surfels, Vec3 origin, CoordinateSystem crs)
{
    // Metres within which a flat surface counts towards an element's error, and beyond which it is no element's.
    private const double Reach = 0.15;

    // Square metres of such surface that are worth a look.
    private const double Notable = 2;

    /// <summary>The soffit is the lowest height of the typical section. The doubts are about the whole bridge.</summary>
    public AssetModel OfWhole(
        List<Piece> pieces,
        Site site,
        DeckFrame measured,
        (Interval Stations, SectionPart Deck, double Soffit) superstructure,
        List<string> doubts)
    {
        var (stations, deck, soffit) = superstructure;
        var top = deck.Outline.Cut(deck.Offsets.Middle).End;
        var along = stations.Steps(1);
        var axis = new AxisFit(
            0,
            Array.ConvertAll(along, station => measured.OnMap(new(station, deck.Offsets.Middle, top)) + origin),
            Array.ConvertAll(along, site.Stations.Widened(1).Contains),
            DeckTracer.Tolerance).Axis;
        var inside = site.All.Where(each =>
            each.Local.IsFlat
            && stations.Widened(-1).Contains(each.At.X)
            && deck.Offsets.Contains(each.At.Y)
            && each.At.Z < top - Reach
            && !(each.Surfel.At.Z < site.Ground.HeightAt(each.Surfel.At, 4) + 2));
        var model = Of(pieces, axis, [.. inside.Select(each => each.Surfel)]);
        var ground = site.Ground.Points
            .Where(point => site.Frame.Local(point, stations.Middle) is var at && stations.Contains(at.X) && deck.Offsets.Contains(at.Y)
                && at.Z < soffit - 2 * Reach)
            .Select(point => point + origin);
        return model with
        {
            Bridge = model.Bridge with { Ground = [.. ground] },
            Review = [.. model.Review, .. doubts.Select(doubt => new ReviewItem(axis.Alignment.Stations, doubt))],
        };
    }

    /// <summary>The axis runs over their tops: from the first to the last, or else the way that they face.</summary>
    public AssetModel OfPiers(List<Piece> pieces, Vec2 facing)
    {
        var tops = pieces.ConvertAll(piece => piece.Mesh.Bounds().Centre with { Z = piece.Mesh.Bounds().Max.Z });
        var (middle, (direction, spread, _)) = (Moments.Of(tops).Mean, Moments.Of(tops).InPlan());
        var frame = new PlanFrame(middle + origin, spread > 2 ? direction : facing);
        var along = tops.Select(top => frame.Local(top + origin).X).Extent(0).Widened(2).Steps(1);
        var axis = new AxisFit(0, [.. along.Select(x => frame.OnMap(new(x, 0, 0)))], new bool[along.Length], DeckTracer.Tolerance).Axis;
        var model = Of(pieces, axis, []);
        return model with
        {
            Review =
            [
                new(axis.Alignment.Stations, "No deck was seen. What stands alone is taken for piers, and the axis is a guess."),
                .. model.Review,
            ],
        };
    }

    private AssetModel Of(List<Piece> pieces, Axis axis, List<Surfel> expected)
    {
        // An outline that a fit has turned inside out is no element.
        pieces = pieces.FindAll(piece => piece.Mesh.Volume() > 0.001);
        var owners = pieces.SelectMany((piece, i) => piece.Mesh.Triangles().Select(_ => i)).ToArray();
        var tree = new TriangleTree(pieces.SelectMany(piece => piece.Mesh.Triangles()));
        var feet = surfels.All.AsParallel().AsOrdered().Where(surfel => surfel.Mean.IsFlat)
            .Select(surfel => (surfel.Mean.Normal, Foot: tree.Nearest(surfels.Points(surfel).First().At, Reach)))
            .Where(each => each.Foot is { } foot && Math.Abs(tree[foot.Triangle].Normal.Dot(each.Normal)) > 0.7)
            .ToLookup(each => owners[each.Foot!.Value.Triangle], each => each.Foot!.Value.Distance);
        Interval Stations(IEnumerable<Vec3> points) =>
            points.Select(point => Math.Round(axis.Alignment.Locate((point + origin).Plan).Station, 3)).Extent(0);
        var elements = pieces.AsParallel()
            .AsOrdered()
            .Select((piece, i) => Element(piece, [.. feet[i]], Stations(piece.Mesh.Vertices)))
            .ToList();
        var strange = surfels.Patches(expected.FindAll(surfel => tree.Nearest(surfel.At, Reach) is null), 1)
            .Where(patch => patch.Count * Surfels.Area > Notable);
        ReviewItem About(int index, string reason) => new(elements[index].Station, reason) { Finding = index };
        ReviewItem[] review =
        [
            .. pieces
                .Index()
                .Where(piece => piece.Item.Doubt is not null)
                .Select(piece => About(piece.Index, piece.Item.Doubt!)),
            .. from index in Enumerable.Range(0, elements.Count)
            let element = elements[index]
            where element.Fit!.Error > surfels.Skin
            let type = element.Type.ToString().ToLowerInvariant()
            select About(index, $"The {type} fits its points only to {element.Fit!.Error * 1000:F0} mm."),
            .. strange.Select(patch => new ReviewItem(
                Stations(patch.Where((_, i) => i % 16 == 0).Select(surfel => surfel.At)),
                $"About {patch.Count * Surfels.Area:F0} m² of built surface under the deck belong to no element.")),
        ];
        return new(AssetKind.Bridge, crs, axis, [.. review.Distinct().OrderBy(item => item.Stations.Start)]) { Bridge = new(elements) };
    }

    private Element Element(Piece piece, double[] distances, Interval stations)
    {
        var spacing = Math.Max(0.1, Math.Sqrt(piece.Mesh.Area() / 3000));
        var seen =
            piece.Mesh.Triangles()
                .Where(triangle => triangle.Area > 0)
                .Sum(triangle =>
                    triangle.Samples(spacing)
                        .Where(sample =>
                            surfels.Around(sample.Point, 1)
                                .Any(near =>
                                    Math.Abs((near.At - sample.Point).Dot(triangle.Normal)) < 2 * surfels.Skin
                                    && (near.At - sample.Point).Length < Surfels.Size))
                        .Sum(sample => sample.Area)
                ) / piece.Mesh.Area();
        var error = distances.Length > 0 ? Math.Sqrt(distances.Average(distance => distance * distance)) : Reach;
        var confidence = Math.Min(1, 0.5 + seen) * Math.Min(1, surfels.Skin / 2 / (error + 1e-9)) * (piece.Doubt is null ? 1 : 0.6);
        return new("", piece.Type, piece.Mesh.Moved(point => point + origin), stations, Source.Measured, Math.Round(confidence, 2))
        {
            Profile = piece.Profile,
            Extrusion = piece.Extrusion is { } prism ? prism with { Origin = prism.Origin + origin } : null,
            Fit = new(Math.Round(error, 4), Math.Round(seen, 2)),
        };
    }
}
