using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Deck;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Superstructure;

/// <summary>
/// What runs on along a deck, seen from its end: X is the offset to the left and Y the height. Traffic and plants drop out.
/// </summary>
internal sealed class TypicalSection
{
    /// <summary>Metres between its points.</summary>
    public const double Grain = 0.02;

    // The share of the length along which a face must have been seen.
    private const double Persistent = 0.25;

    private readonly HashSet<Cell> _crossed;

    public TypicalSection(Site site)
    {
        var across = site.All.Where(each => each.IsTransverse && each.At.Z < -0.1 && each.At.Z > site.BottomAt(each.At.X) - 2.5).ToList();
        var counts = across.CountBy(each => Cell.At(each.At)).Where(cell => cell.Value >= 4);
        _crossed = [.. counts.SelectMany(cell => cell.Key.Around(1))];

        // Of a haunched span, the shallow part.
        var shallow = site.Stations.Steps(1).Select(site.BottomAt).Quantile(0.7) - 0.04;
        var surfels = site.All.FindAll(each => site.IsOnDeck(each.At) && !IsCrossed(each.At) && Math.Abs(each.Local.Normal.X) < 0.4
            && site.BottomAt(each.At.X) > shallow && each.At.Z > shallow - 0.25);
        var metres = surfels.GroupBy(each => (int)Math.Floor(each.At.Y / Cell.Size))
            .ToDictionary(strip => strip.Key, strip => strip.DistinctBy(each => (int)each.At.X).Count());
        var cells = Gather(site, surfels);
        int Fullest((int X, int Y) key) => new Cell(key.X, key.Y).Around(1).Max(near => cells.GetValueOrDefault((near.X, near.Y)).Count);
        var usual = metres.Values.DefaultIfEmpty().Max();

        // Noise spills from a face into the cells beside it.
        var points = cells.Where(cell => cell.Value.Count > 0.2 * Fullest(cell.Key))
            .Select(cell => (Mean: cell.Value.Sum / cell.Value.Count, cell.Value.Metres))
            .Where(cell =>
                cell.Metres > Persistent * Math.Max(usual / 2, metres.GetValueOrDefault((int)Math.Floor(cell.Mean.X / Cell.Size))));
        var decks = Flood.Runs(points.Select(cell => cell.Mean), point => point.X, 1);
        Points = decks.MaxBy(deck => deck[^1].X - deck[0].X) ?? [];
        HasNeighbour = decks.Count(deck => deck[^1].X - deck[0].X > 2) > 1;
    }

    /// <summary>From right to left.</summary>
    public List<Vec2> Points { get; }

    /// <summary>Whether another deck runs beside it.</summary>
    public bool HasNeighbour { get; }

    /// <summary>Whether a crossbeam or a support is near a place.</summary>
    public bool IsCrossed(Vec3 local) => _crossed.Contains(Cell.At(local));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dictionary<(int X, int Y), (Vec2 Sum, int Count, int Metres, int Last)> Gather(Site site, List<Placed> surfels)
    {
        var cells = new Dictionary<(int X, int Y), (Vec2 Sum, int Count, int Metres, int Last)>();
        foreach (var each in surfels.OrderBy(each => each.At.X))
        {
            var metre = (int)each.At.X;
            foreach (var point in site.Surfels.Points(each.Surfel))
            {
                var (_, offset, height) = site.Frame.Local(point.At, metre);
                ref var cell = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    cells, ((int)Math.Floor(offset / Grain), (int)Math.Floor(height / Grain)), out var isKnown);
                cell = (cell.Sum + new Vec2(offset, height), cell.Count + 1, cell.Metres + (isKnown && cell.Last == metre ? 0 : 1), metre);
            }
        }

        return cells;
    }
}
