using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments.Fitting;

namespace InfraTwin.Extraction.Corridor;

/// <summary>A corridor's fitted axis, and the way from the route's frame, where things were found, to its stations and offsets.</summary>
internal sealed class AxisFit
{
    // An inferred point only has to keep the alignment from wandering.
    private const double InferredWeight = 0.05;

    private readonly double[] _stations;
    private readonly int _first;

    /// <param name="first">The route station of the first point.</param>
    /// <param name="centreline">A point at each metre of the route.</param>
    /// <param name="measured">Which of them were seen.</param>
    /// <param name="options">The tolerance.</param>
    public AxisFit(int first, Vec3[] centreline, bool[] measured, FitOptions options)
    {
        var (alignment, planTolerance, heightTolerance) = AlignmentFitter.Fit(
            centreline,
            [.. measured.Select(point => point ? 1 : InferredWeight)],
            options);
        (_first, _stations) = (first, new double[centreline.Length]);
        var (deviations, seen) = (new List<Deviation>(), measured.Average(point => point ? 1 : 0));
        for (var i = 0; i < centreline.Length; i++)
        {
            var (station, offset) = alignment.Locate(centreline[i].Plan, i == 0 ? 0 : _stations[i - 1] + 1);
            _stations[i] = Math.Clamp(station, 0, alignment.Length);
            if (measured[i] || seen < Axis.LeastMeasured)
            {
                deviations.Add(
                    new(Math.Round(_stations[i], 3), Math.Round(offset, 4), Math.Round(centreline[i].Z - alignment.HeightAt(station), 4)));
            }
        }

        Residuals Summary(double tolerance, Func<Deviation, double> part) =>
            new(tolerance, Math.Sqrt(deviations.Average(d => part(d) * part(d))), deviations.Max(d => Math.Abs(part(d))));
        Axis = new(
            alignment,
            Summary(planTolerance, d => d.Plan),
            Summary(heightTolerance, d => d.Height),
            deviations,
            Math.Round(seen, 2));
    }

    public Axis Axis { get; }

    /// <summary>The axis' station level with a station of the route.</summary>
    public double StationAt(double routeStation) => Math.Round(Smoothing.Interpolate(_stations, routeStation - _first), 3);

    public Interval StationsAt(Interval routeStations) => new(StationAt(routeStations.Start), StationAt(routeStations.End));

    /// <summary>A point that was found at a station of the route, on the axis.</summary>
    public StationOffset Locate(Vec3 point, double routeStation) => Axis.Alignment.Locate(point.Plan, StationAt(routeStation));
}
