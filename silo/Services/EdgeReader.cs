using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Geometry;

namespace InfraTwin.Silo.Services;

/// <summary>Checks a carriageway edge that a person has drawn. It is refused through a need that does not hold.</summary>
internal sealed class EdgeReader(AssetModel model, NewCorrection request, Action<bool, string> need)
{
    private const int MostPoints = 100_000;

    // Metres from the alignment, within which a scan is modelled; and between the two edges.
    private const double Reach = 18, Narrowest = 2.5;

    private readonly Geometry.Alignments.Alignment _alignment = model.Axis.Alignment;

    /// <summary>The new edge on the map, and the distances along the alignment that it covers.</summary>
    public (Side Side, Vec3[] Points, Interval Stations) Read()
    {
        need(model.Road.Edges.Count > 0, "the asset has no surveyed edges");
        need(request.Side is "left" or "right", "its 'side' is left or right");
        var side = request.Side == "left" ? Side.Left : Side.Right;
        need(request.Points is null != request.Offsets is null, "it needs either 'points', or 'from', 'to' and 'offsets'");
        var line = request.Points is null ? FromOffsets() : FromPoints();
        var stations = new Interval(line[0].X, line[^1].X).Intersect(_alignment.Stations);
        need(stations.Length >= 1, $"it covers less than a metre of {Wording.Stations(model.Chainage.At(_alignment.Stations))}");
        var points = Polyline.Of(stations, distance => _alignment.PlanAt(distance, line.At(distance)).WithZ(_alignment.HeightAt(distance)));

        var other = model.Road.Edges.Where(edge => edge.Side != side && edge.Stations.Intersect(stations).Length > 0).ToList();
        double Opposite(double distance) => other.Where(edge => edge.Stations.Contains(distance))
            .Select(edge => Polyline.DistanceInPlan(edge.Points, _alignment.PlanAt(distance, 0))).FirstOrDefault();
        need(
            stations.Steps(Math.Max(5, stations.Length / 200))
                .All(at => Math.Abs(line.At(at)) < Reach && (int)side * line.At(at) + Opposite(at) >= Narrowest),
            $"the edge must stay within {Reach} m of the alignment and {Narrowest} m from the other edge; offsets are positive to the left"
        );
        return (side, points, stations);
    }

    /// <summary>Distances and offsets, in order.</summary>
    private Vec2[] FromOffsets()
    {
        var (from, to) = (model.Chainage.DistanceAt(request.From ?? double.NaN), model.Chainage.DistanceAt(request.To ?? double.NaN));
        need(
            request.From - request.To is not null && request.Offsets!.Count is > 0 and <= MostPoints,
            "it needs the stations 'from' and 'to', and 'offsets'");
        need(
            _alignment.Stations.Widened(Reach).Contains(from) && _alignment.Stations.Widened(Reach).Contains(to),
            $"'from' and 'to' must be stations of {Wording.Stations(model.Chainage.At(_alignment.Stations))} that no break passes over");
        var offsets = request.Offsets is [var only] ? [only, only] : request.Offsets!;
        return
        [
            .. offsets.Select((offset, i) => new Vec2(double.Lerp(from, to, i / (offsets.Count - 1.0)), offset)).OrderBy(place => place.X),
        ];
    }

    private Vec2[] FromPoints()
    {
        var given = request.Points!;
        need(given.Count is > 1 and <= MostPoints && given.All(point => point?.Count is 2 or 3), "its 'points' are two or more of [x, y]");
        var corners = given.Select(point => new Vec3(point[0], point[1], 0)).ToList();
        need(Polyline.Length(corners) < 2 * _alignment.Length, "its points do not run along the road");

        // A straight line between two points is not straight in station and offset.
        var (place, line) = (_alignment.Locate(corners[0].Plan), new List<Vec2>());
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            foreach (var share in new Interval(0, 1).Steps(1 / (to - from).Length))
            {
                place = _alignment.Locate(Vec3.Lerp(from, to, share).Plan, place.Station);
                line.Add(new(place.Station, place.Offset));
            }
        }

        return [.. line.OrderBy(each => each.X)];
    }
}
