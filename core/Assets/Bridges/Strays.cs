using InfraTwin.Geometry;

namespace InfraTwin.Assets.Bridges;

/// <summary>Tells a bridge from what lies far off. Exporters leave a marker at the origin, or an element there by mistake.</summary>
internal static class Strays
{
    // Metres of empty space, along any of the three axes, that no parts of one bridge have between them.
    private const double Gap = 500;

    /// <summary>The elements that lie with the axis, or with the greater part of the others.</summary>
    public static List<Element> OnSite(this Bridge bridge, Axis axis) =>
        Without(bridge.Elements, element => element.Mesh.Bounds(), Box.Around(axis.Alignment.Stations.Steps(Gap).Select(axis.PointAt)));

    /// <summary>Of the groups that wide gaps part, the one whose boxes have the greatest sum of diagonals.</summary>
    /// <param name="items">Their order is kept.</param>
    /// <param name="boxOf">In metres.</param>
    /// <param name="links">Boxes that close gaps without being items.</param>
    public static List<T> Without<T>(IReadOnlyList<T> items, Func<T, Box> boxOf, params Box[] links)
    {
        var boxes = items.Select(boxOf).ToList();
        Func<Box, int> Run(Func<Vec3, double> along)
        {
            var runs = Interval.Merge(boxes.Concat(links).Select(box => new Interval(along(box.Min), along(box.Max))), Gap);
            return box => runs.FindIndex(run => run.Contains(along(box.Min)));
        }

        var (x, y, z) = (Run(point => point.X), Run(point => point.Y), Run(point => point.Z));
        var main = boxes.Index().GroupBy(each => (x(each.Item), y(each.Item), z(each.Item)))
            .MaxBy(group => group.Sum(each => each.Item.Size.Length));
        return [.. main?.Select(each => items[each.Index]) ?? []];
    }
}
