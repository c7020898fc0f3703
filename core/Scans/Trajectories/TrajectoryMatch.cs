using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Lays a trajectory on the scans, and checks that it is of their place and time.</summary>
internal static class TrajectoryMatch
{
    // Metres. No geoid lies further than this from the ellipsoid.
    private const double GreatestUndulation = 120;

    // Metres above the ground at which a drone or a helicopter surveys a corridor.
    private const double HighestFlight = 200;

    public static Route RouteOf(Trajectory trajectory, CoordinateSystem crs, List<CheckedScan> scans, List<string> warnings)
    {
        var areDegrees = trajectory.AreDegrees
            || scans.TrueForAll(scan => scan.Conversion.From.Unit == CoordinateUnit.Degree)
            && trajectory.Fixes.All(fix => Math.Abs(fix.Position.X) <= 180 && Math.Abs(fix.Position.Y) <= 90);
        var route = areDegrees ? Projected(trajectory, crs, scans, warnings) : trajectory.ToRoute(UnitsOf(trajectory, scans), warnings);
        var samples = Samples(route, scans);
        var flown = -samples.Select(sample => sample.Height).Where(double.IsFinite).Median();
        if (flown is >= TileGrid.Reach / 2 and < HighestFlight)
        {
            warnings.Add($"{trajectory.Name} runs {flown:F0} m above the points, and is taken for a flight over them.");
            route = Raised(route, -flown);
            samples = Samples(route, scans);
        }

        var onRoute = samples.FindAll(sample => Math.Abs(sample.Height) < TileGrid.Reach / 2);
        if (onRoute.Count == 0)
        {
            throw AnotherPlace(trajectory, route, samples);
        }

        var otherTimes = onRoute.FindAll(sample =>
            trajectory.Times is { } driven && sample.Times is { } scanned && !GpsTime.MayOverlap(driven, scanned));
        if (otherTimes.Count == onRoute.Count)
        {
            var (driven, scanned) = (trajectory.Times!.Value, otherTimes[0].Times!.Value);
            throw new InputException(
                trajectory.Name,
                $"the trajectory is from another time ({driven.Start:F0} to {driven.End:F0} s) "
                    + $"than {otherTimes[0].Name} ({scanned.Start:F0} to {scanned.End:F0} s)",
                "Use the trajectory of this survey, or remove its time column if its clock is different");
        }

        warnings.AddRange(samples.Except(onRoute).Select(sample => $"{sample.Name} lies away from the trajectory."));
        warnings.AddRange(otherTimes.Select(sample => $"{sample.Name} was scanned at another time than the trajectory."));
        return route;
    }

    /// <summary>Where the scans' units differ, the trajectory is in those that lay it on most of them.</summary>
    private static Vec3 UnitsOf(Trajectory trajectory, List<CheckedScan> scans)
    {
        var units = scans.Select(scan => scan.Conversion.ToMetres()).Distinct().ToList();
        return units is [var only]
            ? only
            : units.MaxBy(unit =>
                Samples(trajectory.ToRoute(unit, []), scans).Count(sample => Math.Abs(sample.Height) < TileGrid.Reach / 2));
    }

    /// <summary>Degrees may be of the scans' datum or of WGS 84, and heights above the ellipsoid, so the points decide both.</summary>
    private static Route Projected(Trajectory trajectory, CoordinateSystem crs, List<CheckedScan> scans, List<string> warnings)
    {
        var projection = Projection.Of(crs) ?? throw new InputException(
            trajectory.Name,
            $"it is in degrees, and they cannot be projected into the scans' system, {SurveySystem.Describe(crs)}",
            "Name that system with --crs, or give the trajectory in the scans' coordinates");
        var places = scans.SelectMany(scan => scan.Places()).ToList();
        var (route, notes, heights) = new[] { projection.FromWgs84(), projection.FromDegrees }
            .Select(project =>
            {
                var notes = new List<string>();
                Fix[] fixes = [.. trajectory.Fixes.Select(fix => fix with { Position = project(fix.Position.Plan).WithZ(fix.Position.Z) })];
                var route = (trajectory with { Fixes = fixes }).ToRoute(crs.ToMetres() with { Z = 1 }, notes);
                return (route, notes, Heights: Heights(route, new(route, 4), places));
            })
            .MaxBy(choice => choice.Heights.Count);
        warnings.AddRange(notes);
        var shift = heights.Median();
        return Math.Abs(shift) < GreatestUndulation ? Raised(route, shift) : route;
    }

    private static Route Raised(Route route, double by) => new([.. route.Vertices.ToArray().Select(vertex => vertex + Vec3.Up * by)]);

    private static List<double> Heights(Route route, RouteIndex index, IEnumerable<Vec3> places) =>
        [.. places.SelectMany(place => index.Passes(place.Plan).Select(pass => place.Z - route.HeightAt(pass)))];

    private static List<Sample> Samples(Route route, List<CheckedScan> scans)
    {
        var index = new RouteIndex(route, TileGrid.Reach);
        return scans.ConvertAll(scan =>
        {
            var places = scan.Places();
            return new Sample(
                scan.File.Name, Box.Around(places), Heights(route, index, places).Median(), scan.Header.IsLas ? scan.Times : null);
        });
    }

    private static InputException AnotherPlace(Trajectory trajectory, Route route, List<Sample> samples)
    {
        if (samples.Find(sample => !double.IsNaN(sample.Height)) is { } beside)
        {
            return new(
                trajectory.Name,
                $"the trajectory runs {Math.Abs(beside.Height):F0} m {(beside.Height < 0 ? "above" : "below")} the points of {beside.Name}",
                "Give its heights in the scan's vertical datum");
        }

        var (path, scan) = (Box.Around(route.Vertices.ToArray()), samples[0].Bounds);
        var swapped = new Box(new(path.Min.Y, path.Min.X, 0), new(path.Max.Y, path.Max.X, 0));
        return new(
            trajectory.Name,
            $"the trajectory is from another place (near {path.Centre.X:F0}, {path.Centre.Y:F0}) "
                + $"than {samples[0].Name} (near {scan.Centre.X:F0}, {scan.Centre.Y:F0})",
            swapped.OverlapsInPlan(scan, 0)
                ? "Its x and y seem to be swapped: x must be the easting"
                : "Use the trajectory of this survey, in the scan's coordinate system");
    }

    /// <summary>Height is the median of a scan's sample above the route, and NaN if none of it is beside the route.</summary>
    private sealed record Sample(string Name, Box Bounds, double Height, Interval? Times);
}
