using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Support;

/// <summary>A simulated road, what the road method makes of it without any silo, and how the two compare.</summary>
internal sealed class SurveyedRoad
{
    private static readonly Lazy<SurveyedRoad> LazyShowcase = new(() => new(RoadSpec.Showcase(3, 500)));

    public SurveyedRoad(RoadSpec spec, Func<IEnumerable<ScanPoint>, IEnumerable<ScanPoint>>? change = null)
    {
        var scene = new RoadScene(spec);
        (Spec, Truth) = (spec, scene.Layout);
        Route = new Trajectory("path", [.. scene.Drive.Fixes]).ToRoute(new(1, 1, 1), []);
        (Model, Images) = Corridors.Extract(Route, (change ?? (points => points))(scene.Drive.Points()));
    }

    public static SurveyedRoad Showcase => LazyShowcase.Value;

    public RoadSpec Spec { get; }

    public RoadLayout Truth { get; }

    public Route Route { get; }

    public AssetModel Model { get; }

    public Dictionary<int, PlanImage> Images { get; }

    /// <summary>A quantile of the true centreline's distance from the fitted alignment.</summary>
    public (double Plan, double Height) CentrelineError(double share)
    {
        var alignment = Model.Axis.Alignment;
        var errors = Scored.Steps(1).Select(Truth.Centre).Select(point => (Point: point, Place: alignment.Locate(point.Plan))).ToList();
        return (
            errors.Select(e => Math.Abs(e.Place.Offset)).Quantile(share),
            errors.Select(e => Math.Abs(alignment.HeightAt(e.Place.Station) - e.Point.Z)).Quantile(share));
    }

    /// <summary>The share of a true lane's centre that a found one lies within 0.1 m of.</summary>
    public double LaneFound(int lane, Interval? stations = null) => Share(
        (stations ?? Scored).Steps(1).Select(station => Truth.At(station, Truth.LaneCentre(lane))),
        Model.Road.Lanes.Select(found => found.Sections.Select(section => section.Centre).ToArray()));

    /// <summary>The F-score by length, within 0.1 m, of the markings of one type.</summary>
    public double MarkingScore(MarkingType type)
    {
        var painted = Truth.Stripes.Where(stripe => stripe.Type == type && stripe.Stations.Intersect(new(0, Spec.Length)).Length > 0)
            .Select(stripe =>
                stripe.Stations.Intersect(new(0, Spec.Length))
                    .Steps(0.25)
                    .Select(station => Truth.At(station, stripe.Offset(station)))
                    .ToArray())
            .ToList();
        var found = Markings(type).Select(marking => marking.Points).ToList();
        var (recall, precision) = (Share(painted.SelectMany(points => points), found), Share(found.SelectMany(Dense), painted));
        return 2 * recall * precision / (recall + precision);
    }

    public List<Marking> Markings(MarkingType type) => [.. Model.Road.Markings.Where(marking => marking.Type == type)];

    private Interval Scored => new(3, Spec.Length - 3);

    private static IEnumerable<Vec3> Dense(Vec3[] points) =>
        points.Zip(points.Skip(1))
            .SelectMany(chord =>
                new Interval(0, 1)
                    .Steps(0.25 / (chord.Second - chord.First).Length)
                    .Select(share => Vec3.Lerp(chord.First, chord.Second, share)));

    private static double Share(IEnumerable<Vec3> points, IEnumerable<Vec3[]> lines)
    {
        var chords = lines.SelectMany(line => line.Zip(line.Skip(1), (a, b) => new[] { a, b })).ToLookup(chord => (int)(chord[0].X / 2));
        return points.Average(point =>
            Enumerable.Range((int)(point.X / 2) - 1, 3)
                .SelectMany(column => chords[column])
                .Any(chord => Polyline.DistanceInPlan(chord, point.Plan) <= 0.1)
                ? 1
                : 0);
    }
}
