using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>The main track's alignment, and every track's sections along it.</summary>
internal sealed class TrackAxis
{
    // Metres of track whose course carries it across a gap.
    private const double BridgingScale = 4;

    // Metres that an unseen rail may stray with each metre from where it was seen, and in all.
    private const double Straying = 0.0005, Furthest = 0.02;

    private readonly Route _route;
    private readonly AxisFit _fit;

    public TrackAxis(Route route, List<RailPair> main, RailOptions options)
    {
        _route = route;
        var first = main[0].Station;
        var points = ByMetre(main, pair => OnMap(pair.Centre), new Vec3(double.NaN, double.NaN, double.NaN));

        // The route sways, so gaps are bridged on the map.
        double[] Bridged(Func<Vec3, double> part) => Smoothing.Smooth(Array.ConvertAll(points, p => part(p)), BridgingScale, order: 3);
        var (x, y, z) = (Bridged(p => p.X), Bridged(p => p.Y), Bridged(p => p.Z));
        var cants = Smoothing.FillGaps(Cants(main));

        // The profile runs along the lower rail, and cant raises the other.
        var rough = CantFit.Fit([.. cants.Select((cant, i) => new Vec2(i, cant))], []);
        var lowered = points.Select((point, i) => (point.IsFinite ? point : new(x[i], y[i], z[i])) - Vec3.Up * (Math.Abs(rough.At(i)) / 2));
        _fit = new(first, [.. lowered], Array.ConvertAll(points, point => point.IsFinite), options.Fit);
        var alignment = _fit.Axis.Alignment;
        var along = cants.Select(
            (cant, i) =>
                new Vec2(
                    i == 0 ? 0
                        : i + 1 == cants.Length ? alignment.Length
                        : _fit.StationAt(first + i),
                    cant));
        Axis = _fit.Axis with { Cant = CantFit.Fit([.. along], alignment.Horizontal.Select((_, i) => alignment.StartOf(i))) };
        Stations = new(first, main[^1].Station);
    }

    public Axis Axis { get; }

    /// <summary>Of the route, beside which the axis runs.</summary>
    public Interval Stations { get; }

    /// <summary>From station, offset and height on the route.</summary>
    public Vec3 OnMap(Vec3 place) => _route.PlanAt(place.X, place.Y).WithZ(place.Z + _route.HeightAt(place.X));

    /// <inheritdoc cref="OnMap"/>
    public StationOffset Locate(Vec3 place) => _fit.Locate(OnMap(place), place.X);

