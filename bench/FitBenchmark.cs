using System.Diagnostics;
using InfraTwin.Geometry.Alignments.Fitting;
using InfraTwin.Simulation;

namespace InfraTwin.Bench;

/// <summary>How the time to fit an alignment grows with its length.</summary>
internal static class FitBenchmark
{
    public static Task Run(Workspace _)
    {
        Seconds(10_000); // compiles the fitter
        var (shorter, longer) = (Seconds(10_000), Seconds(100_000));
        Console.WriteLine($"10 km in {shorter:F2} s and 100 km in {longer:F2} s: {longer / shorter:F1} times");
        return Task.CompletedTask;
    }

    private static double Seconds(int metres)
    {
        var noise = new Noise(1);
        var design = AlignmentDesign.Random(noise, metres, 400);
        var points = Enumerable.Range(0, metres)
            .Select(s => design.PlanAt(s, 0.003 * noise.Normal()).WithZ(design.HeightAt(s) + 0.002 * noise.Normal()))
            .ToArray();
        var clock = Stopwatch.StartNew();
        AlignmentFitter.Fit(points, [.. points.Select(_ => 1.0)], new());
        return clock.Elapsed.TotalSeconds;
    }
}
