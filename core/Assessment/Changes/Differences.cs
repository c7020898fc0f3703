using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Assessment.Changes;

/// <summary>
/// What has changed from one revision of an asset to another. It needs their records alone, since those keep what was hidden.
/// </summary>
internal static class Differences
{
    // Metres by which two surveys of a structure may differ in a place.
    private const double Steady = 0.05;

    /// <summary>Only the later of two knows what the earlier had not seen, so looking back is looking forward, mirrored.</summary>
    public static List<Change> Between(Revision from, Revision to) =>
        from.Number <= to.Number ? Between(from.Model, to.Model) : Back(from.Model, to.Model);

    /// <summary>In order of station.</summary>
    public static List<Change> Between(AssetModel before, AssetModel after) =>
    [
        .. (after.Kind.IsStructure() ? OfStructure(before, after) : CorridorChanges.Between(before, after))
            .Concat(OfDefects(before, after))
            .OrderBy(change => change.Stations.Start),
    ];

    /// <summary>What would undo the changes, in the stations of the earlier.</summary>
    public static List<Change> Back(AssetModel later, AssetModel earlier) =>
    [
        .. Between(earlier, later).Select(change => Undone(change, later.Axis.Alignment, earlier.Axis.Alignment))
            .OrderBy(change => change.Stations.Start),
    ];

    private static Change Undone(Change change, Alignment own, Alignment onto)
    {
        double Carried(double station) =>
            own.Horizontal.SequenceEqual(onto.Horizontal) ? station : onto.Locate(own.PlanAt(station, 0)).Station;
        var (start, end) = (Carried(change.Stations.Start), Carried(change.Stations.End));
        return change with
        {
            Type = change.Type switch
            {
                ChangeType.New => ChangeType.Gone,
                ChangeType.Gone or ChangeType.Repaired => ChangeType.New,
                ChangeType.Grown => ChangeType.Smaller,
                var same => same,
            },
            Stations = new(Math.Min(start, end), Math.Max(start, end)),

            // A move has no sign, and cant has the other one already on an axis that runs the other way.
            Amount = change.Type == ChangeType.Moved || change.Type == ChangeType.Cant && start > end ? change.Amount : -change.Amount,
        };
    }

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
