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
        var (row, loaded) = (new PixelRow(route, view.Width), new Dictionary<int, PlanImage?>());
        for (var y = 0; y < view.Height; y++)
        {
            row.Locate(view.Map(new(0.5, y + 0.5)), view.Map(new(1.5, y + 0.5)));
            DrawRow(bitmap.GetPixelSpan().Slice(y * bitmap.RowBytes, view.Width), row.Nearest, loaded);
        }

        earlier?.Draw(bitmap, view);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawRow(Span<byte> pixels, StationOffset[] places, Dictionary<int, PlanImage?> loaded)
    {
        (int Tile, PlanImage? Image) current = (-1, null);
        for (var x = 0; x < pixels.Length; x++)
        {
            if (pixels[x] != 0)
            {
                continue;
            }

            var nearest = places[x];
            var tile = nearest.Station >= 0 && nearest.Station < route.Length ? (int)(nearest.Station / TileGrid.Length) : -1;
            if (tile != current.Tile)
            {
                current = (tile, tile < 0 ? null : loaded.TryGetValue(tile, out var image) ? image : loaded[tile] = images(tile));
            }

            pixels[x] = current.Image?.At(nearest.Station - tile * TileGrid.Length, nearest.Offset) ?? 0;
        }
    }

    /// <summary>The places of a row's pixels, each where the route passes it most closely.</summary>
    private sealed class PixelRow(Route route, int width)
    {
        private readonly RoutePlaces _places = new(route, TileGrid.Reach, (width / RoutePlaces.Lanes + 1) * RoutePlaces.Lanes);
        private readonly double[] _x = new double[width], _y = new double[width];

        public StationOffset[] Nearest { get; } = new StationOffset[width];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Locate(Vec2 first, Vec2 second)
        {
            for (var i = 0; i < width; i++)
            {
                ((_x[i], _y[i]), Nearest[i]) = (first + (second - first) * i, new(-1, double.PositiveInfinity));
            }

            for (var (pass, hasMore) = (0, true); hasMore; pass++)
            {
                hasMore = _places.Find(_x, _y, new(1, 1), pass);
                for (var i = 0; i < width; i++)
                {
                    if (!double.IsNaN(_places.Stations[i]) && Math.Abs(_places.Offsets[i]) < Math.Abs(Nearest[i].Offset))
                    {
                        Nearest[i] = new(_places.Stations[i], _places.Offsets[i]);
                    }
                }
            }
        }
    }
}
