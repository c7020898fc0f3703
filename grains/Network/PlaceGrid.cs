namespace InfraTwin.Grains.Network;

/// <summary>A shard's rows by the cells of a tenth of a degree that they touch.</summary>
internal sealed class PlaceGrid
{
    private const double CellsInDegree = 10;

    private readonly Dictionary<(int X, int Y), HashSet<CatalogRow>> _cells = [];

    public PlaceGrid(IEnumerable<CatalogRow> rows)
    {
        foreach (var row in rows)
        {
            Add(row);
        }
    }

    public void Add(CatalogRow row)
    {
        foreach (var cell in CellsOf(row))
        {
            (_cells.GetValueOrDefault(cell) ?? (_cells[cell] = [])).Add(row);
        }
    }

    public void Remove(CatalogRow row)
    {
        foreach (var cell in CellsOf(row))
        {
            _cells[cell].Remove(row);
        }
    }

    /// <summary>In no order. Null if it is quicker to go through the rows than through that many cells.</summary>
    public Candidates? Near(double[] bounds, int rows)
    {
        if ((bounds[2] - bounds[0]) * CellsInDegree * (bounds[3] - bounds[1]) * CellsInDegree > rows)
        {
            return null;
        }

        var cells = CellsOf(bounds).Select(_cells.GetValueOrDefault).OfType<HashSet<CatalogRow>>().ToList();
        return new(cells.Sum(cell => cell.Count), cells.SelectMany(cell => cell).Distinct());
    }

    private static int Cell(double degrees) => (int)Math.Floor(degrees * CellsInDegree);

    private static IEnumerable<(int X, int Y)> CellsOf(CatalogRow row) => (row.Place?.Boxes ?? []).SelectMany(CellsOf);

    private static IEnumerable<(int X, int Y)> CellsOf(double[] box) =>
        from x in Enumerable.Range(Cell(box[0]), Cell(box[2]) - Cell(box[0]) + 1)
        from y in Enumerable.Range(Cell(box[1]), Cell(box[3]) - Cell(box[1]) + 1)
        select (x, y);
}
