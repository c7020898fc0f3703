using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>An asset's damage in the public types.</summary>
internal static class DamageAnswers
{
    public static List<AssetDefect> Defects(AssetModel model)
    {
        var names = model.Findings()
            .ToDictionary(finding => finding.Id, finding => (finding as Element)?.Name ?? (finding as Member)?.Name);
        var groups = model.Damage.Groups.SelectMany(group => group.Defects, (group, id) => (id, group))
            .ToLookup(each => each.id, each => Describe(each.group));
        return
        [
            .. model.Damage.Defects.Select(defect => new AssetDefect(
                defect.Id, Wording.Word(defect.Type), defect.Element, Wording.Word(defect.History[^1].Status), Wording.Word(defect.Verdict),
                defect.IsPresent(), [.. defect.History.Select(Describe)])
            {
                ElementName = names.GetValueOrDefault(defect.Element),
                Code = defect.Code,
                Note = defect.Note,
                Causes = defect.Causes,
                Groups = [.. groups[defect.Id]],
                Growth = defect.Growth,
            }),
        ];
    }

    public static List<AssetInspection> Inspections(Damage damage)
    {
        var states = damage.Defects.Where(defect => defect.Verdict != Verdict.Rejected)
            .SelectMany(Counted)
            .ToLookup(state => state.Date, state => state.Status);
        return
        [
            .. damage.Inspections().Select(day =>
                new AssetInspection(day.Key, [.. day.Select(Describe)], states[day.Key].Order().CountBy(Wording.Word).ToDictionary())),
        ];
    }

    /// <summary>What is repaired or merged counts once.</summary>
    private static IEnumerable<DefectState> Counted(Defect defect) => defect.History.Where((state, i) =>
        state.Status is not (DefectStatus.Repaired or DefectStatus.Merged) || i == 0 || defect.History[i - 1].Status != state.Status);

    private static FindingGroup Describe(DefectGroup group) => new(group.Name, group.Process, group.Condition, group.Defects);

    private static AttachedFile Describe(Attachment attachment) => new(attachment.Name, attachment.Size, attachment.Hash);

    private static Observation Describe(DefectState state) => state.Sighting is not { } seen
        ? new(state.Date, Wording.Word(state.Status)) { Into = state.Into }
        : new(state.Date, Wording.Word(state.Status))
        {
            Source = Wording.Word(seen.Source),
            Confidence = seen.Confidence,
            Position = seen.Centre is { } centre ? [centre.X, centre.Y, centre.Z] : null,
            Measurements = [.. seen.Measurements.Select(each => Reading.Of(each.Name, each.Value(), each.Uncertainty))],
            Attachments = [.. seen.Attachments.Append(seen.Texture?.Image).OfType<Attachment>().Distinct().Select(Describe)],
            Note = seen.Note,
        };

    private static AssetExamination Describe(Examination examination) =>
        new(examination.Id, Wording.Word(examination.Method), [.. examination.Sightings.Select(sighting => sighting.Defect!)])
        {
            Inspector = examination.Inspector,
            Kind = examination.Kind,
            Note = examination.Note,
            Files = examination.Files,
            Documents = [.. examination.Documents.Select(Describe)],
            RegistrationError = examination.Registration?.Error,
            Inspected = examination.Elements.Sum(check => check.Area) is > 0 and var area
                ? Math.Round(examination.Elements.Sum(check => check.Area * check.Inspected) / area, 3)
                : null,
            Doubts = examination.Doubts,
        };
}
