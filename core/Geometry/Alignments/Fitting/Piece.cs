namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>
/// How a piece's second derivative behaves. In plan these are a line, an arc and clothoids; in profile a grade and a parabola.
/// </summary>
internal enum Bend
{
    None,
    Constant,

    /// <summary>Runs linearly between two curvatures of its own.</summary>
    Linear,

    /// <summary>Runs linearly from the curvature of the piece before to that of the piece after.</summary>
    Transition,
}

/// <summary>One stretch of a function y(s) whose value and slope are continuous and whose curvature y″ is piecewise linear.</summary>
internal readonly record struct Piece(Bend Bend, double Start, double End, double StartCurvature = 0, double EndCurvature = 0)
{
    /// <summary>Metres. Anything shorter is noise, and too few samples would decide it.</summary>
    public const double LeastLength = 4;

    public double Length => End - Start;

    /// <summary>Where a function that enters this piece at <paramref name="entry"/> leaves it.</summary>
    public Anchor Exit(Anchor entry) => new(
        End,
        entry.Value + Length * (entry.Slope + Length * (2 * StartCurvature + EndCurvature) / 6),
        entry.Slope + Length * (StartCurvature + EndCurvature) / 2,
        EndCurvature);
}

/// <summary>The state of the function at one station.</summary>
internal readonly record struct Anchor(double Station, double Value, double Slope, double Curvature);

/// <summary>Weighted observations of y(s), in order of station, about a metre apart.</summary>
internal sealed record Samples(double[] Stations, double[] Values, double[] Weights)
{
    public int Count => Stations.Length;

    /// <summary>The first sample at or after a station.</summary>
    public int IndexAt(double station)
    {
        var found = Array.BinarySearch(Stations, station);
        return found >= 0 ? found : ~found;
    }
}
