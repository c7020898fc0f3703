using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Where the scanner was at one moment. Time is in seconds on the file's clock, and NaN where it has none.</summary>
internal readonly record struct Fix(double Time, Vec3 Position);

/// <summary>The scanner's path, in order of travel and in the scan's coordinates.</summary>
internal sealed record Trajectory(string Name, IReadOnlyList<Fix> Fixes)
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

        var moving = new List<Vec3> { Fixes[0].Position.Scaled(toMetres) };
        var length = 0.0;
        foreach (var fix in Fixes.Where((_, i) => !strays.Contains(i)))
        {
            var position = fix.Position.Scaled(toMetres);
            var step = (position - moving[^1]).Plan;
            if (step.Length > LongestJump)
            {
                throw new InputException(
                    Name,
                    $"the trajectory jumps {step.Length:N0} m to {fix.Position.X:F1}, {fix.Position.Y:F1}",
                    "Remove that row, or ingest each run on its own");
            }

            if (step.Length < LeastStep)
            {
                continue;
            }

            // A step back is the vehicle reversing; the route goes on once it has passed the same place again.
            var reversing = moving.Count > 1 && step.Unit.Dot((moving[^1] - moving[^2]).Plan.Unit) < -0.5;
            if (!reversing)
            {
                moving.Add(position);
                length += step.Length;
            }
            else if (step.Length > Math.Min(length, LongestReverse) && length < ShortestRoute)
            {
                // It had only been backing up to the start.
                (moving, length) = ([moving[^1], position], step.Length);
            }
            else if (step.Length > LongestReverse)
            {
                warnings.Add($"{Name} turns back after {length:N0} m; the route ends there.");
                break;
            }
        }

        return length switch
        {
            < ShortestRoute => throw new InputException(
                Name,
                $"the trajectory covers only {length:F1} m, and at least {ShortestRoute} m are needed",
                length < 1 ? "Give its positions in the scan's coordinates, not in degrees" : "Give the whole trajectory"),
            > LongestRoute => throw new InputException(
                Name,
                $"the trajectory is longer than {LongestRoute / 1000:N0} km",
                "Ingest it in parts"),
            _ => Route.Through(moving),
        };
    }

    /// <summary>A position from which the path comes straight back is a fault of the receiver.</summary>
    private bool IsStray(int i, Vec3 toMetres)
    {
        double Distance(int a, int b) => (Fixes[a].Position - Fixes[b].Position).Scaled(toMetres).Length;
        return Math.Min(Distance(i - 1, i), Distance(i, i + 1)) > 2 * Distance(i - 1, i + 1) + LeastStep;
    }
}
