using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>A point on the middle of a crack, and its width there: in a photo's pixels with Z zero, or in metres on a model.</summary>
internal readonly record struct Knot(Vec3 At, double Width);

/// <summary>A stretch of crack, as one tile or one photo shows it.</summary>
/// <param name="Knots">Close enough to stand for the line between them.</param>
/// <param name="Rank">Where two show the same stretch, the higher stands.</param>
/// <param name="Slack">How far another view of it may lie beside it.</param>
/// <param name="Gap">How far from its end another may go on.</param>
internal record Strand(Knot[] Knots, double Rank, double Slack, double Gap)
{
    /// <summary>Strands of one view are known to be different stretches.</summary>
    public object View { get; init; } = new();

    /// <summary>False if it is known to be no crack. It then only keeps lesser strands from its place.</summary>
    public bool IsCrack { get; init; } = true;
}

/// <summary>One crack: its branches, and the strands that showed it, each with the share of it that no better one showed.</summary>
internal sealed record Network<T>(List<Knot[]> Branches, List<(T Strand, double Share)> Strands);

/// <summary>Joins strands that overlap or continue each other into cracks, in which each stretch counts once.</summary>
internal static class Network
{
    private const int LeastKnots = 3;

    // An end reaches this many times further for another that lies ahead, within the angle of this cosine.
    private const double FacingGaps = 3, LeastFacing = 0.8;

    public static List<Network<T>> Join<T>(IEnumerable<T> strands, Func<T, double, bool>? counts = null)
        where T : Strand
    {
        List<T> ranked = [.. strands.OrderByDescending(strand => strand.Rank)];
        var grid = new Grid(ranked is [] ? 1 : ranked.Select(strand => strand.Gap).Median());
        var (links, shares, parts) = (new List<(int From, int To)>(), new double[ranked.Count], new List<(int Strand, Knot[] Knots)>());
        foreach (var (index, strand) in ranked.Index())
        {
            var covers = Array.ConvertAll(strand.Knots, knot =>
                grid.Nearest(knot.At, strand.Slack + knot.Width / 2, (other, _) => ranked[other].View != strand.View)?.Strand);
            var open = Open(strand, Array.ConvertAll(covers, cover => cover is null));
            var share = (double)open.Sum(knots => knots.Length) / covers.Length;
            if (!strand.IsCrack || counts?.Invoke(strand, share) != false)
            {
                open.ForEach(knots => grid.Add(index, knots));
                shares[index] = share;
                parts.AddRange(strand.IsCrack ? open.Select(knots => (index, knots)) : []);
                links.AddRange(
                    covers.OfType<int>().Distinct().Where(other => strand.IsCrack && ranked[other].IsCrack).Select(o => (index, o)));
            }
        }

        // An end reaches for the nearest strand. Of two that meet, the lesser is drawn on to close the gap.
        var ends = parts.SelectMany(part => new[] { part.Knots[0].At, part.Knots[^1].At }).ToHashSet();
        var drawn = parts.ToLookup(part => part.Strand, part =>
        {
            Knot[] Bridge(Knot end, Knot before)
            {
                var (gap, ahead) = (ranked[part.Strand].Gap, (end.At - before.At).Unit);
                bool IsNext(int other, Vec3 _) => other != part.Strand && ranked[other].IsCrack;
                bool IsFacing(int other, Vec3 at) => IsNext(other, at) && ends.Contains(at) && (at - end.At).Unit.Dot(ahead) > LeastFacing;
                if ((grid.Nearest(end.At, gap, IsNext) ?? grid.Nearest(end.At, FacingGaps * gap, IsFacing)) is not { } near)
                {
                    return [];
                }

                links.Add((part.Strand, near.Strand));
                return near.Strand < part.Strand && near.At != end.At ? [end with { At = near.At }] : [];
            }

            var (knots, back) = (part.Knots, Math.Min(10, part.Knots.Length - 1));
            return (Knot[])[.. Bridge(knots[0], knots[back]), .. knots, .. Bridge(knots[^1], knots[^(back + 1)])];
        });
        var linked = links.Concat(links.Select(link => (From: link.To, To: link.From))).ToLookup(link => link.From, link => link.To);
        return Flood.Groups([.. drawn.Select(each => each.Key).Union(links.Select(link => link.From))], (_, index) => linked[index])
            .ConvertAll(group => new Network<T>(
                Chained(group.Order().SelectMany(index => drawn[index])),
                [.. group.Order().Select(index => (ranked[index], shares[index]))]));
    }

