using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>Cuts a path into its stretches: the straight, which formwork left or a tool scratched, and those that wander.</summary>
internal static class Stretches
{
    // A crack finds its way round the aggregate like a random walk, so it strays from a line by the root of its length. What
    // strays less than this times that root, in pixels, is straight.
    private const double Stray = 0.07;

    // Pixels. A joint with ragged edges is straight only by a long ruler.
    private static readonly int[] Rulers = [100, 200, 400];

    // The evidence that a gap may cost: that of some fifteen blank pixels.
    private const double LongestGap = 30;

    public static IEnumerable<(List<Step> Steps, bool IsStraight)> Of(List<Step> path) =>
        from whole in Unbroken(path)
        let straight = Straight(whole)
        from run in Runs.Of(straight)
        from steps in Unbroken(whole[run])
        select (steps, straight[run.Start]);

    private static bool[] Straight(List<Step> path)
    {
        var straight = new bool[path.Count];
        foreach (var window in Rulers.Select(ruler => Math.Min(ruler, path.Count)).Distinct())
        {
            for (var start = 0; start + window <= path.Count; start++)
            {
                if (Moments.Of(path.GetRange(start, window).Select(step => step.At.WithZ(0))).InPlan().Across <= Stray * Math.Sqrt(window))
                {
                    straight.AsSpan(start, window).Fill(true);
                }
            }
        }

        // By chance a crack runs straight here and there, but not far, and not for most of its way.
        var wandering = straight.Count(isStraight => !isStraight);
        foreach (var run in Runs.Of(straight).Where(run => straight[run].Length < Math.Min(Rulers[1], wandering)).ToList())
        {
            straight.AsSpan(run).Clear();
        }

        return straight;
    }

    /// <summary>The best path bridges any gap between two strong lines. These are the parts that have none.</summary>
    private static IEnumerable<List<Step>> Unbroken(List<Step> path)
    {
        for (var start = 0; start < path.Count;)
        {
            var (sum, best, end) = (0.0, 0.0, start);
            for (var i = start; i < path.Count && (sum += path[i].Gain) > Math.Max(0, best - LongestGap); i++)
            {
                (best, end) = sum > best ? (sum, i + 1) : (best, end);
            }

            if (end > start)
            {
                yield return path[start..end];
            }

            start = end + 1;
        }
    }
}
