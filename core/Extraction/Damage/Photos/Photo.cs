using System.Runtime.CompilerServices;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using SkiaSharp;

namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>
/// A photo as a viewer shows it, turned by its EXIF orientation. A position is in pixels from the top left corner, with Y down,
/// so the middle of the first pixel is (0.5, 0.5).
/// </summary>
internal sealed class Photo : IDisposable
{
    /// <summary>Such a photo takes well under 2 GB.</summary>
    public const int MostPixels = 120_000_000;

    // The light that each value of sRGB stands for.
    private static readonly float[] Linear =
    [
        .. Enumerable.Range(0, 256).Select(i => i / 255f).Select(v => v <= 0.04045f ? v / 12.92f : MathF.Pow((v + 0.055f) / 1.055f, 2.4f)),
    ];

    private readonly SKBitmap _stored;

    // The stored columns and rows that a step right and a step down lead over.
    private readonly (int X, int Y) _right, _down;

    private Photo(string name, SKBitmap stored, SKEncodedOrigin origin)
    {
        (Name, _stored) = (name, stored);
        (_right, _down) = origin switch
        {
            SKEncodedOrigin.TopRight => ((-1, 0), (0, 1)),
            SKEncodedOrigin.BottomRight => ((-1, 0), (0, -1)),
            SKEncodedOrigin.BottomLeft => ((1, 0), (0, -1)),
            SKEncodedOrigin.LeftTop => ((0, 1), (1, 0)),
            SKEncodedOrigin.RightTop => ((0, -1), (1, 0)),
            SKEncodedOrigin.RightBottom => ((0, -1), (-1, 0)),
            SKEncodedOrigin.LeftBottom => ((0, 1), (-1, 0)),
            _ => ((1, 0), (0, 1)),
        };
        StoredSize = new(stored.Width, stored.Height);
        (Width, Height) = _right.X == 0 ? (stored.Height, stored.Width) : (stored.Width, stored.Height);
    }

    public string Name { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Before it was turned.</summary>
    public Vec2 StoredSize { get; }

    public static Photo Read(InputFile file)
    {
        using var stream = file.Open();
        var isWhole = HasItsEnd(stream);
        using var codec = Open(file.Name, stream);
        var stored = new SKBitmap(new SKImageInfo(codec.Info.Width, codec.Info.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul));
        if (!isWhole || codec.GetPixels(stored.Info, stored.GetPixels()) != SKCodecResult.Success)
        {
            stored.Dispose();
            throw InputException.Incomplete(file.Name, "the photo is truncated or damaged");
        }

        return new(file.Name, stored, codec.EncodedOrigin);
    }

    /// <summary>Refuses at once what the file's header shows to be unfit.</summary>
    public static void Check(InputFile file)
    {
        using var stream = file.Open();
        Open(file.Name, stream).Dispose();
    }

    /// <summary>The same place before the photo was turned, which is how photogrammetry tools see it.</summary>
    public Vec2 Stored(Vec2 at) =>
        StoredSize / 2 + new Vec2(_right.X, _right.Y) * (at.X - Width / 2.0) + new Vec2(_down.X, _down.Y) * (at.Y - Height / 2.0);

    /// <summary>A window of one value of each pixel. Beyond its sides the photo is mirrored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Plane Window(int left, int top, int width, int height, Func<SKColor, float> value)
    {
        var window = new Plane(width, height);
        var pixels = _stored.GetPixelSpan();
        var (corner, stride) = (Stored(new(0.5, 0.5)), (int)StoredSize.X);
        var (first, right, down) = ((int)corner.Y * stride + (int)corner.X, _right.Y * stride + _right.X, _down.Y * stride + _down.X);
        var columns = Enumerable.Range(left, width).Select(x => Plane.Mirrored(x, Width) * right).ToArray();
        for (var y = 0; y < height; y++)
        {
            var start = first + Plane.Mirrored(top + y, Height) * down;
            var row = window.Row(y);
            for (var x = 0; x < width; x++)
            {
                var pixel = pixels.Slice(4 * (start + columns[x]), 4);
                row[x] = value(new(pixel[0], pixel[1], pixel[2], pixel[3]));
            }
        }

        return window;
    }

    /// <summary>
    /// A window of linear light from 0 to 1, in cells of some pixels a side. What is transparent is white, and so no crack.
    /// </summary>
    public Plane Light(int left, int top, int width, int height, int cell = 1)
    {
        static float Luminance(SKColor colour) =>
            1 - (1 - (0.2126f * Linear[colour.Red] + 0.7152f * Linear[colour.Green] + 0.0722f * Linear[colour.Blue])) * colour.Alpha / 255;

        if (cell == 1)
        {
            return Window(left, top, width, height, Luminance);
        }

        var light = new Plane(width, height);
        for (var y = 0; y < height; y++)
        {
            var strip = Window(left * cell, (top + y) * cell, width * cell, cell, Luminance).Values;
            for (var i = 0; i < strip.Length; i++)
            {
                light[i / cell % width, y] += strip[i] / (cell * cell);
            }
        }

        return light;
    }

    /// <summary>Draws it in its own positions.</summary>
    public void Draw(SKCanvas canvas)
    {
        var corner = Stored(default);
        using var restore = new SKAutoCanvasRestore(canvas);
        using var image = SKImage.FromPixels(_stored.PeekPixels());
        canvas.Concat(new SKMatrix(_right.X, _down.X, (float)corner.X, _right.Y, _down.Y, (float)corner.Y, 0, 0, 1).Invert());
        canvas.DrawImage(image, 0, 0, new SKSamplingOptions(SKFilterMode.Linear));
    }

    public void Dispose() => _stored.Dispose();

    /// <summary>The decoder paints the rest of a truncated JPEG grey, and says nothing.</summary>
    private static bool HasItsEnd(Stream stream)
    {
        const int Start = 0xFFD8, Scan = 0xFFDA, End = 0xFFD9;
        var bytes = new BufferedStream(stream);
        int Word() => bytes.ReadByte() << 8 | bytes.ReadByte();
        var word = Word();
        var isJpeg = word == Start;

        // Past the segments before its first scan, which may hold a thumbnail with an end of its own.
        while (isJpeg && (word = Word()) is > 0xFF00 and not Scan)
        {
            var skip = word == 0xFFFF ? -1 : Math.Max(2, Word()) - 2;
            bytes.Position += skip;
        }

        while (isJpeg && word is >= 0 and not End)
        {
            word = (word & 0xFF) << 8 | bytes.ReadByte();
        }

        stream.Position = 0;
        return !isJpeg || word == End;
    }

    private static SKCodec Open(string name, Stream stream)
    {
        var codec = SKCodec.Create(new SKManagedStream(stream))
            ?? throw new InputException(name, "it is no JPEG, PNG, WebP or BMP photo", "Save it as one of those");
        var pixels = (long)codec.Info.Width * codec.Info.Height;
        if (pixels > MostPixels)
        {
            codec.Dispose();
            throw new InputException(name, $"it has {pixels / 1e6:N0} megapixels", $"Cut it into parts of at most {MostPixels / 1e6:N0}");
        }

        return codec;
    }
}
