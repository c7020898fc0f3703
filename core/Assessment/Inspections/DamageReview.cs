using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Inspections;

/// <summary>What a person should look at after the inspections.</summary>
internal static class DamageReview
{
    private const double LeastSure = 0.5;

    public static IEnumerable<ReviewItem> Of(AssetModel model, IReadOnlyList<Correction> corrections)
    {
        var (whole, places) = (model.Axis.Alignment.Stations, new Places(model));

        // Findings by hand do not settle what the last scan left in doubt, nor the other way round.
        var latest = model.Damage.Examinations.GroupBy(examination => examination.Method)
            .SelectMany(alike => alike.Where(examination => examination.Date == alike.Last().Date));
        return
        [
            .. from examination in latest
            from doubt in examination.Doubts.Concat(examination.Registration is { IsAmbiguous: true }
                ? ["The scan fits the model in more than one way, so its defects may lie elsewhere."]
                : [])
            select new ReviewItem(whole, $"Inspection of {examination.Date:O}: {doubt}"),
            .. from defect in model.Damage.Defects
            let doubt = Doubt(defect, places, corrections)
            where doubt is not null
            select new ReviewItem(Stations(defect, model.Axis) ?? places[defect.Element]?.Stations() ?? whole, $"{defect.Id} {doubt}.")
            {
                Object = defect.Id,
            },
        ];
    }

    private static Interval? Stations(Defect defect, Axis axis)
    {
        if (defect.Latest().Centre is not { } centre)
        {
            return null;
        }

        var station = Math.Clamp(axis.Alignment.Locate(centre.Plan).Station, 0, axis.Alignment.Length);
        return new(station, station);
    }

    private static bool IsAdrift(Sighting sighting, Places places) =>
        new Extent(sighting).Points is [_, ..] points && Array.TrueForAll(points, point => places.On(sighting.Element, point) is null);

    private static string? Doubt(Defect defect, Places places, IReadOnlyList<Correction> corrections)
    {
        if (defect.Verdict == Verdict.Rejected)
        {
            var judged = corrections.LastOrDefault(each => each.Type == CorrectionType.Reject && each.Subject == defect.Id)?.Edit?.Date;
            List<Sighting> then = [.. defect.History.Where(state => state.Date <= judged).Select(s => s.Sighting).OfType<Sighting>()];
            return Growth.HasGrown(defect.Latest(), then) ? $"was rejected as it stood on {judged:O}, but has grown since" : null;
        }

        return !defect.IsPresent() ? null
            : places[defect.Element] is null ? $"lies on {defect.Element}, which the model no longer has"
            : IsAdrift(defect.Latest(), places) ? $"no longer lies on {defect.Element}, which has moved or changed"
            : defect.Verdict == Verdict.Open && defect.Latest().Confidence < LeastSure ? "is uncertain: confirm or reject it"
            : null;
    }
}
