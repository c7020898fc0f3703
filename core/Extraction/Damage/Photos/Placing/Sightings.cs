using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>A part of a photo, in its pixels, and the surface that it shows.</summary>
internal sealed record Decal(string Photo, Box Part, TriangleMesh Surface, Vec2[] Coordinates);

/// <summary>A defect that photos show: a sighting that has no files yet, the photos with the best first, and a texture from that.</summary>
internal sealed record Photographed(Sighting Sighting, IReadOnlyList<string> Photos, Decal? Decal);

/// <summary>Gathers what placed photos show of a structure. What overlapping photos show twice becomes one defect.</summary>
internal sealed class Sightings
{
    // Metres. Two photos of one crack seldom agree better than the first; the second keeps a crack's patch visible in a viewer.
    private const double LeastSlack = 0.02, LeastRibbon = 0.01;

    // Lines keep to within this of the crack, and a patch stands as far off the face, so that the two do not flicker.
    private const double Tolerance = 0.001;

    // A texture's margin in pixels, and its cells a side.
    private const int Margin = 24, Cells = 12;

    private readonly List<Seen> _strands = [];
    private readonly List<Stain> _stains = [];

    /// <summary>It keeps neither the photo's pixels nor its labels.</summary>
    public void Add(Photo photo, Detection detection, PhotoPlacement placement)
    {
        var view = new View(photo.Name, new(photo.Width, photo.Height), placement, LeastSlack + 2 * placement.Error);
        foreach (var crack in detection.Cracks)
        {
            foreach (var (branch, lifted) in crack.Branches.Zip(placement.Lift(crack)))
            {
                foreach (var run in Unbroken(lifted))
                {
                    (Hit Hit, Knot Knot)[] knots = [.. lifted[run].Select(each => each!.Value)];
                    var pixel =
                        Polyline.Length([.. knots.Select(each => each.Knot.At)])
                        / Polyline.Length([.. branch[run].Select(knot => knot.At)]);

                    // The sharpest view of a stretch stands. Knots are some three pixels apart.
                    var slack = view.Slack + 2 * pixel;
                    _strands.Add(
                        new(
                            [.. knots.Select(each => each.Knot)],
                            1 / pixel,
                            slack,
                            view,
                            [.. knots.Select(each => each.Hit)],
                            crack.Confidence)
                        {
                            View = view,
                            Pixels = Box.Around(branch[run].Select(knot => knot.At)),
                        });
                }
            }
        }

        _stains.AddRange(
            from blot in detection.Blots
            from cells in placement.Lift(blot).GroupBy(cell => cell.Quad.Hits[0].Element!)
            select new Stain(blot.Class, cells.Key, view, [.. cells], blot.Confidence));
    }

    /// <summary>Cracks first, the longest first.</summary>
    public List<Photographed> Joined() =>
    [
        .. _strands.GroupBy(strand => strand.Hits[0].Element).SelectMany(strands => Network.Join(strands)).Select(Crack)
            .OrderByDescending(each => each.Sighting.Number(Measures.Length)),
        .. _stains.GroupBy(stain => (stain.Element, stain.Class))
            .SelectMany(stains => Flood.Groups([.. stains], (_, one) => stains.Where(other => other.View != one.View && one.Meets(other))))
            .Select(Blot),
    ];

    /// <summary>The runs of three knots or more that keep to one stretch of one element's surface.</summary>
    public static IEnumerable<Range> Unbroken((Hit Hit, Knot Knot)?[] knots)
    {
        var (numbers, number) = (new int[knots.Length], 0);
        for (var i = 1; i < knots.Length; i++)
        {
            numbers[i] = knots[i] is { } own && knots[i - 1] is { } last && PhotoPlacement.Adjoin(last.Hit, own.Hit) ? number : ++number;
        }

        return Runs.Of(numbers).Where(run => run.GetOffsetAndLength(knots.Length).Length >= 3);
    }

    private static Photographed Crack(Network<Seen> network)
    {
        var views = network.Strands.GroupBy(each => each.Strand.Photo)
            .OrderByDescending(view => view.Sum(each => each.Share * each.Strand.Knots.Length / each.Strand.Rank)).ToList();
        var (crack, hits) = (
            new Crack(network.Branches, network.Strands.Max(each => each.Strand.Confidence)),
            network.Strands.SelectMany(each => each.Strand.Hits).ToList());
        var (lines, middle) = (crack.Lines(Tolerance), Box.Around(hits.Select(hit => hit.Point)).Centre);
        Hit Nearest(Vec3 point) => hits.MinBy(hit => (hit.Point - point).Length);
        var centre = Nearest(middle);
        var sighting = new Sighting(DefectType.Crack, centre.Element!, Source.Measured, crack.Confidence)
        {
            Centre = centre.Point,
            Normal = centre.Normal,
            Lines = lines,
            Shape = TriangleMesh.Join(
                lines.SelectMany(line => Ribbon(line, point => Nearest(point).Normal, Math.Max(LeastRibbon, crack.Width())))),

            // Blur leaves the width of a crack's edges, and its darkness, unsure: about a fifth of it, and a tenth of a pixel.
            Measurements =
            [
                new(Measures.Length, crack.Length()),
                new(Measures.Width, crack.Width())
                {
                    Uncertainty = double.Hypot(0.2 * crack.Width(), 0.1 / views[0].Max(each => each.Strand.Rank)),
                },
            ],
        };
        var pixels = Box.Around(views[0].SelectMany(each => new[] { each.Strand.Pixels.Min, each.Strand.Pixels.Max }));
        return new(sighting, [.. views.Select(view => view.Key.Photo)], DecalOf(views[0].Key, pixels, sighting.Element));
    }

