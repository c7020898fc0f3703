using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>Fits a cant layout: constant stretches and linear ramps, as knots of station and cant in metres.</summary>
internal static class CantFit
{
    // Metres: a deviation that is worth a knot; a change that is none; and the shortest ramp. Anything shorter is a fault.
    private const double Tolerance = 0.006, Level = 0.003, Shortest = 10;

    /// <param name="samples">Station and cant, about a metre apart, in order.</param>
    /// <param name="joints">Stations at which ramps are likely to begin and end.</param>
    public static Vec2[] Fit(IReadOnlyList<Vec2> samples, IEnumerable<double> joints)
    {
        var (first, last) = (samples[0].X, samples[^1].X);
        var smooth = Statistics.RunningQuantile([.. samples.Select(sample => sample.Y)], (int)Shortest, 0.5);
        List<double> stations = [first, .. joints.Where(joint => joint > first + 2 && joint < last - 2), last];
        while (true)
        {
            // Each stretch gains a knot where it strays most.
            var knots = Solved(samples, stations);
            var added = samples.Select(
                    (sample, i) => (sample.X, Stretch: ~stations.BinarySearch(sample.X), Miss: Math.Abs(smooth[i] - knots.At(sample.X))))
                .Where(at =>
                    at.Stretch > 0
                    && at.Miss > Tolerance
                    && Math.Min(at.X - stations[at.Stretch - 1], stations[at.Stretch] - at.X) > Shortest)
                .GroupBy(at => at.Stretch, (_, stretch) => stretch.MaxBy(at => at.Miss).X)
                .ToList();
            if (added.Count == 0)
            {
                return Tidied(knots);
            }

            stations = [.. stations.Concat(added).Order()];
        }
    }

    private static Vec2[] Solved(IReadOnlyList<Vec2> samples, List<double> stations)
    {
        var (system, i) = (new BandedSystem(stations.Count, 1), 0);
        foreach (var (station, cant) in samples)
        {
            while (i + 2 < stations.Count && station > stations[i + 1])
            {
                i++;
            }

            var share = (station - stations[i]) / (stations[i + 1] - stations[i]);
            system[i, i] += (1 - share) * (1 - share);
            system[i + 1, i] += (1 - share) * share;
            system[i + 1, i + 1] += share * share;
            system.Right[i] += (1 - share) * cant;
            system.Right[i + 1] += share * cant;
        }

        return [.. stations.Zip(system.Solve(), (station, cant) => new Vec2(station, cant))];
    }

    /// <summary>Knots that are nearly level become so, in whole millimetres; and a ramp through zero gets a knot there.</summary>
    private static Vec2[] Tidied(Vec2[] knots)
    {
        var tidy = new List<Vec2>();
        for (var (from, to) = (0, 1); from < knots.Length; to++)
        {
            if (to < knots.Length && Math.Abs(knots[to].Y - knots[from].Y) < Level)
            {
                continue;
            }

            var mean = knots[from..to].Average(knot => knot.Y);
            var start = knots[from] with { Y = Math.Abs(mean) < Level ? 0 : Math.Round(mean, 3) };
            if (tidy is [.., var before] && before.Y * start.Y < 0)
            {
                tidy.Add(new(double.Lerp(before.X, start.X, before.Y / (before.Y - start.Y)), 0));
            }

            tidy.AddRange(to - from > 1 ? [start, start with { X = knots[to - 1].X }] : [start]);
            from = to;
        }

        return [.. tidy];
    }
}