    /// <summary>The parts of a strand that no better one covers. One that only crosses it does not part it.</summary>
    private static List<Knot[]> Open(Strand strand, bool[] isOpen)
    {
        foreach (var run in Runs.Of(isOpen).Skip(1).SkipLast(1).Where(run => !isOpen[run.Start]).ToList())
        {
            isOpen.AsSpan(run).Fill((strand.Knots[run][^1].At - strand.Knots[run][0].At).Length <= strand.Gap);
        }

        return
        [
            .. Runs.Of(isOpen).Where(run => isOpen[run.Start]).Select(run => strand.Knots[run])
                .Where(knots => knots.Length >= Math.Min(LeastKnots, isOpen.Length)),
        ];
    }

    /// <summary>Lines that meet end to end become one.</summary>
    private static List<Knot[]> Chained(IEnumerable<Knot[]> lines)
    {
        var chains = new List<Knot[]>();
        foreach (var line in lines)
        {
            var chain = line;
            for (var side = 0; side < 2; side++)
            {
                chain = [.. Enumerable.Reverse(chain)];
                var end = chain[^1].At;
                if (chains.Find(other => other[0].At == end || other[^1].At == end) is { } next)
                {
                    chains.Remove(next);
                    chain = [.. chain, .. (next[0].At == end ? next : Enumerable.Reverse(next)).Skip(1)];
                }
            }

            chains.Add(chain);
        }

        return chains;
    }

    /// <summary>The knots that stand so far, in cubes.</summary>
    private sealed class Grid(double side)
    {
        private readonly Dictionary<(long, long, long), List<(int Strand, Knot Knot)>> _cubes = [];
        private Box _bounds = Box.Empty;
        private double _widest;

        public void Add(int strand, Knot[] knots)
        {
            foreach (var knot in knots)
            {
                _cubes.TryAdd(Cube(knot.At), []);
                _cubes[Cube(knot.At)].Add((strand, knot));
                (_bounds, _widest) = (_bounds.Including(knot.At), Math.Max(_widest, knot.Width));
            }
        }

        /// <summary>Of the knots that pass a test, that whose edge is nearest and within reach.</summary>
        public (int Strand, Vec3 At)? Nearest(Vec3 point, double reach, Func<int, Vec3, bool> test)
        {
            var (nearest, margin) = (default((int, Vec3)?), new Vec3(1, 1, 1) * (reach + _widest / 2));
            var ((x0, y0, z0), (x1, y1, z1)) = (Cube(Vec3.Max(point - margin, _bounds.Min)), Cube(Vec3.Min(point + margin, _bounds.Max)));
            for (var x = x0; x <= x1; x++)
            {
                for (var y = y0; y <= y1; y++)
                {
                    for (var z = z0; z <= z1; z++)
                    {
                        foreach (var (strand, knot) in _cubes.GetValueOrDefault((x, y, z)) ?? [])
                        {
                            var distance = (knot.At - point).Length - knot.Width / 2;
                            (nearest, reach) =
                                distance <= reach && test(strand, knot.At) ? ((strand, knot.At), distance) : (nearest, reach);
                        }
                    }
                }
            }

            return nearest;
        }

        private (long, long, long) Cube(Vec3 at) =>
            ((long)Math.Floor(at.X / side), (long)Math.Floor(at.Y / side), (long)Math.Floor(at.Z / side));
    }
}