    private static Photographed Blot(List<Stain> stains)
    {
        // The view that shows most of it stands, and the others add the cells that lie beyond.
        var kept = new List<Stain>();
        foreach (var stain in stains.OrderByDescending(stain => stain.Cells.Sum(cell => cell.Area)))
        {
            kept.Add(
                stain with
                {
                    Cells = [.. stain.Cells.Where(cell => !kept.Exists(other => other.View != stain.View && other.Covers(cell.Quad)))],
                });
        }

        var (best, quads) = (kept[0], kept.SelectMany(stain => stain.Cells).Select(cell => cell.Quad).ToList());
        var middle = Box.Around(quads.Select(quad => quad.Hits[0].Point)).Centre;
        var centre = quads.Select(quad => quad.Hits[0]).MinBy(hit => (hit.Point - middle).Length);
        var sighting = new Sighting(best.Class.Type, best.Element, Source.Measured, best.Confidence)
        {
            Centre = centre.Point,
            Normal = centre.Normal,
            Shape = Mesh(quads).Surface,
            Measurements = [new(Measures.Area, kept.SelectMany(stain => stain.Cells).Sum(cell => cell.Area))],
            Note = best.Class.Type == DefectType.Other ? best.Class.Name : null,
        };
        var pixels = Box.Around(best.Cells.SelectMany(cell => cell.Quad.Pixels).Select(pixel => pixel.WithZ(0)));
        return new(sighting, [.. kept.Select(stain => stain.View.Photo).Distinct()], DecalOf(best.View, pixels, best.Element));
    }

    /// <summary>A rectangle on each piece of a line. One strip would fold over at its sharp bends.</summary>
    private static IEnumerable<TriangleMesh> Ribbon(Vec3[] line, Func<Vec3, Vec3> normalAt, double width) =>
        line.Zip(line.Skip(1), (start, end) =>
        {
            var frame = Affine.Frame(start, normalAt(start), end - start);
            var (left, lift) = (frame.Y * (width / 2), frame.Z * Tolerance);
            return new TriangleMesh([start + lift + left, start + lift - left, end + lift - left, end + lift + left], [0, 1, 2, 0, 2, 3]);
        });

    /// <summary>A grid, so that it follows the perspective and a round face. Null if no cell of it is wholly on the element.</summary>
    private static Decal? DecalOf(View view, Box pixels, string element)
    {
        var margin = new Vec3(Margin, Margin, 0);
        var part = new Box(Vec3.Max(default, pixels.Min - margin), Vec3.Min(view.Size.WithZ(0), pixels.Max + margin));
        var size = new Vec2(Math.Floor(part.Size.X / Cells), Math.Floor(part.Size.Y / Cells));
        var corner = new Vec2(Math.Ceiling(part.Centre.X - size.X * Cells / 2), Math.Ceiling(part.Centre.Y - size.Y * Cells / 2));
        var quads = Enumerable.Range(0, Cells * Cells)
            .Select(i => view.Placement.QuadAt(corner + new Vec2(i % Cells * size.X, i / Cells * size.Y), size));
        var (surface, at) = Mesh([.. quads.OfType<Quad>().Where(quad => quad.Hits[0].Element == element)]);
        return at is [] || size.X * size.Y == 0 ? null : new(
            view.Photo,
            new(corner.WithZ(0), (corner + size * Cells).WithZ(0)),
            surface,
            Array.ConvertAll(at, pixel => new Vec2((pixel.X - corner.X) / size.X / Cells, 1 - (pixel.Y - corner.Y) / size.Y / Cells)));
    }

    /// <summary>With each vertex's pixel.</summary>
    private static (TriangleMesh Surface, Vec2[] Pixels) Mesh(List<Quad> quads)
    {
        var vertices = new OrderedDictionary<Hit, Vec2>();
        quads.SelectMany(quad => quad.Hits.Zip(quad.Pixels)).ToList().ForEach(corner => vertices.TryAdd(corner.First, corner.Second));
        var corners = quads.SelectMany(quad => quad.Corners()).Select(vertices.IndexOf);
        return (new([.. vertices.Keys.Select(hit => hit.Point + hit.Normal * Tolerance)], [.. corners]), [.. vertices.Values]);
    }

    private sealed record View(string Photo, Vec2 Size, PhotoPlacement Placement, double Slack);

    private sealed record Seen(Knot[] Knots, double Rank, double Slack, View Photo, Hit[] Hits, double Confidence)
        : Strand(Knots, Rank, Slack, Slack)
    {
        public Box Pixels { get; init; }
    }

    private sealed record Stain(DamageClass Class, string Element, View View, List<(Quad Quad, double Area)> Cells, double Confidence)
    {
        private readonly TriangleTree _tree = new(Cells.SelectMany(cell => cell.Quad.Triangles()));

        public bool Covers(Quad quad) => _tree.Nearest(Vec3.Lerp(quad.Hits[0].Point, quad.Hits[2].Point, 0.5), View.Slack / 4) is not null;

        public bool Meets(Stain other) => other.Cells.Exists(cell => Covers(cell.Quad)) || Cells.Exists(cell => other.Covers(cell.Quad));
    }
}
