using System.Numerics;
using SkiaSharp;

namespace InfraTwin.Scans.Meshes;

/// <summary>A mesh's texture.</summary>
internal sealed class Picture(byte[] rgba, int width, int height)
{
    public const int LongestSide = 16_384;

    public static Picture Of(InputFile file) => Recent<Picture>.Of(file, "", stream =>
    {
        using var codec = SKCodec.Create(new SKManagedStream(stream));
        if (codec is not { Info: { Width: <= LongestSide and var width, Height: <= LongestSide and var height } })
        {
            throw new InputException(
                file.Name, $"it is no JPEG, PNG or WebP picture of at most {LongestSide:N0} pixels a side", "Export the mesh again");
        }

        return codec.GetPixels(new(width, height, SKColorType.Rgba8888, SKAlphaType.Unpremul), out var pixels) == SKCodecResult.Success
            ? new(pixels, width, height)
            : throw InputException.Incomplete(file.Name, "the picture is truncated or damaged");
    });

    /// <summary>From 0 to 255. Beyond its sides the picture repeats.</summary>
    public (float Red, float Green, float Blue) At(Vector2 texel)
    {
        static int Pixel(float share, int size) => Math.Clamp((int)((share - MathF.Floor(share)) * size), 0, size - 1);
        var at = 4 * ((height - 1 - Pixel(texel.Y, height)) * width + Pixel(texel.X, width));
        return (rgba[at], rgba[at + 1], rgba[at + 2]);
    }
}
