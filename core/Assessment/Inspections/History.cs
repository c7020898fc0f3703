using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Follows one defect through the inspections, from the first that saw it.</summary>
internal sealed class History(string defect, IReadOnlyList<DefectEdit> edits)
{
    private readonly List<DefectState> _states = [];

    // Since it was last new, oldest first.
    private readonly List<Sighting> _seen = [];

    /// <param name="inspections">Oldest first.</param>
    /// <param name="until">Repairs after this date are left out.</param>
    public List<DefectState> Through(IEnumerable<Inspection> inspections, DateOnly until)
    {
        var repairs = edits.Select(edit => edit.Repaired).OfType<DateOnly>().Where(date => date <= until).ToHashSet();
        var byDate = inspections.ToDictionary(inspection => inspection.Date);
        foreach (var date in byDate.Keys.Union(repairs).Order())
        {
            var inspection = byDate.GetValueOrDefault(date);
            var sighting = inspection?.Of(defect) is { } found ? Edited(found, date) : null;
            if (sighting is not null || _states.Count > 0)
            {
                var state = sighting is not null ? Sighted(date, sighting) : Missed(date, inspection);
                _states.Add(repairs.Contains(date) ? new(date, DefectStatus.Repaired, sighting) : state);
            }
        }

        return _states;
    }

    private DefectState Sighted(DateOnly date, Sighting sighting)
    {
        if (_states is [.., { Status: DefectStatus.Repaired }])
        {
            _seen.Clear();
        }

        var status = _seen is [] ? DefectStatus.New : Growth.HasGrown(sighting, _seen) ? DefectStatus.Grown : DefectStatus.Unchanged;

        // A follow-up by id need not say again where it lies.
        if (sighting.Centre is null && _states.FindLast(state => state.Sighting is not null)?.Sighting is { } last
            && last.Element == sighting.Element)
        {
            sighting = sighting with
            {
                Centre = last.Centre,
                Normal = last.Normal,
                Shape = last.Shape,
                Cutter = last.Cutter,
                Lines = last.Lines,
            };
        }

        _seen.Add(sighting);
        return new(date, status, sighting);
    }

    private DefectState Missed(DateOnly date, Inspection? inspection)
    {
        if (inspection is null || _states[^1].Status is DefectStatus.Repaired or DefectStatus.Merged)
        {
            return _states[^1] with { Date = date, Sighting = null };
        }

        var (extent, depth) = (new Extent(_seen[^1]), _seen.Select(each => each.Number(Measures.Depth)).LastOrDefault(d => d is not null));
        return inspection.Swallower(extent) is { } other
            ? new(date, DefectStatus.Merged, null) { Into = other }
            : new(date, inspection.ShowsSound(extent, depth) ? DefectStatus.Repaired : DefectStatus.NotSeen, null);
    }

    private Sighting Edited(Sighting sighting, DateOnly date) => edits.Where(edit => edit.Date == date).Aggregate(
        sighting with { Type = edits.LastOrDefault(edit => edit.Type is not null)?.Type ?? sighting.Type },
        (before, edit) => before with
        {
            Source = edit.Measurements is [] ? before.Source : Source.Person,
            Measurements = [.. before.Measurements.ExceptBy(edit.Measurements.Select(m => m.Name), m => m.Name), .. edit.Measurements],
            Attachments = [.. before.Attachments.UnionBy(edit.Attachments, attachment => attachment.Hash)],
        });
}
