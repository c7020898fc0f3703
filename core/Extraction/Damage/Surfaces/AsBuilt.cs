using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>An element's mesh with each seen face moved and tilted onto the scan, so that formwork error is not taken for damage.</summary>
internal sealed class AsBuilt
{
    /// <summary>Metres by which a face may stand out from its design, and within which a point may be a spall's floor.</summary>
    public const double Proud = 0.1, Reach = 0.25;

    // Gauges on a face for it to count as seen, and those that the fit needs in all.
    private const int Fewest = 30, Enough = 40_000;

    // Metres: the most that a sound face scatters, and the least that is assumed.
    private const double Roughest = 0.015, Smoothest = 0.0005;

    /// <param name="design">Near the origin.</param>
    /// <param name="points">Likewise.</param>
    public AsBuilt(TriangleMesh design, IReadOnlyList<Vec3> points)
    {
        (Design, Mesh, Faces, Surface) = (design, design, new(design), new([.. design.Triangles()], Reach));
        IsSeen = new bool[Faces.Members.Count];

        // Once the faces have moved, points near their edges find the right one.
        for (var round = 0; round < 2; round++)
        {
            // Near an edge they may be of the next face, whose rim would make a hidden one seem seen.
            var edges = Edges();
            var gauges = new Gauges(Surface, points, points.Count / Enough + 1, Proud).All
                .Where(gauge => edges.Nearest(gauge.Foot, 0.02 + Math.Abs(gauge.Height)) is null)
                .ToLookup(FaceOf);
            var fits = gauges.ToDictionary(face => face.Key, face => Fit([.. face]));
            var noise = fits.Values.Select(fit => fit?.Noise).OfType<double>().Median();
            fits = fits.Where(face => face.Value?.Noise < Math.Max(Roughest / 3, 4 * noise)).ToDictionary();
            IsSeen = [.. IsSeen.Select((_, face) => fits.ContainsKey(face))];
            Mesh = Moved(fits);
            Surface = new([.. Mesh.Triangles()], Reach);
        }
    }

    public TriangleMesh Design { get; }

    /// <summary>It has the design's triangles.</summary>
    public TriangleMesh Mesh { get; }

    /// <summary>Of that mesh.</summary>
    public DistanceField Surface { get; }

    public Faces Faces { get; }

    /// <summary>For each face. One that was not stays as designed.</summary>
    public bool[] IsSeen { get; }

    public int FaceOf(Gauge gauge) => Faces.Of[gauge.Triangle];

    /// <summary>The creases in their order, as triangles without area.</summary>
    public TriangleTree Edges() =>
        new(Faces.Creases.Select(edge => new Triangle(Mesh.Vertices[edge.From], Mesh.Vertices[edge.To], Mesh.Vertices[edge.To])));

    /// <summary>Takes a point along with the nearest surface, back to where that was designed.</summary>
    public Vec3 OnDesign(Vec3 point)
    {
        var (triangle, foot, _) = Surface.Tree.Nearest(point)!.Value;
        var (a, b, c) = Surface.Tree[triangle];
        double[] shares = [new Triangle(foot, b, c).Area, new Triangle(a, foot, c).Area, new Triangle(a, b, foot).Area];
        return shares.Select((share, i) => Design.Vertices[Design.Corners[3 * triangle + i]] * (share / shares.Sum()))
            .Aggregate(point - foot, (sum, part) => sum + part);
    }

    /// <summary>A height by place and normal: for a flat face a plane, and for a round one a shift, a radius and an ovality.</summary>
    private FaceFit? Fit(List<Gauge> gauges)
    {
        if (gauges.Count < Fewest)
        {
            return null;
        }

        var sums = (Places: Moments.Of(gauges.Select(g => g.Foot)), Normals: Moments.Of(gauges.Select(g => Surface.Normal(g.Triangle))));
        var fit = new FaceFit(sums.Places.Mean, sums.Normals.Mean, [gauges.Select(gauge => gauge.Height).Median(), .. new double[12]], 0);
        for (var round = 0; round < 5; round++)
        {
            var misses = gauges.ConvertAll(gauge => gauge.Height - fit.At(gauge.Foot, Surface.Normal(gauge.Triangle)));
            var noise = Math.Max(Smoothest, Statistics.SigmaPerMad * misses.Select(Math.Abs).Median());
            var squares = new LeastSquares(13);
            foreach (var (gauge, miss) in gauges.Zip(misses).Where(each => Math.Abs(each.Second) < 3 * noise))
            {
                var weight = Math.Pow(1 - Math.Pow(miss / (3 * noise), 2), 2);
                squares.Add(fit.Factors(gauge.Foot, Surface.Normal(gauge.Triangle)), gauge.Height, weight);
            }

            // A tilt that only a narrow strip shows is not carried across the face, nor an ovality round it.
            fit = fit with { Terms = squares.Solve([0, 0.1, 0.1, 0.1, .. Enumerable.Repeat(0.05, 9)]), Noise = noise };
        }

        return fit.Noise < Roughest ? fit : null;
    }

    /// <summary>Each vertex goes where the faces that meet in it agree.</summary>
    private TriangleMesh Moved(Dictionary<int, FaceFit?> fits)
    {
        var touching = Mesh.Corners.Index().ToLookup(corner => corner.Item, corner => corner.Index / 3);
        Vec3 Move(Vec3 vertex, int index)
        {
            var squares = new LeastSquares(3);
            foreach (var face in touching[index].GroupBy(triangle => Faces.Of[triangle]))
            {
                var normal = face.Select(Surface.Normal).Distinct().Aggregate((a, b) => a + b).Unit;
                var height = fits.GetValueOrDefault(face.Key)?.At(vertex, normal) ?? (Design.Vertices[index] - vertex).Dot(normal);
                squares.Add([normal.X, normal.Y, normal.Z], Math.Clamp(height, -Proud, Proud), fits.ContainsKey(face.Key) ? 1 : 0.05);
            }

            return squares.Solve(0.02, 0.02, 0.02) is [var x, var y, var z] ? vertex + new Vec3(x, y, z) : vertex;
        }

        return Mesh with { Vertices = [.. Mesh.Vertices.Select(Move)] };
    }

    private sealed record FaceFit(Vec3 Middle, Vec3 Facing, double[] Terms, double Noise)
    {
        public double[] Factors(Vec3 place, Vec3 normal) => (place - Middle, normal - Facing) is var (p, n)
            ? [1, p.X, p.Y, p.Z, n.X, n.Y, n.Z, n.X * n.X, n.Y * n.Y, n.Z * n.Z, n.X * n.Y, n.Y * n.Z, n.Z * n.X]
            : [];

        public double At(Vec3 place, Vec3 normal) => Factors(place, normal).Zip(Terms, (factor, term) => factor * term).Sum();
    }
}
