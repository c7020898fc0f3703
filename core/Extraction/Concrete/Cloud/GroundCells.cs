using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>The ground around a bridge, and as far under it as that runs on without a step.</summary>
internal sealed class GroundCells
{
    // Metres: the most that a bank rises from cell to cell; how deep under a deck's top a surface may be ground, and must be.
    private const double Step = 0.45, Shallowest = 1.5, Deep = 5;

    private readonly Dictionary<Cell, double> _heights = [];

    public GroundCells(ILookup<Cell, Surfel> cells, Footprint? deck)
    {
        var lowest = cells.Where(cell => cell.Any(surfel => !surfel.Mean.IsUpright))
            .Select(cell => cell.MinBy(surfel => surfel.At.Z)!.At)
            .Select(low => (Cell: Cell.At(low), Height: low.Z, Depth: deck?.TopNear(low) - low.Z ?? double.NaN))
            .Where(low => !(low.Depth < Shallowest))
            .ToDictionary(low => low.Cell);
        var groups = Flood.Groups(
            lowest.Keys,
            (_, cell) => cell.Around(2).Where(near =>
                lowest.TryGetValue(near, out var low) && Math.Abs(low.Height - lowest[cell].Height) < Step));

        // Twenty square metres are more than a bush, or the underside of a pier cap.
        foreach (var group in groups.Where(group => group.Count(cell => !(lowest[cell].Depth < Deep)) > Math.Max(80, group.Count / 10)))
        {
            group.ForEach(cell => _heights[cell] = lowest[cell].Height);
        }
    }

    /// <summary>A point every two metres.</summary>
    public IEnumerable<Vec3> Points => _heights.Where(cell => ((cell.Key.X | cell.Key.Y) & 3) == 0).Select(c => c.Key.Centre.WithZ(c.Value));

    /// <summary>NaN if none was seen within some cells.</summary>
    public double HeightAt(Vec3 point, int reach = 1) => _heights.TryGetValue(Cell.At(point), out var height)
        ? height
        : Cell.At(point).Around(reach).Where(_heights.ContainsKey).Select(cell => _heights[cell]).Median();

    public bool Holds(Sample sample) => !sample.IsUpright && sample.At.Z < HeightAt(sample.At) + Step;
}
