using InfraTwin.Assets.Inspections;
using SkiaSharp;

namespace InfraTwin.Exchange.Inspections;

/// <summary>Small copies of photos for one page, as long as its allowance lasts.</summary>
internal sealed class Thumbnails(Func<Attachment, byte[]?>? attachments)
{
    private const int Side = 400, Quality = 70;
    private const long MostPixels = 100_000_000;

    private readonly Dictionary<string, byte[]?> _made = [];

    // Each photo takes a good part of a second to read, and a report is written for each revision.
    private int _photos = 60, _bytes = 3 << 20;

    /// <summary>A JPEG; null if it is no photo, cannot be read, or there are too many.</summary>
    public byte[]? Of(Attachment attachment)
    {
        if (attachment.IsPhoto() && !_made.ContainsKey(attachment.Hash) && _photos-- > 0)
        {
            _made[attachment.Hash] = attachments?.Invoke(attachment) is { } content ? Shrunk(content) : null;
        }

        return _made.GetValueOrDefault(attachment.Hash) is { } jpeg && (_bytes -= jpeg.Length) >= 0 ? jpeg : null;
    }

    private static byte[]? Shrunk(byte[] content)
    {
        // An image is decoded when it is drawn, and upright.
        using var photo = content is [] ? null : SKImage.FromEncodedData(content);
        if (photo is null || (long)photo.Width * photo.Height > MostPixels)
        {
            return null;
        }

        var scale = Math.Min(1, (float)Side / Math.Max(photo.Width, photo.Height));
        var size = new SKImageInfo(Math.Max(1, (int)(photo.Width * scale)), Math.Max(1, (int)(photo.Height * scale)));
        using var surface = SKSurface.Create(size);
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.DrawImage(photo, size.Rect, new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear));
        using var small = surface.Snapshot();
        using var data = small.Encode(SKEncodedImageFormat.Jpeg, Quality);
        return data.ToArray();
    }
}
