using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;
using InfraTwin.Scans.Trajectories;

namespace InfraTwin.Scans;

/// <summary>The scans and trajectory of one survey, checked against each other from their headers and a sample of their points.</summary>
/// <param name="Route">In metres.</param>
/// <param name="Crs">The one that all scans share.</param>
/// <param name="Points">How many each scan holds.</param>
/// <param name="Date">The day of the scan, where its times tell.</param>
/// <param name="Warnings">One line each.</param>
internal sealed record Delivery(
    Route Route,
    CoordinateSystem Crs,
    IReadOnlyList<long> Points,
    DateOnly? Date,
    IReadOnlyList<string> Warnings)
{
    private const int SampledRuns = 64;
    private const int PointsARun = 16;

    public static Delivery Check(IReadOnlyList<InputFile> scans, InputFile trajectoryFile, CancellationToken cancellation)
    {
        var trajectory = TrajectoryCsv.Read(trajectoryFile);
        var (points, warnings, elsewhere) = (new List<long>(), new List<string>(), new List<Sample>());
        (InputFile Scan, CoordinateSystem Crs)? stated = null;
        foreach (var scan in scans)
        {
            using var reader = IScanReader.Open(scan);
            points.Add(reader.Header.Points);
            warnings.AddRange(reader.Header.Warnings);
            stated = Agreed(stated, scan, reader.Header.Crs);
        }

        var crs = stated?.Crs ?? CoordinateSystem.Unknown;
        if (points.Sum() == 0)
        {
            throw new InputException(scans[0].Name, "the scan has no points", "Export it again");
        }

        if (crs.Unit is null)
        {
            warnings.Add(crs.Label() is { } label
                ? $"The scans name {label} but not its unit; metres are assumed."
                : "The scans name no coordinate system; metres are assumed, and the model is georeferenced to a local system.");
        }

        var route = trajectory.ToRoute(crs.ToMetres(), warnings);
        var index = new RouteIndex(route, TileGrid.Reach);
        var (onRoute, otherTimes) = (0, new List<Sample>());
        DateOnly? date = null;
        foreach (var scan in scans.Where((_, i) => points[i] > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            var sample = Sample.Of(scan, crs.ToMetres(), route, index);
            if (!(Math.Abs(sample.Height) < TileGrid.Reach / 2))
            {
                elsewhere.Add(sample);
                continue;
            }

            onRoute++;
            warnings.AddRange(sample.HasIntensity ? [] : [$"{scan.Name} has no intensity, so no markings can be found in it."]);
            date = date is null || sample.Date < date ? sample.Date : date;
            if (trajectory.Times is { } driven && sample.Times is { } scanned && !GpsTime.MayOverlap(driven, scanned))
            {
                otherTimes.Add(sample);
            }
        }

        if (onRoute == 0)
        {
            throw AnotherPlace(trajectory, route, elsewhere);
        }

        if (otherTimes.Count == onRoute)
        {
            var (driven, scanned) = (trajectory.Times!.Value, otherTimes[0].Times!.Value);
            throw new InputException(
                trajectory.Name,
                $"the trajectory is from another time ({driven.Start:F0} to {driven.End:F0} s) "
                    + $"than {otherTimes[0].Name} ({scanned.Start:F0} to {scanned.End:F0} s)",
                "Use the trajectory of this survey, or remove its time column if its clock is different");
        }

        warnings.AddRange(elsewhere.Select(sample => $"{sample.Name} lies away from the trajectory."));
        warnings.AddRange(otherTimes.Select(sample => $"{sample.Name} was scanned at another time than the trajectory."));
        return new(route, crs, points, date, warnings);
    }

    private static (InputFile, CoordinateSystem)? Agreed(
        (InputFile Scan, CoordinateSystem Crs)? stated,
        InputFile scan,
        CoordinateSystem crs)
    {
        if (crs.Unit == CoordinateUnit.Degree)
        {
            throw new InputException(scan.Name, "its coordinates are degrees", "Export it in a projected coordinate system");
        }

        if (stated is var (first, agreed) && crs != CoordinateSystem.Unknown && !crs.AgreesWith(agreed))
        {
            static string Describe(CoordinateSystem system) =>
                $"{system.Label() ?? "an unnamed system"} ({system.Unit.Text() ?? "no unit"})";
            throw new InputException(
                scan.Name,
                $"it is in {Describe(crs)}, but {first.Name} is in {Describe(agreed)}",
                "Export all scans in one system");
        }

        return stated ?? (crs == CoordinateSystem.Unknown ? null : (scan, crs));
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

    /// <summary>What points from all through a scan show. Height is their median above the route, and NaN if none is beside it.</summary>
    private sealed record Sample(string Name, Box Bounds, double Height, Interval? Times, DateOnly? Date, bool HasIntensity)
    {
        public static Sample Of(InputFile scan, Vec3 toMetres, Route route, RouteIndex index)
        {
            using var reader = IScanReader.Open(scan);
            var (bounds, heights, times, count) = (Box.Empty, new List<double>(), new List<double>(), reader.Header.Points);
            var (length, intensities) = (Math.Min(PointsARun, count), new HashSet<ushort>());
            foreach (var batch in Enumerable.Range(0, SampledRuns)
                    .SelectMany(run => reader.Read((count - length) * run / (SampledRuns - 1), length)))
            {
                for (var i = 0; i < batch.Count; i++)
                {
                    var point = batch[i].Scaled(toMetres);
                    bounds = bounds.Including(point);
                    intensities.Add(batch.Intensity[i]);
                    heights.AddRange(index.Passes(point.Plan).Select(pass => point.Z - route.HeightAt(pass)));
                }

                times.AddRange(batch.Time.Take(batch.Count).Where(time => time != 0 && double.IsFinite(time)));
            }

            Interval? span = times.Count > 0 && times.Min() < times.Max() ? new(times.Min(), times.Max()) : null;
            return new(
                scan.Name,
                bounds,
                heights.Median(),
                span,
                reader.Header.HasStandardTime && span is { } s ? GpsTime.DateOf(s.Start) : null,
                intensities.Count > 1);
        }
    }
}
