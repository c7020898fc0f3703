using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road;

/// <summary>Carries what was found in the route's frame over to map coordinates and the stations of the fitted axis.</summary>
internal sealed class RoadRecords(PavedSurface paved, AxisFit axis, Interval stations, Drift drift)
{
    private const int SectionSpacing = 2;

    // The significance at which paint is half-way from assumed to certain.
    private const double HalfSure = 4;

    public List<CrossSection> Sections() =>
    [
        .. Enumerable.Range((int)stations.Start, (int)stations.Length + 1)
            .Where(station => (station - stations.Start) % SectionSpacing == 0 || station == stations.End)
            .Select(station => new CrossSection(axis.StationAt(station), paved.SectionAt(station))),
    ];

    public Lane Lane(List<Strip> strips)
    {
        var (first, range) = (strips[0].Station, new Interval(strips[0].Station, strips[^1].Station));
        double[] SideOf(Func<Interval, double> side)
        {
            var offsets = Enumerable.Repeat(double.NaN, (int)range.Length + 1).ToArray();
            strips.ForEach(strip => offsets[strip.Station - first] = side(strip.Offsets));
            return drift.Smooth(first, offsets, scale: 1);
        }

        var (rights, lefts) = (SideOf(offsets => offsets.Start), SideOf(offsets => offsets.End));
        Vec3 Across(double station, double share) =>
            paved.PointAt(
                station,
                double.Lerp(Smoothing.Interpolate(rights, station - first), Smoothing.Interpolate(lefts, station - first), share));

        // The route may cross the lane at a slant, so width and crossfall are taken against the axis.
        (double Offset, double Rise) OnAxis(double station, double share)
        {
            var point = Across(station, share);
            var place = axis.Locate(point, station);
            return (place.Offset, point.Z - axis.Axis.Alignment.HeightAt(place.Station));
        }

        var sections = Polyline.Parameters(range, station => Across(station, 0.5))
            .ConvertAll(station =>
            {
                var (centre, right, left) = (Across(station, 0.5), OnAxis(station, 0), OnAxis(station, 1));
                var (place, width) = (axis.Locate(centre, station), left.Offset - right.Offset);
                return new LaneSection(
                    Math.Round(place.Station, 3),
                    Math.Round(place.Offset, 4),
                    centre,
                    Math.Round(width, 3),
                    Math.Round((left.Rise - right.Rise) / width, 4));
            });
        var bounded = strips.Count(strip => strip.Bounded) / (range.Length + 1);
        return new("", sections, bounded >= 0.5 ? Source.Measured : Source.Inferred, Confidence.Of(bounded));
    }

    public IEnumerable<Marking> Markings(LaneLine line)
    {
        var strokes = new StationIndex<Stroke>(line.Line.Strokes, stroke => stroke.Along.Widened(30));
        foreach (var stripe in line.Stripes)
        {
            var along = stripe.Stations.Intersect(stations);
            if (along.Length < 0.1)
            {
                continue;
            }

            // A single dash has too few points for a good width, so its neighbours have a say.
            var near = along.Steps(30).SelectMany(strokes.At).DefaultIfEmpty(line.Line.Strokes[0]).ToList();
            double Typical(Func<Stroke, double> value) =>
                Statistics.WeightedMedian(near.ConvertAll(stroke => (value(stroke), stroke.Along.Length)));
            var seen = 1 - stripe.Inferred.Sum(gap => gap.Length) / stripe.Stations.Length;
            yield return new(
                "",
                stripe.Type,
                Typical(stroke => stroke.Width),
                Polyline.Of(along, station => paved.PointAt(station, line.Line.OffsetAt(station))),
                axis.StationsAt(along),
                [.. stripe.Inferred.Select(axis.StationsAt)],
                seen > 0.01 ? Source.Measured : Source.Inferred,
                Confidence.Of(seen * Clearness(Typical(stroke => stroke.Significance))),
                stripe.Pattern);
        }
    }

    /// <summary>Paint that is no lane line, running along the road or across it.</summary>
    public Marking Other(Stroke stroke, bool across) => new(
        "",
        MarkingType.Other,
        stroke.Width,
        Polyline.Of(stroke.Along, at => across ? paved.PointAt(stroke.AcrossAt(at), at) : paved.PointAt(at, stroke.AcrossAt(at))),
        axis.StationsAt(across ? new(stroke.Across.Min(), stroke.Across.Max()) : stroke.Along),
        [],
        Source.Measured,
        Confidence.Of(Clearness(stroke.Significance)));

    public IEnumerable<Edge> Edges(CarriagewayEdge edge)
    {
        var first = (int)stations.Start;
        foreach (var (type, run) in Enum.GetValues<EdgeType>()
                .SelectMany(type =>
                    Runs.Where(first, edge.Types.Length, station => edge.Types[station - first] == type).Select(run => (type, run)))
                .OrderBy(item => item.run.Start))
        {
            var seen = edge.Measured.Skip((int)run.Start - first).Take((int)run.Length + 1).Average(measured => measured ? 1 : 0);
            var along = run.Widened(0.5).Intersect(stations);
            yield return new(
                edge.Side,
                type,
                axis.StationsAt(along),
                Polyline.Of(along, station => paved.PointAt(station, Smoothing.Interpolate(edge.Offsets, station - first))),
                type == EdgeType.Drawn ? Source.Person : seen > 0 ? Source.Measured : Source.Inferred,
                Confidence.Of(seen));
        }
    }

    private static double Clearness(double significance) =>
        significance * significance / (significance * significance + HalfSure * HalfSure);
}
