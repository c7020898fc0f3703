using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>
/// Gives each gauge the height that sound concrete would have there, and its noise. That follows the camber and the waves of formwork,
/// and chamfers that the model lacks, but bridges whatever lies well off its surroundings.
/// </summary>
internal sealed class SoundSurface
{
    // Metres from an edge within which a profile may run along it, and the steps of that profile.
    private const double Chamfer = 0.06, Step = 0.008;

    // Metres. No scan is taken to be smoother.
    private const double Smoothest = 0.0005;

    // Metres between the nodes of ever finer lattices.
    private static readonly double[] Spacings = [1.6, 0.8, 0.4];

    private readonly List<Gauge> _gauges;
    private readonly List<List<Gauge>> _faces, _strips;

    /// <param name="element">That the gauges stand on.</param>
    /// <param name="gauges">They are changed by each fit.</param>
    public SoundSurface(AsBuilt element, List<Gauge> gauges)
    {
        (_gauges, _faces) = (gauges, Grouped(gauges, element.FaceOf));
        var (edges, strips) = (element.NearestEdges(gauges, _ => Chamfer), new Dictionary<(int, int, int, int), List<Gauge>>());
        for (var i = 0; i < edges.Length; i++)
        {
            if (edges[i].Crease >= 0 && element.Faces.Creases[edges[i].Crease] is var (_, _, first, second))
            {
                var key = (first, second, element.FaceOf(gauges[i]), (int)(edges[i].Distance / Step));
                (CollectionsMarshal.GetValueRefOrAddDefault(strips, key, out _) ??= []).Add(gauges[i]);
            }
        }

        // A strip that is seen over less than a metre may lie wholly within a spall.
        _strips = [.. strips.Values.Where(along => along.Count >= 12 && Box.Around(along.Select(gauge => gauge.Foot)).Size.Length > 1)];
    }

    /// <summary>Leaves out the gauges that are marked as unsound.</summary>
    public void Fit()
    {
        _gauges.ForEach(gauge => gauge.Sound = 0);
        foreach (var spacing in Spacings)
        {
            var usual = Noise(_gauges);
            _faces.ForEach(face => Follow(face, spacing, 3.5 * Math.Min(Noise(face), 2 * usual)));
        }

        // Gauges of few points scatter more than those of many, and one face may be rougher than the next.
        static int Class(Gauge gauge) => Math.Min(3, int.Log2(gauge.Points.Count));
        var overall = Noise(_gauges);
        var usually = Grouped(_gauges, Class).ToDictionary(alike => Class(alike[0]), alike => alike.Count < 200 ? overall : Noise(alike));
        foreach (var alike in _faces.SelectMany(face => Grouped(face, Class)))
        {
            var noise = Math.Max(alike.Count < 1000 ? usually[Class(alike[0])] : 0, alike.Count < 100 ? 0 : Noise(alike));
            alike.ForEach(gauge => gauge.Noise = noise);
        }

        // What is missing all along an edge was cast that way.
        foreach (var along in _strips)
        {
            var depth = along.Select(gauge => gauge.Depth).Median();
            along.ForEach(gauge => gauge.Sound -= depth);
            var noise = Noise(along);
            along.ForEach(gauge => gauge.Noise = Math.Max(gauge.Noise, noise));
        }
    }

    /// <summary>By a small whole number, without the empty groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<List<Gauge>> Grouped(List<Gauge> gauges, Func<Gauge, int> number)
    {
        var groups = new List<List<Gauge>>();
        foreach (var gauge in gauges)
        {
            var index = number(gauge);
            while (groups.Count <= index)
            {
                groups.Add([]);
            }

            groups[index].Add(gauge);
        }

        return groups.FindAll(group => group.Count > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Noise(List<Gauge> gauges)
    {
        var stride = gauges.Count / 5000 + 1;
        var sizes = new double[(gauges.Count + stride - 1) / stride];
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Abs(gauges[i * stride].Depth);
        }

        return Math.Max(Smoothest, Statistics.SigmaPerMad * Statistics.QuantileShuffling(sizes, 0.5));
    }

    /// <summary>Adds a trilinear field of weighted means. A node that few sound gauges bear on stays near zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Follow(List<Gauge> face, double spacing, double limit)
    {
        // What each cell adds to its eight corners.
        var (index, cells, places) = (new CubeIndex(), new List<Cell>(), new (int Cell, float X, float Y, float Z)[face.Count]);
        for (var i = 0; i < places.Length; i++)
        {
            var at = face[i].Foot * (1 / spacing);
            var (cube, (x, y, z)) = (new Cube(Whole(at.X), Whole(at.Y), Whole(at.Z)), at - at.Floor());
            places[i] = (index.Add(cube), (float)x, (float)y, (float)z);
            if (cells.Count < index.Count)
            {
                cells.Add(new(cube));
            }

            if (face[i] is { IsUnsound: false, Depth: var depth } && 1 - depth * depth / (limit * limit) is > 0 and var trust)
            {
                var (cell, weights) = (cells[places[i].Cell], Shares((float)x, (float)y, (float)z) * (float)(trust * trust));
                cell.Weights += weights;
                cell.Heights -= weights * (float)depth;
            }
        }

        Average(cells);
        for (var i = 0; i < places.Length; i++)
        {
            face[i].Sound += Vector256.Sum(cells[places[i].Cell].Heights * Shares(places[i].X, places[i].Y, places[i].Z));
        }
    }

    /// <summary>Replaces the cells' weighted sums with the means of the nodes that they share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Average(List<Cell> cells)
    {
        var (nodes, totals) = (new CubeIndex(), new (double Sum, double Weight)[8 * cells.Count]);
        int Node(Cube cube, int corner) => nodes.Add(new(cube.X + (corner & 1), cube.Y + (corner >> 1 & 1), cube.Z + (corner >> 2)));
        foreach (var cell in cells)
        {
            for (var corner = 0; corner < 8; corner++)
            {
                ref var total = ref totals[Node(cell.Cube, corner)];
                total = (total.Sum + cell.Heights[corner], total.Weight + cell.Weights[corner]);
            }
        }

        Span<float> means = stackalloc float[8];
        foreach (var cell in cells)
        {
            for (var corner = 0; corner < 8; corner++)
            {
                var (sum, weight) = totals[Node(cell.Cube, corner)];
                means[corner] = (float)(sum / (weight + 5));
            }

            cell.Heights = Vector256.Create<float>(means);
        }
    }

    private static int Whole(double cells) => double.ConvertToIntegerNative<int>(Math.Floor(cells));

    /// <summary>Of the corners of a unit cell in a place within it: X changes fastest, then Y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Shares(float x, float y, float z) =>
        Vector256.Abs(Vector256.Create(1f, 0, 1, 0, 1, 0, 1, 0) - Vector256.Create(x))
        * Vector256.Abs(Vector256.Create(1f, 1, 0, 0, 1, 1, 0, 0) - Vector256.Create(y))
        * Vector256.Abs(Vector256.Create(1f, 1, 1, 1, 0, 0, 0, 0) - Vector256.Create(z));

    /// <summary>Of a lattice, with a value for each corner.</summary>
    private sealed class Cell(Cube cube)
    {
        public Cube Cube => cube;

        public Vector256<float> Heights { get; set; }

        public Vector256<float> Weights { get; set; }
    }
}
