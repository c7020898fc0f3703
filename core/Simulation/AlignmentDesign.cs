using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Simulation;

/// <summary>
/// Lays out a random alignment as a designer would: straights joined by arcs with transitions, grades joined by parabolas.
/// </summary>
internal static class AlignmentDesign
{
    /// <param name="noise">The choices.</param>
    /// <param name="length">Metres.</param>
    /// <param name="leastRadius">Metres. Elements are shorter where radii are smaller.</param>
    /// <param name="steepest">Rise over run.</param>
    public static Alignment Random(Noise noise, double length, double leastRadius, double steepest = 0.05)
    {
        var size = Math.Sqrt(leastRadius / 500);
        var start = new Vec2(Math.Round(noise.Between(4e5, 6e5)), Math.Round(noise.Between(5.3e6, 5.9e6)));
        List<HorizontalSegment> plan = [new(start, noise.Between(0, Math.Tau), noise.Between(70, 140) * size, 0, 0)];
        for (var laid = plan[0].Length; laid < length; laid += plan[^4..].Sum(segment => segment.Length))
        {
            // Turning back towards the first direction keeps the road from crossing itself.
            var turned = plan[^1].Direction - plan[0].Direction;
            var curvature = (Math.Abs(turned) > 0.3 ? -Math.Sign(turned) : noise.Pick(-1, 1)) / (leastRadius * noise.Between(1, 2.5));
            plan.Add(plan[^1].Then(noise.Between(65, 120) * size, 0, curvature));
            plan.Add(plan[^1].Then(noise.Between(80, 220) * size, curvature, curvature));
            plan.Add(plan[^1].Then(noise.Between(65, 120) * size, curvature, 0));
            plan.Add(plan[^1].Then(noise.Between(80, 260) * size, 0, 0));
        }

        var gradient = noise.Between(-0.8, 0.8) * steepest;
        List<VerticalSegment> profile = [new(0, noise.Between(80, 220), noise.Between(50, 600), gradient, gradient)];
        while (profile[^1].Station + profile[^1].Length < length)
        {
            gradient -= Math.Sign(gradient) * noise.Between(0.3, 1) * steepest;
            profile.Add(profile[^1].Then(noise.Between(120, 260), gradient));
            profile.Add(profile[^1].Then(noise.Between(80, 260), gradient));
        }

        return new(plan, profile);
    }
}
