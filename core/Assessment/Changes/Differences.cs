using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Changes;

/// <summary>
/// What has changed from one revision of an asset to another. It needs their records alone, since those keep what was hidden.
/// </summary>
internal static class Differences
{
    // Metres by which two surveys of a structure may differ in a place.
    private const double Steady = 0.05;

    /// <summary>In order of station.</summary>
    public static List<Change> Between(AssetModel before, AssetModel after) =>
    [
        .. (after.Kind.IsStructure() ? OfStructure(before, after) : CorridorChanges.Between(before, after))
            .Concat(OfDefects(before, after))
            .OrderBy(change => change.Stations.Start),
    ];

    private static IEnumerable<Change> OfStructure(AssetModel before, AssetModel after)
    {
        var (old, recent) = (before.Findings().ToDictionary(each => each.Id), after.Findings().ToDictionary(each => each.Id));
        static Change Of(ChangeType type, IFinding finding, double? amount = null) =>
            new(type, finding is Member ? "member" : "element", finding.Id, finding.Stations(), Moments.Of(finding.Trace()).Mean, amount);
        static Change? Altered(IFinding was, IFinding now) => (was, now) switch
        {
            (Member a, Member b) when (b.Bow ?? 0) - (a.Bow ?? 0) > 0.02 => Of(ChangeType.Bent, now, b.Bow - (a.Bow ?? 0)),
            (Member a, Member b) when a.Section.Shape != b.Section.Shape => Of(ChangeType.Altered, now),
            (Element a, Element b) when a.Type != b.Type => Of(ChangeType.Altered, now),
            (Element a, Element b) when (a.Mesh.Bounds().Size - b.Mesh.Bounds().Size).Length > 4 * Steady => Of(ChangeType.Altered, now),
            _ => null,
        };

        // The whole may lie elsewhere by its survey's positioning.
        var moves = recent.Values.Where(each => old.ContainsKey(each.Id))
            .ToDictionary(each => each.Id, each => Moments.Of(each.Trace()).Mean - Moments.Of(old[each.Id].Trace()).Mean);
        var usual = new Vec3(
            moves.Values.Select(m => m.X).Median(),
            moves.Values.Select(m => m.Y).Median(),
            moves.Values.Select(m => m.Z).Median());
        return old.Values.Where(each => !recent.ContainsKey(each.Id))
            .Select(each => Of(ChangeType.Gone, each))
            .Concat(
                recent.Values.Select(each =>
                    !old.TryGetValue(each.Id, out var was)
                        ? Of(ChangeType.New, each)
                        : Altered(was, each)
                            ?? ((moves[each.Id] - usual).Length is > 2 * Steady and var by ? Of(ChangeType.Moved, each, by) : null)))
            .OfType<Change>();
    }

    private static IEnumerable<Change> OfDefects(AssetModel before, AssetModel after)
    {
        var (old, hosts) = (before.Damage.Present().ToDictionary(defect => defect.Id), after.Findings().ToDictionary(each => each.Id));
        return from defect in after.Damage.Defects
               where defect.Verdict != Verdict.Rejected
               let was = old.GetValueOrDefault(defect.Id)
               let type = (was, defect.History[^1].Status) switch
               {
                   (null, _) => defect.IsPresent() ? ChangeType.New : null,
                   (_, DefectStatus.Repaired) => ChangeType.Repaired,
                   _ => defect.History.Any(state => state.Date > was.History[^1].Date && state.Status == DefectStatus.Grown)
                       ? ChangeType.Grown
                       : (ChangeType?)null,
               }
               where type is not null
               let place = defect.Latest().Centre ?? hosts.GetValueOrDefault(defect.Element)?.Trace().First() ?? after.Axis.PointAt(0)
               let station = after.Axis.Alignment.Locate(place.Plan).Station
               select new Change(type!.Value, "defect", defect.Id, new(station, station), place);
    }
}
