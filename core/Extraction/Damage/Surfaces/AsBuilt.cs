using System.Runtime.CompilerServices;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>An element's mesh with each seen face moved and tilted onto the scan, so that formwork error is not taken for damage.</summary>
internal sealed class AsBuilt
{
    /// <summary>Metres by which a face may stand out from its design, and within which a point may be a spall's floor.</summary>
    public const double Proud = 0.1, Reach = 0.25;

    // Gauges on a face for it to count as seen, those that fix it to a fiftieth of its noise, and those that the fit needs in all.
    private const int Fewest = 30, EnoughAFace = 2500, Enough = 40_000;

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
            var all = new Gauges(Surface, points, points.Count / Enough + 1, Proud).All;
            var edges = NearestEdges(all, gauge => 0.02 + Math.Abs(gauge.Height));
            var gauges = all.Where((_, i) => edges[i].Crease < 0).ToLookup(FaceOf);
            var fits = gauges.ToDictionary(face => face.Key, face => Fit(Spread([.. face])));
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

    /// <summary>For each gauge, the index of the nearest crease, or -1 if none is within its reach, and how far away that is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Crease, double Distance)[] NearestEdges(List<Gauge> gauges, Func<Gauge, double> reach)
    {
        // Gauges come in rows, so the room that is found around one spares the next few a search.
        const double Sought = 0.4;
        var edges = new TriangleTree(
            Faces.Creases.Select(edge => new Triangle(Mesh.Vertices[edge.From], Mesh.Vertices[edge.To], Mesh.Vertices[edge.To])));
        var (found, centre, room) = (new (int, double)[gauges.Count], default(Vec3), 0.0);
        for (var i = 0; i < found.Length; i++)
        {
            var (foot, within) = (gauges[i].Foot, reach(gauges[i]));
            found[i] = (-1, within);
            if ((foot - centre).Length + within > room)
            {
                var nearest = edges.Nearest(foot, Math.Max(Sought, within));
                (centre, room) = (foot, nearest?.Distance ?? Sought);
                found[i] = nearest is { } near && near.Distance < within ? (near.Triangle, near.Distance) : found[i];
            }
        }

        return found;
    }

    /// <summary>Takes a point along with the nearest surface, back to where that was designed.</summary>
    public Vec3 OnDesign(Vec3 point)
    {
        var (triangle, foot, _) = Surface.Tree.Nearest(point)!.Value;
        var (a, b, c) = Surface.Tree[triangle];
        double[] shares = [new Triangle(foot, b, c).Area, new Triangle(a, foot, c).Area, new Triangle(a, b, foot).Area];
        return shares.Select((share, i) => Design.Vertices[Design.Corners[3 * triangle + i]] * (share / shares.Sum()))
            .Aggregate(point - foot, (sum, part) => sum + part);
    }

    /// <summary>Enough from all over a face. The golden ratio keeps the choice out of step with its rows.</summary>
    private static List<Gauge> Spread(List<Gauge> face) => face.Count <= EnoughAFace
        ? face
        : [.. Enumerable.Range(0, EnoughAFace).Select(i => face[(int)((i + i * 0.6180339887 % 1) * face.Count / EnoughAFace)])];

    /// <summary>A height by place and normal: for a flat face a plane, and for a round one a shift, a radius and an ovality.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FaceFit? Fit(List<Gauge> gauges)
    {
        if (gauges.Count < Fewest)
        {
            return null;
        }

        var (places, normals, sizes, misses) = (default(Moments), default(Moments), new double[gauges.Count], new double[gauges.Count]);
        for (var i = 0; i < gauges.Count; i++)
        {
            places += Moments.Of(gauges[i].Foot);
            normals += Moments.Of(Surface.Normal(gauges[i].Triangle));
            sizes[i] = gauges[i].Height;
        }

        var fit = new FaceFit(places.Mean, normals.Mean, new double[FaceFit.Unknowns], 0);
        fit.Terms[0] = Statistics.QuantileShuffling(sizes, 0.5);
        Span<double> factors = stackalloc double[FaceFit.Unknowns];
        for (var round = 0; round < 5; round++)
        {
            for (var i = 0; i < gauges.Count; i++)
            {
                sizes[i] = Math.Abs(misses[i] = gauges[i].Height - fit.At(gauges[i].Foot, Surface.Normal(gauges[i].Triangle)));
            }

            var noise = Math.Max(Smoothest, Statistics.SigmaPerMad * Statistics.QuantileShuffling(sizes, 0.5));
            var squares = new LeastSquares(FaceFit.Unknowns);
            for (var i = 0; i < gauges.Count; i++)
            {
                if (1 - misses[i] * misses[i] / (9 * noise * noise) is > 0 and var trust)
                {
                    fit.Factors(gauges[i].Foot, Surface.Normal(gauges[i].Triangle), factors);
                    squares.Add(factors, gauges[i].Height, trust * trust);
                }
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
        public const int Unknowns = 13;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Factors(Vec3 place, Vec3 normal, Span<double> into)
        {
            var (p, n) = (place - Middle, normal - Facing);
            (into[0], into[1], into[2], into[3], into[4], into[5], into[6]) = (1, p.X, p.Y, p.Z, n.X, n.Y, n.Z);
            (into[7], into[8], into[9], into[10], into[11], into[12]) = (n.X * n.X, n.Y * n.Y, n.Z * n.Z, n.X * n.Y, n.Y * n.Z, n.Z * n.X);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double At(Vec3 place, Vec3 normal)
        {
            Span<double> factors = stackalloc double[Unknowns];
            Factors(place, normal, factors);
            var height = 0.0;
            for (var i = 0; i < Unknowns; i++)
            {
                height += factors[i] * Terms[i];
            }

            return height;
        }
    }
}
