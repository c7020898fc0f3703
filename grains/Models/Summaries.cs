using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Railways;
using InfraTwin.Exchange.Changes;
using InfraTwin.Geometry;
using InfraTwin.Grains.Network;

namespace InfraTwin.Grains.Models;

internal static class Summaries
{
    private const double StretchLength = 500;

    /// <summary>With all that the network is queried by.</summary>
    public static Summary Of(Revision revision)
    {
        var (model, summary) = (revision.Model, Of(revision.Model));
        return summary with
        {
            Place = Place.Of(model, Array.ConvertAll(summary.Stretches, stretch => stretch.Bounds)),
            Standing = Standing.Of(model.Condition?.Summary ?? ConditionSummary.Unknown, Intervals.Of(revision)),
            Defects = DefectDigest.Of(model.Damage),
            Surveyed = model.Resurveyed?.Latest,
            Changes = model.Resurveyed?.Changes.Count ?? 0,
            KindsOfChange = model.Resurveyed?.Kinds(),
        };
    }

    public static Summary Of(AssetModel model)
    {
        var (road, length) = (model.Road, model.Axis.Alignment.Length);
        var count = Math.Max(1, (int)Math.Round(length / StretchLength));
        var (outline, exceedances) = (model.Outline(), TrackGeometry.Exceedances(model));
        var stretches = outline.GroupBy(section => Math.Min(count - 1, (int)(section.Station / StretchLength))).Select(sections =>
        {
            var distances = new Interval(
                sections.Key * StretchLength,
                sections.Key + 1 < count ? (sections.Key + 1) * StretchLength : length);
            var (from, to) = model.Chainage.At(distances);
            return new Stretch(
                Math.Round(Math.Min(from, to), 3),
                Math.Round(Math.Max(from, to), 3),
                Bounds(sections),
                road.Lanes.Count(lane => lane.Stations().Contains(distances.Middle)),
                model.Review.Count(item => item.Stations.Intersect(distances).Length >= 0),
                exceedances.Count(exceedance => exceedance.Stations.Intersect(distances).Length >= 0));
        });
        return new(
            model.Kind,
            model.Crs.Label(),
            length,
            Bounds(outline),
            road.Lanes.Count,
            road.Markings.Count,
            model.Axis.Alignment.Horizontal.Count,
            model.Axis.Plan.Rms,
            model.Review.Count,
            [.. stretches],
            road.Roadside.Signs.Count,
            Math.Round(road.Roadside.Guardrails.Sum(guardrail => guardrail.Stations().Length), 1),
            road.Roadside.Overpasses.SelectMany(overpass => overpass.Clearances).Min(clearance => (double?)clearance.Height),
            model.Railway is { Tracks.Count: > 0 } line
                ? new(
                    line.Gauge,
                    line.Tracks.Count,
                    line.Masts.Count,
                    exceedances.Count,
                    line.ClearanceProfile is null ? null : line.Intrusions.Count)
                : null,
            model.Truss is { Members.Count: > 0 } truss ? new(truss.Pattern, truss.Members.Count, truss.Nodes.Length) : null,
            model.Kind == AssetKind.Bridge ? Of(model.Bridge) : null,
            model.Damage is { Examinations: [.., var latest] } damage
                ? new(damage.Present().Count(), damage.Present().Count(defect => defect.Verdict == Verdict.Open), latest.Date)
                : null);
    }

    /// <summary>Of two boxes given as least x, least y, greatest x and greatest y.</summary>
    public static bool Overlap(double[] a, double[] b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

    private static BridgeSummary Of(Bridge bridge) => new(
        bridge.Type,
        bridge.Elements.Count,
        [.. bridge.Spans.Select(span => Math.Round(span.Length, 3))],
        bridge.Spans.Min(span => span.Clearance),
        bridge.Elements.Max(element => element.Fit?.Error),
        bridge.Imported?.Schema);

    private static double[] Bounds(IEnumerable<CrossSection> sections)
    {
        var (min, max) = Box.Around(sections.SelectMany(section => section.Points));
        return [Math.Floor(min.X), Math.Floor(min.Y), Math.Ceiling(max.X), Math.Ceiling(max.Y)];
    }
}
