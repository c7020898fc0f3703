using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Sections;

/// <summary>Tells a member's own points, in the view along it, from those of whatever else is near.</summary>
internal static class Clutter
{
    // Metres: a cell of the view; the widest gap within one section, where a flange shades the web; and the rim of the view.
    private const double Cell = 0.025, WidestGap = 0.11, Rim = 0.1;

    // Of the slices along the member. Gussets, crossing members, handrails and leaves fill fewer.
    private const double LeastShare = 0.33;
    private const int Slices = 12;

    // The share of points near a member but not on it from which a slice is left out.
    private const double Foreign = 0.03;

    /// <summary>Those that run on along it, are no part of a deck or a wall, and hang together with the nearest to the axis.</summary>
    /// <param name="view">See <see cref="Sighting.View"/>.</param>
    /// <param name="reach">How far the view extends to each side.</param>
    /// <returns>Them, without the slices in which something crosses; and the share of the length that has any.</returns>
    public static (List<Vec3> Points, double Seen) Without(List<Vec3> view, double reach)
    {
        var cells = view.GroupBy(CellOf)
            .Where(cell => cell.DistinctBy(SliceOf).Count() >= LeastShare * Slices)
            .Select(cell => cell.Key)
            .ToHashSet();
        bool IsSheet(IEnumerable<int> places) => places.Count(at => Math.Abs(at + 0.5) * Cell > reach - Rim) >= 2;
        var rows = cells.GroupBy(cell => cell.Y, cell => cell.X).Where(IsSheet).Select(row => row.Key).ToHashSet();
        var columns = cells.GroupBy(cell => cell.X, cell => cell.Y).Where(IsSheet).Select(column => column.Key).ToHashSet();
        cells.RemoveWhere(cell => rows.Contains(cell.Y) || columns.Contains(cell.X));
        var own = cells.OrderBy(cell => (double.Hypot(cell.X + 0.5, cell.Y + 0.5), cell)).Take(1).ToList();
        cells.ExceptWith(own);
        for (var i = 0; i < own.Count; i++)
        {
            var near = cells.Where(cell => double.Hypot(cell.X - own[i].X, cell.Y - own[i].Y) * Cell <= WidestGap).ToList();
            own.AddRange(near);
            cells.ExceptWith(near);
        }

        // The noise of a face spills into the cells beside it. What lies a little further out belongs to something that crosses.
        HashSet<(int X, int Y)> Around(int margin) =>
        [
            .. from cell in own
            from x in Enumerable.Range(cell.X - margin, 2 * margin + 1).Except(columns)
            from y in Enumerable.Range(cell.Y - margin, 2 * margin + 1).Except(rows)
            select (x, y),
        ];
        var (skin, beyond) = (Around(1), Around(4));
        var slices = view.Where(point => beyond.Contains(CellOf(point))).GroupBy(SliceOf)
            .Select(slice => (Own: slice.Where(point => skin.Contains(CellOf(point))).ToList(), All: slice.Count()))
            .Where(slice => slice.Own.Count > 0)
            .OrderBy(slice => (double)slice.All / slice.Own.Count)
            .ToList();
        var clean = slices.Where((slice, i) => i < slices.Count / 3 || slice.All < (1 + Foreign) * slice.Own.Count);
        return ([.. clean.SelectMany(slice => slice.Own)], (double)slices.Count / Slices);
    }

    /// <summary>The share of the length that has points.</summary>
    public static double Seen(List<Vec3> view) => (double)view.DistinctBy(SliceOf).Count() / Slices;

    private static (int X, int Y) CellOf(Vec3 point) => ((int)Math.Floor(point.X / Cell), (int)Math.Floor(point.Y / Cell));

    private static int SliceOf(Vec3 point) => Math.Clamp((int)((point.Z + 1) / 2 * Slices), 0, Slices - 1);
}
