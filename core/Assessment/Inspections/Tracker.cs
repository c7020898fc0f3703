using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Works out an asset's damage from its examinations and a person's corrections, and has it rated.</summary>
internal static class Tracker
{
    /// <param name="model">Corrected and enriched. The damage that it has gives way, with the review items for that.</param>
    /// <param name="log">As they arrived, with their defects' ids.</param>
    /// <param name="corrections">Those in force.</param>
    /// <param name="until">What happened after this date is left out.</param>
    public static AssetModel Apply(
        AssetModel model, IEnumerable<Examination> log, IReadOnlyList<Correction> corrections, DateOnly? until = null)
    {
        var (places, last) = (new Places(model), until ?? DateOnly.MaxValue);
        var said = corrections.Where(correction => correction.Subject is not null).ToLookup(correction => correction.Subject!);
        var rejected = said.Where(about => VerdictOf(about) == Verdict.Rejected).Select(about => about.Key).ToHashSet();
        var examinations = places.Rehomed(log.Where(each => each.Date <= last && !rejected.Contains(each.Id)).OrderBy(each => each.Date));
        var inspections = examinations.GroupBy(each => each.Date).Select(day => new Inspection(day, places, rejected)).ToList();
        List<Sighting> sightings = [.. examinations.SelectMany(each => each.Sightings)];
        var defects = sightings.GroupBy(sighting => sighting.Defect!).OrderBy(each => DefectIds.Number(each.Key))
            .Select(each => Followed(each, said[each.Key], inspections, last))
            .ToList();
        var damage = new Damage(examinations, Causes.Sound(defects), Groups(sightings, corrections));
        var tracked = model with { Damage = damage };
        tracked = tracked with { Condition = Rater.Rate(tracked, corrections, last) };
        var stale = DamageReview.Of(model, corrections).ToHashSet();
        var review = model.Review.Where(item => !stale.Contains(item)).Concat(DamageReview.Of(tracked, corrections));
        return Acceptance.Apply(
            damage.Examinations is [] && model.Damage.Examinations is []
                ? model with { Condition = tracked.Condition }
                : tracked with { Review = [.. review.OrderBy(item => item.Stations.Start)] },
            corrections);
    }

    /// <summary>A revision as it would have been on a date, with all that people have said since of the defects known by then.</summary>
    public static Revision AsAt(Revision revision, DateOnly date) =>
        revision with { Date = date, Model = Apply(revision.Model, revision.Model.Damage.Examinations, revision.Corrections, date) };

    private static Verdict? VerdictOf(IEnumerable<Correction> said) =>
        said.LastOrDefault(correction => correction.Type is CorrectionType.Confirm or CorrectionType.Reject)?.Type switch
        {
            CorrectionType.Confirm => Verdict.Confirmed,
            CorrectionType.Reject => Verdict.Rejected,
            _ => null,
        };

    private static Defect Followed(
        IGrouping<string, Sighting> sightings,
        IEnumerable<Correction> said,
        List<Inspection> inspections,
        DateOnly until)
    {
        List<DefectEdit> edits = [.. said.Select(correction => correction.Edit).OfType<DefectEdit>()];
        var history = new History(sightings.Key, edits).Through(inspections, until);
        var (latest, byHand) = (
            history.FindLast(s => s.Sighting is not null)!.Sighting!,
            sightings.LastOrDefault(s => s.Source == Source.Person));
        return new(sightings.Key, edits.FindLast(edit => edit.Type is not null)?.Type ?? (byHand ?? latest).Type, latest.Element, history)
        {
            Verdict = VerdictOf(said) ?? sightings.Select(each => each.Verdict).LastOrDefault(verdict => verdict is not null)
                ?? (byHand is null ? Verdict.Open : Verdict.Confirmed),
            Code = LastWord([.. sightings.Select(each => each.Code), .. edits.Select(edit => edit.Code)]),
            Note = LastWord([.. sightings.Select(each => each.Note), .. edits.Select(edit => edit.Note)]),
            Causes = edits.FindLast(edit => edit.Causes is not null)?.Causes ?? [.. sightings.SelectMany(each => each.Causes).Distinct()],
            Growth = Growth.Rates(history[Math.Max(0, history.FindLastIndex(state => state.Status == DefectStatus.New))..]),
        };
    }

    /// <summary>A finding adds its defect to a group, and a correction replaces the group's members if it names any.</summary>
    private static List<DefectGroup> Groups(List<Sighting> sightings, IReadOnlyList<Correction> corrections)
    {
        var known = sightings.Select(sighting => sighting.Defect!).ToHashSet();
        var said = sightings.Where(each => each.Group is not null)
            .Select(each => (Group: each.Group! with { Defects = [each.Defect!] }, Adds: true))
            .Concat(corrections.Where(each => each.Group is not null).Select(each => (Group: each.Group!, Adds: false)));
        return
        [
            .. from words in said.GroupBy(each => each.Group.Name)
            let members = words.LastOrDefault(each => !each.Adds && each.Group.Defects.Count > 0).Group?.Defects
                ?? words.SelectMany(each => each.Group.Defects)
            where members.Any(known.Contains)
            orderby words.Key
            select new DefectGroup(
                words.Key,
                LastWord(words.Select(each => each.Group.Process)),
                [.. members.Where(known.Contains).Distinct()])
            {
                Condition = LastWord(words.Select(each => each.Group.Condition)),
            },
        ];
    }

    /// <summary>An empty text takes back those before it.</summary>
    private static string? LastWord(IEnumerable<string?> texts) =>
        texts.LastOrDefault(text => text is not null) is [_, ..] last ? last : null;
}