    /// <summary>Smoothed only as far as its own noise needs, so that short faults stay; gaps follow the alignment.</summary>
    public Track Track(List<RailPair> pairs, bool isMain)
    {
        var places = pairs.ToDictionary(pair => pair.Station, pair => Locate(pair.Centre));
        double[] Series(Func<RailPair, double> value) => ByMetre(pairs, value, double.NaN);
        var stations = Smoothing.FillGaps(Series(pair => places[pair.Station].Station));
        var (gauges, cants) = (Series(pair => pair.Gauge), Cants(pairs));
        var (aside, up) = (new Noise(gauges), new Noise(cants));
        (gauges, cants) = (aside.Smooth(gauges), up.Smooth(cants));
        var offsets = aside.Smooth(Series(pair => places[pair.Station].Offset));
        var rises = up.Smooth(Series(pair => OnMap(pair.Centre).Z - Axis.PointAt(places[pair.Station].Station).Z));
        var beds = Smoothing.Smooth(Series(pair => (pair.Right.AboveBed + pair.Left.AboveBed) / 2), 10, order: 1);
        var (acrossErrors, upErrors) = (Smoothing.FillGaps(Series(pair => pair.Error.X)), Smoothing.FillGaps(Series(pair => pair.Error.Y)));
        var unseen = Runs.Where(0, stations.Length, i => !places.ContainsKey(pairs[0].Station + i));
        var unknown = new double[stations.Length];
        foreach (var (gap, i) in unseen.SelectMany(gap => Enumerable.Range((int)gap.Start, (int)gap.Length + 1).Select(i => (gap, i))))
        {
            unknown[i] = Math.Min(Furthest, Straying * (1 + Math.Min(i - gap.Start, gap.End - i)));
        }

        var indices = stations.Select((station, i) => new Vec2(station, i)).ToArray();
        TrackSection At(double station)
        {
            double Value(double[] series, double ahead = 0) => Smoothing.Interpolate(series, indices.At(station) + ahead);
            var (gauge, cant, offset) = (Value(gauges), Value(cants), Value(offsets));
            var course = Vec2.FromAngle(Axis.Alignment.DirectionAt(station) + Math.Atan(Value(offsets, 0.5) - Value(offsets, -0.5)));
            var half = (course.Left * (gauge * Math.Cos(Math.Asin(cant / (gauge + Railway.HeadWidth))))).WithZ(cant) / 2;
            var centre = Axis.Alignment.PlanAt(station, offset).WithZ(Axis.PointAt(station).Z + Value(rises));
            double Error(Noise noise, double[] errors) => Math.Round(double.Hypot(Math.Max(noise.Left, Value(errors)), Value(unknown)), 5);
            var errors = new Vec2(Error(aside, acrossErrors), Error(up, upErrors));
            return new(
                station,
                Math.Round(offset, 4),
                centre - half,
                centre + half,
                Math.Round(gauge, 4),
                Math.Round(Value(beds), 3),
                errors);
        }

        var (start, end) = isMain ? Axis.Alignment.Stations : new(Math.Ceiling(stations[0]), Math.Floor(stations[^1]));
        var whole = Enumerable.Range((int)start, (int)Math.Ceiling(end - start - 0.01)).Select(station => (double)station);
        Interval Stretch(Interval gap) =>
            new(
                Math.Round(Smoothing.Interpolate(stations, gap.Start - 0.4), 2),
                Math.Round(Smoothing.Interpolate(stations, gap.End + 0.4), 2));
        return new(
            "",
            [.. whole.Append(end).Select(At)],
            unseen.ConvertAll(Stretch),
            Source.Measured,
            Confidence.Of((double)pairs.Count / stations.Length));
    }

    private static T[] ByMetre<T>(List<RailPair> pairs, Func<RailPair, T> value, T unseen)
    {
        var values = Enumerable.Repeat(unseen, pairs[^1].Station - pairs[0].Station + 1).ToArray();
        pairs.ForEach(pair => values[pair.Station - pairs[0].Station] = value(pair));
        return values;
    }

    /// <summary>Where the route crosses the track at a slant, one rail is met further up the gradient than the other.</summary>
    private double[] Cants(List<RailPair> pairs)
    {
        var heights = Smoothing.Smooth(ByMetre(pairs, pair => OnMap(pair.Centre).Z, double.NaN), 2 * BridgingScale);
        double Gradient(double at) => Smoothing.Interpolate(heights, at + 0.5) - Smoothing.Interpolate(heights, at - 0.5);
        return ByMetre(pairs, pair => pair.Cant - Gradient(pair.Station - pairs[0].Station) * pair.Lead, double.NaN);
    }

    /// <summary>The noise of one rail, from the second differences of a series that is the difference of the two.</summary>
    private sealed class Noise
    {
        // Metres: the noise that may stay.
        private const double Wanted = 0.0007;

        private readonly double _scale;

        public Noise(double[] series)
        {
            var bends = series.Skip(2).Select((value, i) => Math.Abs(value - 2 * series[i + 1] + series[i])).Where(double.IsFinite);
            var noise = Statistics.SigmaPerMad * bends.DefaultIfEmpty().Median() / Math.Sqrt(6 * 2);

            // The smoother leaves a variance of about 0.27 over its scale.
            _scale = Math.Clamp(0.27 * noise * noise / (Wanted * Wanted), 0.3, 2.5);
            Left = noise * Math.Sqrt(0.27 / _scale);
        }

        /// <summary>Its standard deviation after smoothing.</summary>
        public double Left { get; }

        public double[] Smooth(double[] series) =>
            Smoothing.FillGaps([.. Smoothing.Smooth(series, _scale).Select((value, i) => double.IsNaN(series[i]) ? double.NaN : value)]);
    }
}
