using System.Collections.Concurrent;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>Where the deck is in plan: the largest level surface that has something else under it.</summary>
internal sealed class Footprint
{
    // Square metres of the smallest deck; metres of the thinnest slab, and of the least headroom.
    private const double LeastArea = 15, Thinnest = 0.13, Headroom = 1.5;

    // Cells of a deck that a pier or a shadow may hide.
    private const int Hidden = 5;

    private readonly ConcurrentDictionary<Cell, double> _heights = [];

    private Footprint(List<List<Surfel>> decks)
    {
        Tops = decks[0].ToDictionary(top => Cell.At(top.At));
        OtherArea = decks.Skip(1).Sum(deck => deck.Count) * Cell.Size * Cell.Size;
    }

    /// <summary>The highest level surfel of each cell: the deck's top if that was seen, and otherwise its underside.</summary>
    public Dictionary<Cell, Surfel> Tops { get; }

    /// <summary>Square metres of further decks or roofs.</summary>
    public double OtherArea { get; }

    /// <summary>Null if the scan shows no deck.</summary>
    public static Footprint? Find(ILookup<Cell, Surfel> cells)
    {
        var tops = cells.Select(Top).OfType<Surfel>().ToList();
        var decks = Decks(tops.Where(top => cells[Cell.At(top.At)].Any(other => IsUnder(other, top))));

        // Seen only from below, a deck over water has a single layer. That lies above the feet of the walls.
        if (decks is not [var largest, ..] || largest.Count(top => IsTwofold(cells[Cell.At(top.At)], top)) < largest.Count / 3)
        {
            var roofed = decks.SelectMany(deck => deck).ToHashSet();
            var high =
                cells.SelectMany(cell => cell).Where(surfel => surfel.Mean.IsUpright).Select(wall => wall.At.Z).Quantile(0.03) + Headroom;
            var ground = cells.Count(cell => cell.Any(surfel => surfel.At.Z < high) && !cell.Any(surfel => surfel.Mean.IsUpright));
            decks = Decks(tops.Where(top => roofed.Contains(top) || top.At.Z > high))
                .ConvertAll(deck => ground < deck.Count / 4 ? deck : Between(deck, deck.FindAll(roofed.Contains)))
                .FindAll(deck => deck.Count > 0);
        }

        return decks.Count > 0 ? new(decks) : null;
    }

    /// <summary>The height of the top at a place, or just beside it; NaN elsewhere.</summary>
    public double TopNear(Vec3 point) => _heights.GetOrAdd(
        Cell.At(point),
        static (cell, tops) => cell.Around(2).Select(tops.GetValueOrDefault).OfType<Surfel>().Select(top => top.At.Z).Median(),
        Tops);

    /// <summary>A leaf may be flat, but has no other in its plane.</summary>
    private static Surfel? Top(IEnumerable<Surfel> cell)
    {
        var level = cell.Where(surfel => surfel.Mean.IsLevel).OrderByDescending(surfel => surfel.At.Z).ToList();
        return level.Find(top => level.Count(other => Math.Abs((other.At - top.At).Dot(top.Mean.Normal)) < 0.03) >= 3);
    }

    private static bool IsUnder(Surfel other, Surfel top) =>
        top.At.Z - other.At.Z > Headroom
        || other.Mean.IsLevel && other.At.Z < top.At.Z && Math.Abs((other.At - top.At).Dot(top.Mean.Normal)) > Thinnest;

    /// <summary>Whether a top and an underside both cover most of a cell, which a girder's flanges do not.</summary>
    private static bool IsTwofold(IEnumerable<Surfel> cell, Surfel top) => cell
        .Where(surfel => surfel.Mean.IsLevel && top.At.Z - surfel.At.Z < 3)
        .CountBy(surfel => top.At.Z - surfel.At.Z > Thinnest)
        .Count(layer => layer.Value * Surfels.Area > 0.65 * Cell.Size * Cell.Size) == 2;

    /// <summary>From bank to bank, which leaves out the road beyond.</summary>
    private static List<Surfel> Between(List<Surfel> deck, List<Surfel> roofed)
    {
        var direction = Moments.Of(deck.Select(top => top.At)).InPlan().Direction;
        var along = roofed.Select(top => top.At.Plan.Dot(direction)).Extent(0);
        return deck.FindAll(top => along.Contains(top.At.Plan.Dot(direction)));
    }

    /// <summary>Without what is too narrow, such as the top of a wall.</summary>
    private static List<List<Surfel>> Decks(IEnumerable<Surfel> roofs)
    {
        var byCell = roofs.ToDictionary(top => Cell.At(top.At));
        IEnumerable<Surfel> Near(Surfel top, int cells) => Cell.At(top.At).Around(cells).Select(byCell.GetValueOrDefault).OfType<Surfel>();
        var wide = byCell.Values.Where(top => Near(top, 2).Count() > 12).ToList();
        return Flood.Groups(wide, (_, top) => Near(top, 1).Union(Near(top, Hidden).Where(near => Math.Abs(near.At.Z - top.At.Z) < 1)))
            .FindAll(deck => deck.Count * Cell.Size * Cell.Size >= LeastArea);
    }
}
