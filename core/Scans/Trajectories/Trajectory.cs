using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Where the scanner was at one moment. Time is in seconds on the file's clock, and NaN where it has none.</summary>
internal readonly record struct Fix(double Time, Vec3 Position);

/// <summary>The scanner's path, in order of travel: in the scan's coordinates, or as longitude and latitude.</summary>
internal sealed record Trajectory(string Name, IReadOnlyList<Fix> Fixes, bool AreDegrees = false)
{
    /// <summary>Metres. Shorter than this, nothing can be said of a road's direction.</summary>
    public const double ShortestRoute = 20;

    public const double LongestRoute = 2_000_000;

    /// <summary>Metres between fixes beyond which the path is unknown, or a row is wrong.</summary>
    public const double LongestJump = 1000;

    // Metres. Well above the jitter of a standing vehicle's positions.
    private const double LeastStep = 0.75;

    // Metres. Further back than this, the vehicle has turned round.
    private const double LongestReverse = 100;

    public Interval? Times => double.IsNaN(Fixes[0].Time) ? null : new(Fixes[0].Time, Fixes[^1].Time);

    /// <summary>The route that was driven, in metres, leaving out stops.</summary>
    public Route ToRoute(Vec3 toMetres, ICollection<string> warnings)
    {
        var strays = Enumerable.Range(1, Fixes.Count - 2).Where(i => IsStray(i, toMetres)).ToHashSet();
        if (strays.Count > 0)
        {
            var (x, y, _) = Fixes[strays.Min()].Position;
            warnings.Add($"{Name}: positions far off the path are left out ({strays.Count:N0}, the first at {x:F1}, {y:F1}).");
        }

        return RouteOf(Name, Runs(Name, [.. Fixes.Where((_, i) => !strays.Contains(i)).Select(fix => fix.Position)], toMetres), warnings);
    }

    /// <summary>The longest single pass among runs of forward travel.</summary>
    public static Route RouteOf(string name, List<List<Vec3>> runs, ICollection<string> warnings)
    {
        var pass = Passes.Longest(runs);
        var (length, driven) = (Passes.Length(pass), runs.Sum(Passes.Length));
        if (driven - length > LongestReverse)
        {
            warnings.Add(
                $"{name} turns back, repeats itself or breaks off; of its {driven:N0} m, the longest single pass of "
                    + $"{length:N0} m is modelled."
            );
        }

        return length switch
        {
            < ShortestRoute => throw new InputException(
                name,
                $"the trajectory covers only {length:F1} m, and at least {ShortestRoute} m are needed",
                length < 1 ? "If its positions are degrees, name the columns lat and lon" : "Give the whole trajectory"),
            > LongestRoute => throw new InputException(
                name,
                $"the trajectory is longer than {LongestRoute / 1000:N0} km",
                "Ingest it in parts"),
            _ => Route.Through(pass),
        };
    }

    /// <summary>
    /// The stretches of forward travel, in metres. One ends where the vehicle turns straight back, or starts again elsewhere.
    /// </summary>
    public static List<List<Vec3>> Runs(string name, List<Vec3> fixes, Vec3 toMetres)
    {
        List<List<Vec3>> runs = [[fixes[0].Scaled(toMetres)]];
        foreach (var fix in fixes)
        {
            var (run, position) = (runs[^1], fix.Scaled(toMetres));
            var step = (position - run[^1]).Plan;
            if (Math.Abs(position.Z - run[^1].Z) > LongestJump)
            {
                throw new InputException(name, $"the height jumps to {fix.Z:G6} at {fix.X:F1}, {fix.Y:F1}", "Correct or remove that row");
            }

            if (!(step.Length <= LongestJump))
            {
                runs.Add(runs.Exists(earlier => earlier.Exists(place => (place - position).Plan.Length < LongestReverse))
                    ? [position]
                    : throw new InputException(
                        name,
                        $"the trajectory jumps {step.Length:N0} m to {fix.X:F1}, {fix.Y:F1}",
                        "Remove that row, or ingest each run on its own"));
            }
            else if (step.Length >= LeastStep && (run.Count == 1 || step.Unit.Dot((run[^1] - run[^2]).Plan.Unit) >= -0.5))
            {
                run.Add(position);
            }
            else if (step.Length >= LeastStep && step.Length > Math.Min((run[^1] - run[0]).Length, LongestReverse))
            {
                // A shorter step back is the vehicle reversing; the run goes on once it has passed the same place again.
                runs.Add(step.Length > 2 * LongestReverse ? [position] : [run[^1], position]);
            }
        }

        return runs;
    }

    /// <summary>A position from which the path comes straight back is a fault of the receiver.</summary>
    private bool IsStray(int i, Vec3 toMetres)
    {
        double Distance(int a, int b) => (Fixes[a].Position - Fixes[b].Position).Scaled(toMetres).Length;
        return Math.Min(Distance(i - 1, i), Distance(i, i + 1)) > 2 * Distance(i - 1, i + 1) + LeastStep;
    }
}
