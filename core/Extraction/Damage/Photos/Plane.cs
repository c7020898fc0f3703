using System.Numerics;
using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>One value for each pixel of a window, row after row.</summary>
internal sealed class Plane(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public float[] Values { get; } = new float[width * height];

    public ref float this[int x, int y] => ref Values[y * width + x];

    /// <summary>An index folded back at both ends of a count.</summary>
    public static int Mirrored(int index, int count)
    {
        var folded = (index % (2 * count) + 2 * count) % (2 * count);
        return Math.Min(folded, 2 * count - 1 - folded);
    }

    public Plane Blank() => new(width, height);

    public Span<float> Row(int y) => Values.AsSpan(y * width, width);

    /// <summary>Between the middles of pixels it is interpolated, and beyond the outermost it is held.</summary>
    public double At(Vec2 point)
    {
        var (x, y) = (Math.Clamp(point.X - 0.5, 0, width - 1), Math.Clamp(point.Y - 0.5, 0, height - 1));
        var (left, top) = ((int)x, (int)y);
        var (right, bottom) = (Math.Min(left + 1, width - 1), Math.Min(top + 1, height - 1));
        return double.Lerp(
            double.Lerp(this[left, top], this[right, top], x - left),
            double.Lerp(this[left, bottom], this[right, bottom], x - left),
            y - top);
    }

    /// <summary>
    /// For each pixel, the weighted sum of the values at some offsets from it, which may fall between pixels. It is sound only
    /// further from the sides than they reach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Filter(IEnumerable<(Vec2 Offset, double Weight)> taps, Plane into)
    {
        var kernel = new Dictionary<int, float>();
        foreach (var (offset, weight) in taps)
        {
            for (var corner = 0; corner < 4; corner++)
            {
                var (x, y) = ((int)Math.Floor(offset.X) + corner % 2, (int)Math.Floor(offset.Y) + corner / 2);
                if ((1 - Math.Abs(offset.X - x)) * (1 - Math.Abs(offset.Y - y)) is > 1e-6 and var share)
                {
                    kernel[y * width + x] = kernel.GetValueOrDefault(y * width + x) + (float)(weight * share);
                }
            }
        }

        var (steps, weights) = (kernel.Keys.ToArray(), kernel.Values.ToArray());
        for (
            var i = Math.Max(0, -steps.Min());
            i + Math.Max(0, steps.Max()) + Vector<float>.Count <= Values.Length;
            i += Vector<float>.Count)
        {
            var sum = Vector<float>.Zero;
            for (var tap = 0; tap < steps.Length; tap++)
            {
                sum += new Vector<float>(Values, i + steps[tap]) * weights[tap];
            }

            sum.CopyTo(into.Values, i);
        }
    }
}
