using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>
/// Gives each gauge the height that sound concrete would have there, and its noise. That follows the camber and the waves of formwork,
/// and chamfers that the model lacks, but bridges whatever lies well off its surroundings.
/// </summary>
internal static class SoundSurface
{
    // Metres from an edge within which a profile may run along it, and the steps of that profile.
    private const double Chamfer = 0.06, Step = 0.008;

    // Metres. No scan is taken to be smoother.
    private const double Smoothest = 0.0005;

    // Metres between the nodes of ever finer lattices.
    private static readonly double[] Spacings = [1.6, 0.8, 0.4];

    /// <param name="element">That the gauges stand on.</param>
    /// <param name="gauges">They are changed.</param>
    /// <param name="unsound">Those that are known to tell nothing.</param>
    public static void Fit(AsBuilt element, List<Gauge> gauges, HashSet<Gauge> unsound)
    {
        gauges.ForEach(gauge => gauge.Sound = 0);
        var faces = gauges.GroupBy(element.FaceOf, (_, face) => face.ToList()).ToList();
        foreach (var spacing in Spacings)
        {
            var usual = Noise(gauges);
            faces.ForEach(face => Follow(face, spacing, 3.5 * Math.Min(Noise(face), 2 * usual), unsound));
        }

        // Gauges of few points scatter more than those of many, and one face may be rougher than the next.
        static int Class(Gauge gauge) => Math.Min(3, int.Log2(gauge.Points.Count));
        var (overall, byClass) = (Noise(gauges), gauges.GroupBy(Class).ToDictionary(alike => alike.Key, alike => alike.ToList()));
        var usually = byClass.ToDictionary(alike => alike.Key, alike => alike.Value.Count < 200 ? overall : Noise(alike.Value));
        foreach (var alike in faces.SelectMany(face => face.GroupBy(Class, (_, members) => members.ToList())))
        {
            var noise = Math.Max(alike.Count < 1000 ? usually[Class(alike[0])] : 0, alike.Count < 100 ? 0 : Noise(alike));
            alike.ForEach(gauge => gauge.Noise = noise);
        }

        FollowEdges(element, gauges);
    }

    private static double Noise(List<Gauge> gauges) => Math.Max(
        Smoothest,
        Statistics.SigmaPerMad * gauges.Where((_, i) => i % (gauges.Count / 5000 + 1) == 0).Select(g => Math.Abs(g.Depth)).Median());

    /// <summary>Adds a trilinear field of weighted means. A node that few sound gauges bear on stays near zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Follow(List<Gauge> face, double spacing, double limit, HashSet<Gauge> unsound)
    {
        var nodes = new Dictionary<(int, int, int), (double Sum, double Weight)>();
        var cells = face.GroupBy(gauge => (gauge.Foot / spacing).Floor()).ToList();
        static (int, int, int) Node(Vec3 cell, int i) => ((int)cell.X + (i & 1), (int)cell.Y + (i >> 1 & 1), (int)cell.Z + (i >> 2));
        static double Share(Vec3 at, int i) =>
            ((i & 1) > 0 ? at.X : 1 - at.X) * ((i & 2) > 0 ? at.Y : 1 - at.Y) * ((i & 4) > 0 ? at.Z : 1 - at.Z);
        Span<double> sums = stackalloc double[8], weights = stackalloc double[8];
        foreach (var cell in cells)
        {
            sums.Clear();
            weights.Clear();
            foreach (var gauge in cell.Where(gauge => Math.Abs(gauge.Depth) < limit && !unsound.Contains(gauge)))
            {
                var (at, trust) = (gauge.Foot / spacing - cell.Key, 1 - gauge.Depth * gauge.Depth / (limit * limit));
                for (var i = 0; i < 8; i++)
                {
                    weights[i] += Share(at, i) * trust * trust;
                    sums[i] -= Share(at, i) * trust * trust * gauge.Depth;
                }
            }

            for (var i = 0; i < 8; i++)
            {
                ref var node = ref CollectionsMarshal.GetValueRefOrAddDefault(nodes, Node(cell.Key, i), out _);
                node = (node.Sum + sums[i], node.Weight + weights[i]);
            }
        }

        foreach (var cell in cells)
        {
            for (var i = 0; i < 8; i++)
            {
                sums[i] = nodes[Node(cell.Key, i)].Sum / (nodes[Node(cell.Key, i)].Weight + 5);
            }

            foreach (var gauge in cell)
            {
                for (var i = 0; i < 8; i++)
                {
                    gauge.Sound += Share(gauge.Foot / spacing - cell.Key, i) * sums[i];
                }
            }
        }
    }

    /// <summary>What is missing all along an edge was cast that way.</summary>
    private static void FollowEdges(AsBuilt element, List<Gauge> gauges)
    {
        var (creases, edges) = (element.Faces.Creases, element.Edges());
        foreach (var strip in
            from gauge in gauges
            let near = edges.Nearest(gauge.Foot, Chamfer)
            where near is not null
            let crease = creases[near.Value.Triangle]
            group gauge by (crease.First, crease.Second, element.FaceOf(gauge), (int)(near.Value.Distance / Step)))
        {
            // A strip that is seen over less than a metre may lie wholly within a spall.
            if (strip.ToList() is { Count: >= 12 } along && Box.Around(along.Select(gauge => gauge.Foot)).Size.Length > 1)
            {
                var depth = along.Select(gauge => gauge.Depth).Median();
                along.ForEach(gauge => gauge.Sound -= depth);
                var noise = Noise(along);
                along.ForEach(gauge => gauge.Noise = Math.Max(gauge.Noise, noise));
            }
        }
    }
}
