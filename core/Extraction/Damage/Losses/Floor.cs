using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Losses;

/// <summary>A point in or around a hollow.</summary>
/// <param name="At">In the chart.</param>
/// <param name="Depth">Under the lost surface, along the chart's Z.</param>
/// <param name="IsLow">Whether that is more than the noise. The area counts these, since the outline also cuts the rim's gauges.</param>
/// <param name="IsDeep">Whether its gauge is in the hollow as well.</param>
internal readonly record struct Sounding(Vec3 At, double Depth, bool IsLow, bool IsDeep);

/// <summary>
/// A hollow's depth on a grid in its chart. Nodes hold tent-weighted means, which keep the volume; shadows are filled in.
/// </summary>
internal sealed class Floor
{
    private readonly Chart _chart;
    private readonly Func<Vec3, (double Z, double Cosine)?> _top;
    private readonly Vec2 _corner;
    private readonly int _columns, _rows;
    private readonly double[] _heights, _depths, _low, _deep, _seen;

    /// <param name="chart">Of the hollow.</param>
    /// <param name="soundings">In it and around it.</param>
    /// <param name="top">The lost surface above a place in the chart, and how squarely it faces up; null beside the element.</param>
    /// <param name="spacing">Of the nodes.</param>
    public Floor(Chart chart, List<Sounding> soundings, Func<Vec3, (double Z, double Cosine)?> top, double spacing)
    {
        var deep = soundings.Where(each => each.IsDeep).Select(each => each.At.Plan).ToList();
        var (x, y) = (deep.Select(at => at.X).Extent(0).Widened(3 * spacing), deep.Select(at => at.Y).Extent(0).Widened(3 * spacing));
        x = x.Intersect(chart.Span.Widened(-0.001));
        _columns = (int)Math.Ceiling(x.Length / spacing) + 1;
        (_chart, _top, _corner, Spacing) = (chart, top, new(x.Start, y.Start), x.Length / (_columns - 1));
        _rows = (int)Math.Ceiling(y.Length / Spacing) + 1;
        (_heights, _depths, _low, _deep, _seen) = (Nodes(), Nodes(), Nodes(), Nodes(), Nodes());
        foreach (var (at, depth, isLow, isDeep) in soundings)
        {
            foreach (var (node, weight) in Around(at.Plan))
            {
                _heights[node] += weight * at.Z;
                _depths[node] += weight * depth;
                _low[node] += isLow ? weight : 0;
                _deep[node] += isDeep ? weight : 0;
                _seen[node] += weight;
            }
        }

        // What was not seen is sound beyond the hollow's outline, and within it like its neighbours.
        var outline = Outlines.Around(deep.SelectMany(_ => Polygon.Rectangle(Spacing, Spacing), (at, step) => at + step), 0.002);
        for (var node = 0; node < _seen.Length; node++)
        {
            var (weight, unseen) = (_seen[node] > 0.1 ? _seen[node] : double.NaN, Polygon.Contains(outline, Place(node)) ? double.NaN : 0);
            _heights[node] /= weight;
            _depths[node] = double.IsNaN(weight) ? unseen : _deep[node] > 0 || double.IsNaN(unseen) ? _depths[node] / weight : 0;
            _low[node] = double.IsNaN(weight) ? unseen : _low[node] / weight;
            _deep[node] = double.IsNaN(weight) ? unseen : _deep[node] / weight;
        }

        Array.ForEach([_heights, _depths, _low, _deep], Fill);
    }

    public double Spacing { get; }

    public double Deepest => _depths.Max();

    /// <summary>The hollow in thin columns: the middle of each, its volume, and the area that it has taken of the surface.</summary>
    public IEnumerable<(Vec3 At, double Volume, double Area, bool IsSeen)> Columns()
    {
        const int Split = 4;
        var step = Spacing / Split;
        for (var i = 0; i < (_columns - 1) * (_rows - 1) * Split * Split; i++)
        {
            var at = _corner + new Vec2(i % ((_columns - 1) * Split) + 0.5, i / ((_columns - 1) * Split) + 0.5) * step;
            var nodes = Around(at);
            if (Mean(_depths, nodes) is var depth and not 0 && _top(at.WithZ(Mean(_heights, nodes))) is var (top, cosine))
            {
                var area = Mean(_low, nodes) > 0.4 ? step * step * _chart.Stretch(top) / cosine : 0;
                var middle = top - depth / 2;
                var volume = step * step * _chart.Stretch(middle) * depth;
                yield return (_chart.Point(at.WithZ(middle)), volume, area, Mean(_seen, nodes) > 0.1);
            }
        }
    }

