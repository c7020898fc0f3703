using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>Makes cracks and blots of the labels that a segmentation model gave a photo's pixels.</summary>
internal static class Labelled
{
    // Pixels: a speck that is no finding; and the most that one crack may have, beyond which it is no line.
    private const int LeastPixels = 20, MostCrackPixels = 4_000_000;

    // A blot has at most as many cells a side.
    private const int Cells = 32;

    /// <param name="photo">Widths are measured in it, since a model's masks are mostly wider than the cracks.</param>
    /// <param name="classes">As for a <see cref="Detection"/>.</param>
    /// <param name="labels">Likewise.</param>
    /// <param name="certainty">For each pixel, the model's, from 0 to 255. It is used up.</param>
    public static Detection Trace(Photo photo, IReadOnlyList<DamageClass> classes, byte[] labels, byte[] certainty)
    {
        var (strands, blots) = (new List<Strand>(), new List<Blot>());
        for (var start = 0; start < labels.Length; start++)
        {
            if (labels[start] == 0 || certainty[start] == 0)
            {
                continue;
            }

            var (runs, confidence) = Fill(photo.Width, labels, certainty, start);
            var (kind, count) = (classes[labels[start] - 1], runs.Sum(run => run.Columns.Length));
            if (count >= LeastPixels && kind.Type != DefectType.Crack)
            {
                blots.Add(BlotOf(kind, runs, confidence));
            }
            else if (count >= LeastPixels)
            {
                var (lines, width) =
                    count <= MostCrackPixels
                        ? Skeleton.Of([
                            .. runs.SelectMany(run => Enumerable.Range(run.Columns.Start, run.Columns.Length).Select(x => (x, run.Row))),
                        ])
                        : throw new Scans.InputException(
                            photo.Name,
                            $"the model takes {count:N0} pixels of it for one crack",
                            "Check --classes and --normalise");
                var view = new object();
                strands.AddRange(lines.Select(line => new Strand(Measured(photo, line, width), confidence, 0, 16) { View = view }));
            }
        }

        var cracks = Network.Join(strands).Select(each => new Crack(each.Branches, each.Strands.Max(strand => strand.Strand.Rank)));
        return new(classes, labels, [.. cracks.OrderByDescending(crack => crack.Length())], blots);
    }

    /// <summary>The runs of like pixels that hang together with one, and their mean certainty, which it clears.</summary>
    private static (List<(int Row, Band Columns)> Runs, double Confidence) Fill(int width, byte[] labels, byte[] certainty, int start)
    {
        var (runs, seeds, sum, count) = (new List<(int, Band)>(), new Stack<int>([start]), 0.0, 0);
        bool IsOpen(int at) => at >= 0 && at < labels.Length && labels[at] == labels[start] && certainty[at] > 0;
        while (seeds.TryPop(out var seed))
        {
            var (row, from, to) = (seed / width * width, seed, seed);
            for (; to < row + width && IsOpen(to); to++, count++)
            {
                (sum, certainty[to]) = (sum + certainty[to], 0);
            }

            if (to == seed)
            {
                continue;
            }

            for (; from > row && IsOpen(from - 1); from--, count++)
            {
                (sum, certainty[from - 1]) = (sum + certainty[from - 1], 0);
            }

            runs.Add((row / width, new(from - row, to - from)));
            foreach (var step in (int[])[-width, width])
            {
                var (first, last) = (Math.Max(row, from - 1) + step, Math.Min(row + width - 1, to) + step);
                for (var at = first; at <= last; at++)
                {
                    if (IsOpen(at) && (at == first || !IsOpen(at - 1)))
                    {
                        seeds.Push(at);
                    }
                }
            }
        }

        return (runs, Math.Round(sum / count / 255, 2));
    }

    private static Blot BlotOf(DamageClass kind, List<(int Row, Band Columns)> runs, double confidence)
    {
        var (left, top) = (runs.Min(run => run.Columns.Start), runs.Min(run => run.Row));
        var side = Math.Max(4, Math.Max(runs.Max(run => run.Columns.End) - left, runs.Max(run => run.Row) + 1 - top) / Cells + 1);
        var counts = new int[Cells * Cells];
        foreach (var (row, columns) in runs)
        {
            for (var x = columns.Start; x < columns.End; x++)
            {
                counts[(row - top) / side * Cells + (x - left) / side]++;
            }
        }

        var cells = counts.Index()
            .Where(cell => cell.Item > 0)
            .Select(cell =>
                (new Vec2(left + cell.Index % Cells * side, top + cell.Index / Cells * side), (double)cell.Item / (side * side)));
        return new(kind, side, [.. cells], confidence);
    }

    /// <summary>Piece by piece, so that a long line needs no large window.</summary>
    private static Knot[] Measured(Photo photo, Vec2[] line, double width)
    {
        var reach = Math.Clamp(1.5 * width, 5, 100);
        return
        [
            .. Tiling.Of(line.Length, 256, 0).Select(band => line[band.Start..band.End]).SelectMany(piece =>
            {
                var box = Box.Around(piece.Select(at => at.WithZ(0)));
                var (corner, margin) = (box.Min.Plan - new Vec2(0.5, 0.5), (int)reach + 4);
                corner -= new Vec2(margin, margin);
                var light = photo.Light((int)corner.X, (int)corner.Y, (int)box.Size.X + 2 * margin + 1, (int)box.Size.Y + 2 * margin + 1);
                return Profiles.Along(light, Array.ConvertAll(piece, at => at - corner), reach)
                    .Select(knot => knot with { At = knot.At + corner.WithZ(0) });
            }),
        ];
    }
}
