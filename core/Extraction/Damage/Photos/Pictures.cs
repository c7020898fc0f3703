using InfraTwin.Geometry;
using SkiaSharp;

namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>Draws what was found in a photo.</summary>
internal static class Pictures
{
    // Pixels. Pictures for people and for textures are no larger, whatever the photo.
    private const int LongestSide = 4096, Quality = 90;

    private static readonly SKColor[] Colours =
        [SKColors.Red, SKColors.DarkOrange, SKColors.DodgerBlue, SKColors.LimeGreen, SKColors.Magenta, SKColors.Gold, SKColors.Cyan];

    /// <summary>1 on the cracks, each as wide as it is and at least a pixel.</summary>
    public static byte[] Labels(Photo photo, IEnumerable<Crack> cracks)
    {
        var labels = new byte[photo.Width * photo.Height];
        foreach (var (from, to) in cracks.SelectMany(crack => crack.Branches).SelectMany(branch => branch.Zip(branch.Skip(1))))
        {
            foreach (var share in new Interval(0, 1).Steps(0.5 / Math.Max(0.5, (to.At - from.At).Length)))
            {
                var (at, radius) = (Vec3.Lerp(from.At, to.At, share), double.Lerp(from.Width, to.Width, share) / 2);
                for (var y = Math.Max(0, (int)(at.Y - radius)); y <= Math.Min(photo.Height - 1, at.Y + radius); y++)
                {
                    for (var x = Math.Max(0, (int)(at.X - radius)); x <= Math.Min(photo.Width - 1, at.X + radius); x++)
                    {
                        var isOn = (x, y) == ((int)at.X, (int)at.Y) || double.Hypot(x + 0.5 - at.X, y + 0.5 - at.Y) <= radius;
                        labels[y * photo.Width + x] |= isOn ? (byte)1 : (byte)0;
                    }
                }
            }
        }

        return labels;
    }

    /// <summary>A grey PNG of the photo's size: 255 where it has a label, and 0 elsewhere.</summary>
    public static void WriteMask(Stream stream, Photo photo, Detection detection, int label)
    {
        using var mask = new SKBitmap(new SKImageInfo(photo.Width, photo.Height, SKColorType.Gray8, SKAlphaType.Opaque));
        var pixels = mask.GetPixelSpan();
        for (var i = 0; i < detection.Labels.Length; i++)
        {
            pixels[i] = detection.Labels[i] == label ? byte.MaxValue : byte.MinValue;
        }

        using var data = mask.PeekPixels().Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 6))!;
        data.SaveTo(stream);
    }

    /// <summary>The photo as JPEG, with a clear band along each crack that leaves the crack itself to be seen, and its number.</summary>
    public static void WriteOverlay(Stream stream, Photo photo, Detection detection) =>
        Write(stream, new(0, 0, photo.Width, photo.Height), canvas =>
        {
            photo.Draw(canvas);
            var pen = Math.Max(2, Math.Max(photo.Width, photo.Height) / 800f);
            using var paint = new SKPaint { StrokeCap = SKStrokeCap.Round };
            using var clear = new SKPaint { Color = SKColors.White.WithAlpha(90) };
            using var font = new SKFont(SKTypeface.Default, 8 * pen);
            canvas.SaveLayer(clear);
            foreach (var blot in detection.Blots)
            {
                paint.Color = Colours[1 + (detection.Classes.ToList().IndexOf(blot.Class) - 1) % (Colours.Length - 1)];
                blot.Cells.ToList()
                    .ForEach(cell => canvas.DrawRect((float)cell.Corner.X, (float)cell.Corner.Y, blot.Side, blot.Side, paint));
            }

            (paint.Color, paint.IsAntialias) = (Colours[0], true);
            foreach (var branch in detection.Cracks.SelectMany(crack => crack.Branches))
            {
                paint.StrokeWidth = 3 * pen + (float)branch.Average(knot => knot.Width);
                canvas.DrawPoints(SKPointMode.Polygon, Array.ConvertAll(branch, knot => Point(knot.At.Plan)), paint);
            }

            canvas.Restore();
            foreach (var (index, crack) in detection.Cracks.Index())
            {
                var middle = crack.Branches[0][crack.Branches[0].Length / 2].At.Plan;
                canvas.DrawText($"{index + 1}", Point(middle + new Vec2(3, -3) * pen), SKTextAlign.Left, font, paint);
            }
        });

    /// <summary>A part of the photo as JPEG, upright and without EXIF, which viewers of models do not heed.</summary>
    public static void WritePart(Stream stream, Photo photo, Box part) =>
        Write(stream, new((float)part.Min.X, (float)part.Min.Y, (float)part.Max.X, (float)part.Max.Y), photo.Draw);

    /// <summary>A part of a plane as JPEG, with its Y up.</summary>
    /// <param name="stream">To write to.</param>
    /// <param name="photo">Of the plane.</param>
    /// <param name="toPlane">The rows of the homography from the photo.</param>
    /// <param name="part">In the plane's metres.</param>
    /// <param name="pixel">Metres, unless the picture would be too large.</param>
    public static void WriteRectified(Stream stream, Photo photo, double[] toPlane, Box part, double pixel) =>
        Write(stream, new(0, 0, (float)(part.Size.X / pixel), (float)(part.Size.Y / pixel)), canvas =>
        {
            canvas.Scale((float)(1 / pixel), (float)(-1 / pixel));
            canvas.Translate((float)-part.Min.X, (float)-part.Max.Y);
            canvas.Concat(new SKMatrix(Array.ConvertAll(toPlane, value => (float)value)));
            photo.Draw(canvas);
        });

    private static SKPoint Point(Vec2 at) => new((float)at.X, (float)at.Y);

    private static void Write(Stream stream, SKRect view, Action<SKCanvas> draw)
    {
        var scale = Math.Min(1, LongestSide / Math.Max(view.Width, view.Height));
        int Side(float length) => Math.Max(1, (int)Math.Round(length * scale));
        using var picture = new SKBitmap(Side(view.Width), Side(view.Height));
        using var canvas = new SKCanvas(picture);
        canvas.Clear(SKColors.White);
        canvas.Scale(scale);
        canvas.Translate(-view.Left, -view.Top);
        draw(canvas);
        using var data = picture.Encode(SKEncodedImageFormat.Jpeg, Quality);
        data.SaveTo(stream);
    }
}
