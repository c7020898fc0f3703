using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Assets;

/// <summary>How the built axis lies against a design: positive to the left in the direction of travel, and above.</summary>
internal sealed record DesignFit(string Name, bool HasProfile, IReadOnlyList<Deviation> Deviations);

/// <summary>An alignment as it was designed, in metres on the map. Without a profile, it lies at height 0.</summary>
internal sealed record Design(string Name, Alignment Alignment, Chainage Chainage, bool HasProfile, CoordinateSystem Crs)
{
    /// <summary>Metres. A carriageway lies within this of the axis that its road was designed on.</summary>
    public const double Reach = 30;

    // Metres: between the places compared; by which stations may be off to save knots; and a lane's width where none is beside it.
    private const double Spacing = 2, StationTolerance = 0.01, UsualLane = 3.5;

    /// <summary>Their centres as distance along, offset and height on the map.</summary>
    public IReadOnlyList<Vec3[]> Lanes { get; init; } = [];

    /// <summary>An asset that has not been surveyed yet.</summary>
    public AssetModel ToModel(AssetKind kind) => new(kind, Crs, new(Alignment, new(0, 0, 0), new(0, 0, 0), [], 1), [.. Kinks()])
    {
        Road = Road.Empty with { Lanes = kind == AssetKind.Road ? [.. Lanes.Select(Lane)] : [] },
    };

    /// <summary>The model with this design's stations and its own deviation; null if the two do not run together.</summary>
    public AssetModel? Applied(AssetModel model)
    {
        if (model.Axis.Deviations.Count == 0)
        {
            return model with { Chainage = Chainage };
        }

        var (built, places) = (model.Axis.Alignment, new List<(double Distance, StationOffset OnDesign)>());
        var place = Alignment.Locate(built.PointAt(0).Plan);
        foreach (var distance in built.Stations.Steps(Spacing))
        {
            // Far from the design, following it from the last place may have led astray.
            var point = built.PlanAt(distance, 0);
            place =
                IsBeside(place) || (int)(distance / Spacing) % 10 > 0 ? Alignment.Locate(point, place.Station) : Alignment.Locate(point);
            if (IsBeside(place))
            {
                places.Add((distance, place));
            }
        }

        var sense = places.Count > 2 ? Math.Sign(places[1].OnDesign.Station - places[0].OnDesign.Station) : 0;
        if (sense == 0 || Math.Abs(places[1].OnDesign.Station - places[0].OnDesign.Station) < Spacing / 2)
        {
            return null;
        }

        var deviations = places.Select(p => new Deviation(
            Math.Round(p.Distance, 3),
            Math.Round(sense * p.OnDesign.Offset, 4),
            HasProfile ? Math.Round(built.HeightAt(p.Distance) - Alignment.HeightAt(p.OnDesign.Station), 4) : 0));
        var along = places.ConvertAll(p => new Vec3(p.Distance, p.OnDesign.Station, 0));
        return model with { Chainage = Stations(along, sense), Design = new(Name, HasProfile, [.. deviations]) };
    }

    /// <summary>They are kept as designed, though checkers of IFC warn of them.</summary>
    private IEnumerable<ReviewItem> Kinks() =>
        from station in Alignment.Horizontal.Select((_, i) => Alignment.StartOf(i))
            .Concat(Alignment.Vertical.Select(s => s.Station))
            .Order()
        let turn = Math.Sin(Alignment.DirectionAt(station + 1e-6) - Alignment.DirectionAt(station - 1e-6))
        let bend = Alignment.GradientAt(station + 1e-6) - Alignment.GradientAt(station - 1e-6)
        where Math.Max(Math.Abs(turn), Math.Abs(bend)) > 1e-4
        select new ReviewItem(new(station, station), "The design changes its direction or gradient without a curve.");

    private bool IsBeside(StationOffset place) => Math.Abs(place.Offset) < Reach && Alignment.Stations.Widened(0.5).Contains(place.Station);

    /// <summary>From distances along the built axis (X) and along the design (Y). Beyond the design they run on metre for metre.</summary>
    private Chainage Stations(List<Vec3> along, int sense)
    {
        var onDesign = new Chainage([.. Polyline.Simplified(along, StationTolerance).Select(point => point.Plan)]);
        var breaks =
            from jump in Chainage.Breaks()
            let distance = onDesign.DistanceAt(jump.Distance)
            where distance > along[0].X && distance < along[^1].X
            from station in sense > 0 ? [jump.Back, jump.Ahead] : new[] { jump.Ahead, jump.Back }
            select new Vec2(distance, station);
        var knots = onDesign.Knots.Select(knot => knot with { Y = Chainage.At(knot.Y) }).Concat(breaks).OrderBy(knot => knot.X).ToList();
        return new([knots[0] - new Vec2(1, sense), .. knots, knots[^1] + new Vec2(1, sense)]);
    }

    private Lane Lane(Vec3[] centre)
    {
        var middle = centre[centre.Length / 2];
        var beside = Lanes.Where(other => other != centre && other[0].X <= middle.X && other[^1].X >= middle.X)
            .Select(other => Math.Abs(other.MinBy(place => Math.Abs(place.X - middle.X)).Y - middle.Y));
        var width = Math.Round(beside.Where(apart => apart < 1.5 * UsualLane).DefaultIfEmpty(UsualLane).Min(), 3);
        var (offsets, heights) = (Array.ConvertAll(centre, p => p.Plan), Array.ConvertAll(centre, p => new Vec2(p.X, p.Z)));
        Vec3 At(double distance) => Alignment.PlanAt(distance, offsets.At(distance)).WithZ(heights.At(distance));
        var sections = Polyline.Parameters(new(centre[0].X, centre[^1].X), At)
            .ConvertAll(distance => new LaneSection(Math.Round(distance, 3), Math.Round(offsets.At(distance), 4), At(distance), width, 0));
        return new("", sections, Source.Design, 1);
    }
}
