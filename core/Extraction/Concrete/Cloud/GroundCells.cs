using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>The ground around a bridge, and as far under it as that runs on without a step.</summary>
internal sealed class GroundCells
{
    // Metres: the most that a bank rises from cell to cell; how deep under a deck's top a surface may be ground, and must be.
    private const double Step = 0.45, Shallowest = 1.5, Deep = 5;

    private readonly Dictionary<Cell, double> _heights;

    public GroundCells(ILookup<Cell, Surfel> cells, Footprint? deck)
    {
        double Depth(Vec3 low) => deck?.TopNear(low) - low.Z ?? double.NaN;

        // Twenty square metres are more than a bush, or the underside of a pier cap.
        _heights = Sheets(cells, low => !(Depth(low) < Shallowest))
            .Where(sheet => sheet.Count(low => !(Depth(low) < Deep)) > Math.Max(80, sheet.Count / 10))
            .SelectMany(sheet => sheet)
            .ToDictionary(Cell.At, low => low.Z);
    }

    /// <summary>A point every two metres.</summary>
    public IEnumerable<Vec3> Points =>
        _heights.Where(cell => ((cell.Key.X | cell.Key.Y) & 3) == 0).Select(c => c.Key.Centre.WithZ(c.Value));

    /// <summary>NaN if none was seen within some cells.</summary>
    public double HeightAt(Vec3 point, int reach = 1) => _heights.TryGetValue(Cell.At(point), out var height)
        ? height
        : Cell.At(point).Around(reach).Where(_heights.ContainsKey).Select(cell => _heights[cell]).Median();

    public bool Holds(Sample sample) => !sample.IsUpright && sample.At.Z < HeightAt(sample.At) + Step;

    /// <summary>The lowest points of the cells, in groups that run on without a step.</summary>
    private static List<List<Vec3>> Sheets(ILookup<Cell, Surfel> cells, Func<Vec3, bool> counts)
    {
        var lowest = cells.Where(cell => cell.Any(surfel => !surfel.Mean.IsUpright))
            .Select(cell => cell.MinBy(surfel => surfel.At.Z)!.At)
            .Where(counts)
            .ToDictionary(Cell.At);
        return Flood.Groups(lowest.Values, (_, low) =>
            Cell.At(low).Around(2).Where(lowest.ContainsKey).Select(near => lowest[near]).Where(near => Math.Abs(near.Z - low.Z) < Step));
    }
}
