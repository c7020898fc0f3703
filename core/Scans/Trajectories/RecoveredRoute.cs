using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>The route of a survey that has no trajectory, from a thin sample of all its points.</summary>
internal static class RecoveredRoute
{
    private const long MostSamples = 2_000_000, PointsAPart = 1 << 22;
    private const int EndMetres = 4;

    public static Route Of(IReadOnlyList<CheckedScan> scans, List<string> warnings, CancellationToken cancellation)
    {
        var share = Math.Min(1, (double)MostSamples / scans.Sum(scan => scan.Header.Points));
        var points = scans.SelectMany(scan => scan.Split(PointsAPart).Select(part => (Scan: scan, Part: part)))
            .SelectAhead(job => Thinned(job.Scan, job.Part, share, cancellation))
            .SelectMany(part => part)
            .ToList();
        var timed = 2 * points.Count(point => point.Time != 0) > points.Count ? TimedRoute.Find(points) : null;
        var drives = (timed ?? [ShapedRoute.Find(points)]).FindAll(drive => Passes.Length(drive) >= Trajectory.ShortestRoute);
        if (drives.Count == 0)
        {
            throw new InputException(
                scans[0].File.Name,
                $"there is no trajectory, and the points show no route of {Trajectory.ShortestRoute} m or more",
                points.TrueForAll(point => Math.Abs(point.Position.X) <= 180 && Math.Abs(point.Position.Y) <= 90)
                    ? "If its coordinates are degrees, say so with --crs EPSG:4326; or else give a --trajectory"
                    : "Give the scanner's path, or a line along the road, with --trajectory");
        }

        warnings.Add(timed is null
            ? "There is no trajectory, so the route was found from the shape of the scan. Check its direction."
            : "There is no trajectory, so the route was found from the points' times.");
        var runs = drives.SelectMany(drive => Trajectory.Runs("The route", drive, new(1, 1, 1)));
        return Extended(Trajectory.RouteOf("The route", [.. runs], warnings));
    }

    /// <summary>Takes the scatter out of positions that are a few metres apart.</summary>
    public static List<Vec3> Smoothed(List<Vec3> run)
    {
        double[] Along(Func<Vec3, double> axis) => Smoothing.Smooth([.. run.Select(axis)], 3, order: 3);
        return
        [
            .. Along(place => place.X)
                .Zip(Along(place => place.Y), Along(place => place.Z))
                .Select(p => new Vec3(p.First, p.Second, p.Third)),
        ];
    }

    /// <summary>Averaging draws both ends in. Where the road does not go on so far, the model ends with its pavement.</summary>
    private static Route Extended(Route route)
    {
        Vec3 At(int station) => route.PlanAt(station, 0).WithZ(route.HeightAt(station));
        return new([.. Enumerable.Range(-EndMetres, route.Vertices.Length + 2 * EndMetres).Select(At)]);
    }

    /// <summary>Picks points by a hash of their place, so that the choice does not depend on how they are divided among files.</summary>
    private static List<Fix> Thinned(CheckedScan scan, ScanPart part, double share, CancellationToken cancellation)
    {
        using var source = scan.Open();
        var (kept, convert, limit) = (new List<Fix>(), scan.Conversion.Prepare(), (ulong)(share * ulong.MaxValue));
        foreach (var batch in source.Read(part))
        {
            cancellation.ThrowIfCancellationRequested();
            convert(batch);
            for (var i = 0; i < batch.Count; i++)
            {
                var hash = ((ulong)(long)(batch.X[i] * 1000 + 0.5) * 0xD6E8_FEB8_6659_FD93) ^ (ulong)(long)(batch.Y[i] * 1000 + 0.5);
                if ((hash ^ (hash >> 32)) * 0x9E37_79B9_7F4A_7C15 <= limit && batch[i].IsFinite)
                {
                    kept.Add(new(batch.Time[i], batch[i].Scaled(scan.Conversion.ToMetres())));
                }
            }
        }

        return kept;
    }
}
