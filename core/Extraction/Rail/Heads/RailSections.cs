using System.Numerics;
using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Rail.Heads;

/// <summary>A rail at a whole station of the route, from the points within half a metre of it.</summary>
/// <param name="Station">Of the route.</param>
/// <param name="Head">In the route's frame.</param>
/// <param name="Slope">Metres to the left for each metre along.</param>
/// <param name="AboveBed">The height of its top.</param>
internal sealed record RailSection(int Station, Head Head, double Slope, double AboveBed);

/// <summary>Links a tile's ridges into lines, gathers the points along each, and fits a head to every metre of them.</summary>
internal sealed class RailSections
{
    // Metres around a ridge's top in which its head lies.
    private const float Aside = 0.075f, Above = 0.03f, Below = 0.075f;

    private const int FewestRidges = 8, MostPoints = 512, MostRails = 64;

    // Points are kept in tenths of a millimetre.
    private const float Units = 10_000;

    // By the metre of the tile that they are centred on, with a bit for each in every cell that it may have points in.
    private readonly List<Slice>[] _slices = [.. Enumerable.Range(0, TileGrid.Span + 1).Select(_ => new List<Slice>())];
    private readonly ulong[] _masks = new ulong[(TileGrid.Span + 1) * Grid.Columns];

    private static CellGrid Grid => Ground.Grid with { Lead = 500 };

    public static List<RailSection> Find(int tile, Ground ground, IEnumerable<ArraySegment<TilePoint>> points, RailOptions options)
    {
        var sections = new RailSections();
        var lines = Linker.Link(RailRidges.Find(ground, points, options.RailHeights), ridge => ridge.Top, options.Rails)
            .Where(line => line.Count >= FewestRidges);
        foreach (var line in lines.OrderByDescending(line => line.Count))
        {
            sections.Lay(line);
        }

        foreach (var block in CellGrid.Batches(points))
        {
            sections.Gather(block);
        }

        return
        [
            .. from row in sections._slices
            from slice in row
            let head = slice.Fit()
            where head is not null
            orderby slice.Top.X, head.Middle()
            select new RailSection(TileGrid.Origin(tile) + (int)slice.Top.X, head, Math.Round(slice.Course.Y, 4), slice.AboveBed),
        ];
    }

    private void Lay(List<Ridge> line)
    {
        var (first, last) = (line[0].Top.X, line[^1].Top.X);
        double[] Smoothed(Func<Vec3, double> part)
        {
            var values = Enumerable.Repeat(double.NaN, (int)Math.Round((last - first) / RailRidges.RowLength) + 1).ToArray();
            line.ForEach(ridge => values[(int)Math.Round((ridge.Top.X - first) / RailRidges.RowLength)] = part(ridge.Top));
            return Smoothing.Smooth(values, scale: 4);
        }

        var (offsets, heights, bed) = (Smoothed(top => top.Y), Smoothed(top => top.Z), line.Select(ridge => ridge.AboveBed).Median());
        Vec3 At(double along) => (along - first) / RailRidges.RowLength is var row
            ? new(along, Smoothing.Interpolate(offsets, row), Smoothing.Interpolate(heights, row))
            : default;
        for (
            var metre = Math.Max((int)Math.Ceiling(first), TileGrid.Overlap);
            metre < Math.Min(last, TileGrid.Span - TileGrid.Overlap);
            metre++)
        {
            var (slice, row) = (new Slice(At(metre), (At(metre + 0.25) - At(metre - 0.25)) * 2, Math.Round(bed, 3)), _slices[metre]);
            if (row.Count < MostRails && !row.Exists(other => Math.Abs(other.Top.Y - slice.Top.Y) < Aside))
            {
                var reach = Aside + Math.Abs(slice.Course.Y) / 2;
                for (var column = Ground.ColumnAt(slice.Top.Y - reach); column <= Ground.ColumnAt(slice.Top.Y + reach); column++)
                {
                    _masks[metre * Grid.Columns + column] |= 1UL << row.Count;
                }

                row.Add(slice);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<TilePoint> points)
    {
        var cells = Grid.CellsOf(points, stackalloc int[CellGrid.Batch]);
        var masks = _masks;
        for (var i = 0; i < cells.Length; i++)
        {
            for (var mask = cells[i] >= 0 ? masks[cells[i]] : 0; mask != 0; mask &= mask - 1)
            {
                _slices[cells[i] / Grid.Columns][BitOperations.TrailingZeroCount(mask)].Add(points[i]);
            }
        }
    }

    /// <summary>A metre of a line, with its points seen along its course.</summary>
    private sealed record Slice(Vec3 Top, Vec3 Course, double AboveBed)
    {
        // A hash, then offset and height. Those with the least hashes are kept, so their order does not matter.
        private readonly List<ulong> _points = [];

        public void Add(TilePoint point)
        {
            var away = new Vec3(point.Along, point.Offset, point.Height) * 0.001 - Top;
            away -= Course * away.X;
            if (Math.Abs(away.Y) < Aside && away.Z is < Above and > -Below)
            {
                var hash = Unsafe.BitCast<TilePoint, ulong>(point with { Intensity = 0 }) * 0x9E37_79B9_7F4A_7C15 >> 32;
                _points.Add(hash << 32 | (uint)(ushort)(short)(away.Y * Units) << 16 | (ushort)(short)(away.Z * Units));
                Thin(beyond: 4 * MostPoints);
            }
        }

        public Head? Fit()
        {
            Thin(beyond: 0);
            static Measured Moved(Measured part, double by) => new(Math.Round(part.Value + by, 5), Math.Round(part.Error, 5));
            return HeadProfile.Fit([.. _points.Select(bits => new Vec2((short)(bits >> 16), (short)bits) / Units)]) is { } head
                ? new(Moved(head.Right, Top.Y), Moved(head.Left, Top.Y), Moved(head.Top, Top.Z), Math.Round(head.Scatter, 5))
                : null;
        }

        private void Thin(int beyond)
        {
            if (_points.Count > beyond)
            {
                _points.Sort();
                _points.RemoveRange(Math.Min(MostPoints, _points.Count), Math.Max(0, _points.Count - MostPoints));
            }
        }
    }
}
