namespace InfraTwin.Geometry;

/// <summary>A closed range, usually of stations or offsets in metres.</summary>
internal readonly record struct Interval(double Start, double End)
{
    public double Length => End - Start;

    public double Middle => (Start + End) / 2;

    public bool Contains(double value) => value >= Start && value <= End;

    public Interval Widened(double margin) => new(Start - margin, End + margin);

    /// <summary>The part that both share. Its length is negative, by the gap between them, if they share none.</summary>
    public Interval Intersect(Interval other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));

    /// <summary>Evenly spaced values from start to end, both included, at most <paramref name="step"/> apart.</summary>
    public double[] Steps(double step)
    {
        var values = new double[Math.Max(1, (int)Math.Ceiling(Length / step)) + 1];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Start + Length * i / (values.Length - 1);
        }

        return values;
    }

    /// <summary>The union of the intervals in order, closing gaps of up to <paramref name="gap"/>.</summary>
    public static List<Interval> Merge(IEnumerable<Interval> intervals, double gap)
    {
        var merged = new List<Interval>();
        foreach (var next in intervals.OrderBy(interval => interval.Start))
        {
            if (merged.Count > 0 && next.Start - merged[^1].End <= gap)
            {
                merged[^1] = new(merged[^1].Start, Math.Max(merged[^1].End, next.End));
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }
}
