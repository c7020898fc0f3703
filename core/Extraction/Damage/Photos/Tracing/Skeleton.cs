using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>The middle lines of a connected set of pixels.</summary>
internal static class Skeleton
{
    // Clockwise from above.
    private static readonly (int X, int Y)[] Ring = [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];

    /// <summary>The longest line through it and then its branches, each ending on an earlier one; and its mean width in pixels.</summary>
    public static (List<Vec2[]> Lines, double Width) Of(IReadOnlyCollection<(int X, int Y)> pixels)
    {
        var thin = Thinned(pixels);
        if (thin.Count == 0)
        {
            return ([], 0);
        }

        // The furthest pixel from any is an end. From there each line runs back until it meets one that is drawn.
        var tree = Tree(thin, Tree(thin, thin.Min()).Last().Key);
        var (width, drawn, lines) = ((double)pixels.Count / thin.Count, new HashSet<(int X, int Y)>(), new List<Vec2[]>());
        foreach (var end in tree.Keys.Reverse().Where(pixel => !drawn.Contains(pixel)))
        {
            List<(int X, int Y)> line = [end];
            while (drawn.Add(line[^1]) && tree[line[^1]] != line[^1])
            {
                line.Add(tree[line[^1]]);
            }

            // A ragged edge leaves spurs.
            if (line.Count >= 2 * width + 6)
            {
                lines.Add([.. line.Select(pixel => new Vec2(pixel.X + 0.5, pixel.Y + 0.5))]);
            }
        }

        return (lines, width);
    }

    /// <summary>Each pixel's parent, breadth first from a root, which is its own.</summary>
    private static OrderedDictionary<(int X, int Y), (int X, int Y)> Tree(HashSet<(int X, int Y)> pixels, (int X, int Y) root)
    {
        var parents = new OrderedDictionary<(int X, int Y), (int X, int Y)> { [root] = root };
        for (var i = 0; i < parents.Count; i++)
        {
            var at = parents.GetAt(i).Key;
            foreach (var next in Ring.Select(step => (at.X + step.X, at.Y + step.Y)).Where(pixels.Contains))
            {
                parents.TryAdd(next, at);
            }
        }

        return parents;
    }

    /// <summary>Peels each side in turn. A pixel goes unless it ends a line or holds its neighbours together (Yokoi's number).</summary>
    private static HashSet<(int X, int Y)> Thinned(IReadOnlyCollection<(int X, int Y)> pixels)
    {
        var left = pixels.ToHashSet();
        bool Has((int X, int Y) at, int side) => left.Contains((at.X + Ring[side % 8].X, at.Y + Ring[side % 8].Y));
        bool IsSpare((int X, int Y) at) => Enumerable.Range(0, 8).Count(side => Has(at, side)) > 1
            && Enumerable.Range(0, 4).Count(i => !Has(at, 2 * i) && (Has(at, 2 * i + 1) || Has(at, 2 * i + 2))) == 1;

        // Only the neighbours of those that went can have become spare.
        for (var rim = pixels.ToList(); rim.Count > 0;)
        {
            var gone = new List<(int X, int Y)>();
            foreach (var side in (int[])[0, 4, 2, 6])
            {
                var peel = rim.FindAll(at => left.Contains(at) && !Has(at, side) && IsSpare(at));
                left.ExceptWith(peel);
                gone.AddRange(peel);
            }

            rim = [.. gone.SelectMany(at => Ring.Select(step => (at.X + step.X, at.Y + step.Y))).Where(left.Contains).Distinct()];
        }

        return left;
    }
}
