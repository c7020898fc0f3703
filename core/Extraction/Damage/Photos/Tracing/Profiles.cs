using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>
/// Measures a crack across itself. Blur spreads a crack's darkness but keeps its sum, so the light that is missing from the profile
/// gives the width even of a crack that is narrower than a pixel.
/// </summary>
internal static class Profiles
{
    // Pixels: between knots, between a profile's samples, and the apparent width above which a crack's own darkness shows.
    private const int Spacing = 3;
    private const double Sample = 0.5, Resolved = 4;

    // The share of the light that a narrower one is taken to swallow. Dirt or lime in it make it read too narrow.
    private const double Darkness = 0.9;

    /// <summary>Evenly spaced knots on the middle of the dark line that a path follows, in the plane's pixels.</summary>
    /// <param name="plane">Of light, not of encoded values.</param>
    /// <param name="path">At least two pixels, each next to the last.</param>
    /// <param name="reach">Pixels to each side, at which the surface is sound.</param>
    public static Knot[] Along(Plane plane, IReadOnlyList<Vec2> path, double reach)
    {
        var (xs, ys) = (Smoothing.Smooth([.. path.Select(at => at.X)], 1.5), Smoothing.Smooth([.. path.Select(at => at.Y)], 1.5));
        Vec2 At(double index) => new(Smoothing.Interpolate(xs, index), Smoothing.Interpolate(ys, index));
        var cuts = Array.ConvertAll(
            new Interval(0, path.Count - 1).Steps(Spacing), index => Across(plane, At(index), (At(index + 2) - At(index - 2)).Unit, reach));

        // A pore or a crumb on the crack is not its width.
        var widths = Statistics.RunningQuantile([.. cuts.Select(cut => cut.Width)], 4, 0.5);
        return [.. cuts.Zip(widths, (cut, width) => new Knot(cut.Middle.WithZ(0), width))];
    }

    private static (Vec2 Middle, double Width) Across(Plane plane, Vec2 at, Vec2 along, double reach)
    {
        var half = (int)(reach / Sample);
        var light = new double[2 * half + 1];
        for (var i = 0; i < light.Length; i++)
        {
            for (var step = -1; step <= 1; step++)
            {
                light[i] += plane.At(at + along * step + along.Left * ((i - half) * Sample));
            }
        }

        var rim = Math.Max(2, half / 3);
        var (before, after) = (light.Take(rim).Average(), light.TakeLast(rim).Average());
        var missing = light.Select((value, i) => 1 - value / Math.Max(1e-4, double.Lerp(before, after, i / (2.0 * half)))).ToArray();
        var (area, depth) = (Math.Max(0, missing.Sum()) * Sample, Math.Max(1e-3, missing[(half / 2)..^(half / 2)].Max()));
        var core = missing.Select((value, i) => (Offset: (i - half) * Sample, Weight: value - depth / 2))
            .Where(each => each.Weight > 0 && Math.Abs(each.Offset) <= reach / 2).ToList();
        var shift = core is [] ? 0 : core.Sum(each => each.Offset * each.Weight) / core.Sum(each => each.Weight);
        var isResolved = core.Count * Sample > Resolved && depth > Darkness / 2;
        return (at + along.Left * shift, area / (isResolved ? depth : Math.Max(depth, Darkness)));
    }
}
