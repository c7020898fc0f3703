using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>Strokes that follow one another along the road, and the smooth course through them and across their gaps.</summary>
internal sealed class Line
{
    private const double SmoothingScale = 2;

    private readonly Drift _drift;
    private readonly int _first;
    private readonly double[] _offsets;

    /// <param name="strokes">In order of station.</param>
    /// <param name="drift">What the course follows where there is no paint.</param>
    public Line(IReadOnlyList<Stroke> strokes, Drift drift)
    {
        (Strokes, _drift) = (strokes, drift);
        Stations = new(strokes[0].Along.Start, strokes.Max(stroke => stroke.Along.End));
        _first = (int)Math.Floor(Stations.Start);
        var measured = Enumerable.Repeat(double.NaN, (int)Math.Ceiling(Stations.End) - _first + 1).ToArray();
        foreach (var stroke in strokes)
        {
            for (var station = (int)Math.Round(stroke.Along.Start); station <= Math.Round(stroke.Along.End); station++)
            {
                var painted = Math.Clamp(station, stroke.Along.Start, stroke.Along.End);
                measured[station - _first] = stroke.AcrossAt(painted) + drift.At(station) - drift.At(painted);
            }
        }

        _offsets = drift.Smooth(_first, measured, SmoothingScale);
        Evidence = strokes.Sum(stroke => stroke.Along.Length * stroke.Significance);
    }

    public IReadOnlyList<Stroke> Strokes { get; }

    /// <summary>From its first paint to its last.</summary>
    public Interval Stations { get; }

    /// <summary>Painted length times significance.</summary>
    public double Evidence { get; }

    /// <summary>Metres left of the route. Beyond its ends the line runs on with the road.</summary>
    public double OffsetAt(double station)
    {
        var inside = Math.Clamp(station, _first, _first + _offsets.Length - 1);
        return Smoothing.Interpolate(_offsets, inside - _first) + _drift.At(station) - _drift.At(inside);
    }
}