    /// <summary>
    /// A closed solid from the floor to above the lost surface. Around the hollow, its underside is clear of the element.
    /// </summary>
    public TriangleMesh Cutter()
    {
        var tops = _heights.Select((height, node) => _top(Place(node).WithZ(height))?.Z ?? double.NaN).ToArray();
        Fill(tops);
        var isDeep = _deep.Select((share, node) => share > 0.2 && _depths[node] > 0).ToArray();

        // A chord between two nodes passes under an edge that lies between them.
        double Sag(int a, int b) =>
            _top(((Place(a) + Place(b)) / 2).WithZ((_heights[a] + _heights[b]) / 2))?.Z - (tops[a] + tops[b]) / 2 ?? 0;
        var clear = tops.Select((_, node) => 0.002 + 2 * Enumerable.Range(0, 9).Select(i => node + (i / 3 - 1) * _columns + i % 3 - 1)
            .Where(near => near >= 0 && near < tops.Length && (Place(near) - Place(node)).Length < 2 * Spacing)
            .Max(near => Sag(node, near))).Select(height => Math.Max(0.002, height)).ToArray();
        var bottom = tops.Select((top, node) => _chart.Point(Place(node).WithZ(isDeep[node] ? top - _depths[node] : top + clear[node])));
        var lid = tops.Select((top, node) => _chart.Point(Place(node).WithZ(top + clear[node] + 0.02)));
        var quads = Quads(isDeep);
        int[] Ring(int quad) => [quad, quad + 1, quad + 1 + _columns, quad + _columns];
        var sides = quads.Select(Ring).SelectMany(ring => ring.Select((node, i) => (From: node, To: ring[(i + 1) % 4]))).ToHashSet();
        var up = tops.Length;
        var faces = quads.Select(Ring)
            .SelectMany(
                IEnumerable<int[]> (ring) =>
                    [
                        [.. Enumerable.Reverse(ring)],
                        [.. ring.Select(node => node + up)],
                    ])
            .Concat(sides.Where(side => !sides.Contains((side.To, side.From))).Select(int[] (s) => [s.From, s.To, s.To + up, s.From + up]));
        var mesh = new TriangleMesh([.. bottom, .. lid], [.. faces.SelectMany(f => new[] { f[0], f[1], f[2], f[0], f[2], f[3] })]);
        return mesh.Triangles().Welded();
    }

    /// <summary>By their least nodes, those that touch a deep one, and those that keep two from meeting only at a corner.</summary>
    private SortedSet<int> Quads(bool[] isDeep)
    {
        var all = Enumerable.Range(0, _columns * (_rows - 1)).Where(node => node % _columns < _columns - 1).ToList();
        var quads = new SortedSet<int>(all.Where(q => isDeep[q] || isDeep[q + 1] || isDeep[q + _columns] || isDeep[q + _columns + 1]));
        bool IsPinched(int q) => quads.Contains(q) == quads.Contains(q + _columns + 1) && quads.Contains(q) != quads.Contains(q + 1)
            && quads.Contains(q + 1) == quads.Contains(q + _columns);
        while (all.FindIndex(IsPinched) is >= 0 and var index)
        {
            quads.Add(quads.Contains(all[index]) ? all[index] + 1 : all[index]);
        }

        return quads;
    }

    private static double Mean(double[] values, (int Node, double Weight)[] nodes)
    {
        var sum = 0.0;
        foreach (var (node, weight) in nodes)
        {
            sum += values[node] * weight;
        }

        return sum;
    }

    private double[] Nodes() => new double[_columns * _rows];

    private Vec2 Place(int node) => _corner + new Vec2(node % _columns, node / _columns) * Spacing;

    private (int Node, double Weight)[] Around(Vec2 at)
    {
        var (x, y) = (at - _corner) / Spacing;
        var (node, u, v) = ((int)y * _columns + (int)x, x % 1, y % 1);
        return x < 0 || y < 0 || x >= _columns - 1 || y >= _rows - 1
            ? []
            : [(node, (1 - u) * (1 - v)), (node + 1, u * (1 - v)), (node + _columns, (1 - u) * v), (node + _columns + 1, u * v)];
    }

    /// <summary>Each NaN becomes the mean of its neighbours, as a soap film would have it.</summary>
    private void Fill(double[] values)
    {
        var unknown = Enumerable.Range(0, values.Length).Where(node => double.IsNaN(values[node])).ToList();
        for (var round = 0; round < _columns + _rows; round++)
        {
            foreach (var node in unknown)
            {
                var (sum, count, column) = (0.0, 0, node % _columns);
                foreach (var near in (ReadOnlySpan<int>)
                    [column > 0 ? node - 1 : -1, column < _columns - 1 ? node + 1 : -1, node - _columns, node + _columns])
                {
                    (sum, count) =
                        near >= 0 && near < values.Length && !double.IsNaN(values[near]) ? (sum + values[near], count + 1) : (sum, count);
                }

                values[node] = sum / count;
            }
        }
    }
}
