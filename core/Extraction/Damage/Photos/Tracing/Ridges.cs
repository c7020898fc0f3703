using System.Numerics;
using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>
/// How much each pixel of a tile looks like a thin dark line in each heading: by how much a short stroke through it is darker than
/// both its flanks, in units of the texture that runs the same way nearby. So an edge is no line, and the grain of boards or the
/// streaks of rain raise the bar for their own heading alone.
/// </summary>
internal static class Ridges
{
    /// <summary>Over half a turn, from straight down towards the right.</summary>
    public const int Headings = 12;

    /// <summary>The pixels on each side of a tile that the filters use up.</summary>
    public const int Rim = 8;

    /// <summary>
    /// Standard deviations of the texture that a pixel must reach to count for a line, and beyond which it counts no more: length
    /// makes a crack, and a row of black pores does not.
    /// </summary>
    public const float Bar = 2, Cap = 3;

    // Pixels: the standard deviation of a stroke's length, and the distance to its flanks.
    private const double Stroke = 2, Flank = 1.25;

    // Pixels. The texture is that of three by three such blocks.
    private const int Block = 16;

    private static readonly Vec2[] Directions =
        [.. Enumerable.Range(0, Headings).Select(i => Math.PI * i / Headings).Select(angle => new Vec2(Math.Sin(angle), Math.Cos(angle)))];

    /// <param name="light">From 0 to 1.</param>
    /// <param name="faintest">The least texture that is assumed, as a share of the light.</param>
    public static Plane[] Evidence(Plane light, double faintest)
    {
        // Shade and exposure scale the light, and so only shift its logarithm. The offset keeps the noise of black small.
        var shade = light.Blank();
        for (var i = 0; i < shade.Values.Length; i++)
        {
            shade.Values[i] = MathF.Log(light.Values[i] + 0.02f);
        }

        var (strokes, left, right) = (shade.Blank(), shade.Blank(), shade.Blank());
        var (depths, textures) = (new Plane[Headings], new Plane[Headings]);
        var bell = Enumerable.Range(-4, 9).Select(at => (At: at, Weight: Math.Exp(-at * at / (2 * Stroke * Stroke)))).ToList();
        foreach (var (heading, along) in Directions.Index())
        {
            shade.Filter(bell.Select(tap => (along * tap.At, tap.Weight / bell.Sum(each => each.Weight))), strokes);
            strokes.Filter([(along.Left * Flank, 1), (default, -1)], left);
            strokes.Filter([(along.Left * -Flank, 1), (default, -1)], right);
            (depths[heading], textures[heading]) = (Lesser(left, right), Texture(left, right, (float)faintest));
        }

        for (var heading = 0; heading < Headings / 2; heading++)
        {
            var square = heading + Headings / 2;
            Weigh(depths[heading], textures[heading], depths[square], textures[square]);
        }

        return depths;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Plane Lesser(Plane left, Plane right)
    {
        var depth = new Plane(left.Width - 2 * Rim, left.Height - 2 * Rim);
        for (var y = 0; y < depth.Height; y++)
        {
            Span<float> a = left.Row(y + Rim)[Rim..], b = right.Row(y + Rim)[Rim..], row = depth.Row(y);
            for (var x = 0; x < row.Length; x++)
            {
                row[x] = float.MinNative(a[x], b[x]);
            }
        }

        return depth;
    }

    /// <summary>For each block, the standard deviation of the depth. A second pass clips what stood out in the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Plane Texture(Plane left, Plane right, float faintest)
    {
        const float SigmaPerMean = 1.25f, Outlier = 3;
        var (width, height) = (left.Width - 2 * Rim, left.Height - 2 * Rim);
        var texture = new Plane((width + Block - 1) / Block, (height + Block - 1) / Block);
        Array.Fill(texture.Values, float.PositiveInfinity);
        for (var pass = 0; pass < 2; pass++)
        {
            var (sums, counts) = (texture.Blank(), texture.Blank());
            for (var y = 0; y < height; y++)
            {
                Span<float> a = left.Row(y + Rim)[Rim..], b = right.Row(y + Rim)[Rim..];
                for (var block = 0; block < texture.Width; block++)
                {
                    var (x, end) = (block * Block, Math.Min(width, (block + 1) * Block));
                    var (sum, most) = (Vector<float>.Zero, new Vector<float>(Outlier * texture[block, y / Block]));
                    for (; x + Vector<float>.Count <= end; x += Vector<float>.Count)
                    {
                        sum += Vector.MinNative(Vector.Abs(new Vector<float>(a[x..]) + new Vector<float>(b[x..])) / 2, most);
                    }

                    sums[block, y / Block] += Vector.Sum(sum);
                    counts[block, y / Block] += x - block * Block;
                }
            }

            for (var i = 0; i < texture.Values.Length; i++)
            {
                var (x, y) = (i % texture.Width, i / texture.Width);
                texture[x, y] = Math.Max(faintest, SigmaPerMean * Around(sums, x, y) / Math.Max(1, Around(counts, x, y)));
            }
        }

        return texture;
    }

    private static float Around(Plane blocks, int x, int y)
    {
        var sum = 0f;
        for (var i = 0; i < 9; i++)
        {
            sum += blocks[Math.Clamp(x + i % 3 - 1, 0, blocks.Width - 1), Math.Clamp(y + i / 3 - 1, 0, blocks.Height - 1)];
        }

        return sum;
    }

    /// <summary>
    /// Turns the depths of two headings that are square to each other into evidence. A pore is as deep in one as in the other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weigh(Plane one, Plane oneTexture, Plane other, Plane otherTexture)
    {
        static float Gain(float own, float square, float texture) =>
            float.ClampNative((own - float.MaxNative(0, square)) / texture, 0, Cap) - Bar;

        for (var y = 0; y < one.Height; y++)
        {
            Span<float> a = one.Row(y), b = other.Row(y), textureA = oneTexture.Row(y / Block), textureB = otherTexture.Row(y / Block);
            for (var x = 0; x < a.Length; x++)
            {
                (a[x], b[x]) = (Gain(a[x], b[x], textureA[x / Block]), Gain(b[x], a[x], textureB[x / Block]));
            }
        }
    }
}
