using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Grains.Models;

internal static class Summaries
{
    private const double StretchLength = 500;

    public static Summary Of(AssetModel model)
    {
        var (road, length) = (model.Road, model.Axis.Alignment.Length);
        var count = Math.Max(1, (int)Math.Round(length / StretchLength));
        var stretches = road.Surface.GroupBy(section => Math.Min(count - 1, (int)(section.Station / StretchLength))).Select(sections =>
        {
            var stations = new Interval(
                sections.Key * StretchLength,
                sections.Key + 1 < count ? (sections.Key + 1) * StretchLength : length);
            return new Stretch(
                stations.Start,
                Math.Round(stations.End, 3),
                Bounds(sections),
                road.Lanes.Count(lane => lane.Stations().Contains(stations.Middle)),
                model.Review.Count(item => item.Stations.Intersect(stations).Length >= 0));
        });
        return new(
            model.Kind, model.Crs.Label(), length, Bounds(road.Surface), road.Lanes.Count, road.Markings.Count,
            model.Axis.Alignment.Horizontal.Count, model.Axis.Plan.Rms, model.Review.Count, [.. stretches]);
    }

    /// <summary>Of two boxes given as least x, least y, greatest x and greatest y.</summary>
    public static bool Overlap(double[] a, double[] b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

    private static double[] Bounds(IEnumerable<CrossSection> sections)
    {
        var (min, max) = Box.Around(sections.SelectMany(section => section.Points));
        return [Math.Floor(min.X), Math.Floor(min.Y), Math.Ceiling(max.X), Math.Ceiling(max.Y)];
    }
}
