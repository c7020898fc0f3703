using System.Runtime.CompilerServices;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;
using SkiaSharp;

namespace InfraTwin.Exchange.Reports;

/// <summary>Lays the tiles' pictures, which are straight along the route, back onto the map.</summary>
/// <param name="route">The tiles' frame.</param>
/// <param name="images">By tile; null where a tile held no points.</param>
/// <param name="earlier">That of the survey before, which shows where this has nothing.</param>
internal sealed class IntensityBackdrop(Route route, Func<int, PlanImage?> images, IntensityBackdrop? earlier = null)
{
    private const int JpegQuality = 70;

    /// <summary>Several may be drawn at once.</summary>
    public byte[] Jpeg(PlanView view)
    {
        using var bitmap = new SKBitmap(view.Width, view.Height, SKColorType.Gray8, SKAlphaType.Opaque);
        bitmap.GetPixelSpan().Clear();
        Draw(bitmap, view);
        using var data = bitmap.Encode(SKEncodedImageFormat.Jpeg, JpegQuality);
        return data.ToArray();
    }

    private void Draw(SKBitmap bitmap, PlanView view)
    {
        var (index, loaded) = (new RouteIndex(route, TileGrid.Reach), new Dictionary<int, PlanImage?>());
        for (var y = 0; y < view.Height; y++)
        {
            DrawRow(
                bitmap.GetPixelSpan().Slice(y * bitmap.RowBytes, view.Width),
                view.Map(new(0.5, y + 0.5)),
                view.Map(new(1.5, y + 0.5)),
                index,
                loaded);
        }

        earlier?.Draw(bitmap, view);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawRow(Span<byte> pixels, Vec2 first, Vec2 second, RouteIndex index, Dictionary<int, PlanImage?> loaded)
    {
        (int Tile, PlanImage? Image) current = (-1, null);
        for (var x = 0; x < pixels.Length; x++)
        {
            if (pixels[x] != 0)
            {
                continue;
            }

            var point = first + (second - first) * x;
            var nearest = new StationOffset(-1, double.PositiveInfinity);
            foreach (var pass in index.Passes(point))
            {
                var place = route.Locate(point, pass);
                nearest = Math.Abs(place.Offset) < Math.Abs(nearest.Offset) ? place : nearest;
            }

            var tile = nearest.Station >= 0 && nearest.Station < route.Length ? (int)(nearest.Station / TileGrid.Length) : -1;
            if (tile != current.Tile)
            {
                current = (tile, tile < 0 ? null : loaded.TryGetValue(tile, out var image) ? image : loaded[tile] = images(tile));
            }

            pixels[x] = current.Image?.At(nearest.Station - tile * TileGrid.Length, nearest.Offset) ?? 0;
        }
    }
}
