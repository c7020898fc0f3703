namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>When a further element is worth having.</summary>
internal sealed record FitOptions
{
    /// <summary>Metres. Deviations that persist below this are not worth an element, however clean the data.</summary>
    public double LeastTolerance { get; init; } = 0.003;

    /// <summary>The same in height, if that differs.</summary>
    public double? LeastHeightTolerance { get; init; }

    /// <summary>The tolerance grows with the scatter of the points, by this factor.</summary>
    public double TolerancePerNoise { get; init; } = 2.5;

    /// <summary>Metres. Each free parameter must remove as much squared deviation as the tolerance makes over this length.</summary>
    public double ToleranceLength { get; init; } = 100;
}

/// <summary>A fitted alignment with the tolerances, in metres, that it was fitted to.</summary>
internal sealed record FittedAlignment(Alignment Alignment, double PlanTolerance, double HeightTolerance);

/// <summary>
/// Fits a tangent-continuous alignment to points. Plan and profile are one problem: the integral of direction over length
/// is a line on a straight, a parabola on an arc and a cubic on a clothoid, and a difference in it is a sideways distance.
/// </summary>
internal static class AlignmentFitter
{
    /// <param name="points">In order of travel, about a metre apart.</param>
    /// <param name="weights">1 for a measured point, less for a doubtful one.</param>
    /// <param name="options">The tolerance.</param>
    public static FittedAlignment Fit(IReadOnlyList<Vec3> points, double[] weights, FitOptions options)
    {
        var unrolled = new UnrolledPlan(points);
        var plan = new Samples([.. unrolled.Places.Select(place => place.Station)], [.. unrolled.Places.Select(unrolled.ValueAt)], weights);
        var (planSearch, planTolerance) = Search(plan, options, transitions: true);
        var horizontal = new List<HorizontalSegment>();
        planSearch.Fit((piece, entry) =>
        {
            var segment = horizontal.Count > 0
                ? horizontal[^1].Then(piece.Length, piece.StartCurvature, piece.EndCurvature)
                : new(unrolled.PointOf(entry), entry.Slope, piece.Length, piece.StartCurvature, piece.EndCurvature);
            horizontal.Add(segment);
            return unrolled.EndOf(segment, piece.End);
        });

        var flat = new Alignment(horizontal, []);
        var stations = new double[points.Count];
        for (var i = 1; i < points.Count; i++)
        {
            stations[i] = Math.Clamp(flat.Locate(points[i].Plan, stations[i - 1] + 1).Station, stations[i - 1], flat.Length);
        }

        stations[^1] = flat.Length;
        var (profileSearch, heightTolerance) = Search(
            new(stations, [.. points.Select(point => point.Z)], weights),
            options with { LeastTolerance = options.LeastHeightTolerance ?? options.LeastTolerance },
            transitions: false);
        var vertical = new List<VerticalSegment>();
        profileSearch.Fit((piece, entry) =>
        {
            var exit = piece.Exit(entry);
            vertical.Add(new(piece.Start, piece.Length, entry.Value, entry.Slope, exit.Slope));
            return exit;
        });
        return new(new(horizontal, vertical), planTolerance, heightTolerance);
    }

    private static (PieceSearch Search, double Tolerance) Search(Samples samples, FitOptions options, bool transitions)
    {
        var noise = Segmentation.Noise(samples);
        var tolerance = Math.Max(options.LeastTolerance, options.TolerancePerNoise * noise);
        return (new(samples, noise, tolerance * tolerance * options.ToleranceLength, transitions), tolerance);
    }
}
