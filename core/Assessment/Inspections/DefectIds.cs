using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Tells which defects new examinations have sighted. One that lies where a known one lay takes over its id.</summary>
internal static class DefectIds
{
    private const string Prefix = "defect-";

    // Of the smaller of two sightings. A defect that grows covers all that it was, so this allows for one that is partly hidden.
    private const double LeastOverlap = 0.3;

    /// <summary>Null if the text is no defect's id.</summary>
    public static int? Number(string? id) =>
        id?.StartsWith(Prefix, StringComparison.Ordinal) == true
        && int.TryParse(id.AsSpan(Prefix.Length), out var number) && number is > 0 and < 1_000_000_000 && id == Prefix + number
            ? number
            : null;

    /// <summary>
    /// A sighting that has a defect's id keeps it. Any other text in its place is a label: it holds for all that are added
    /// together, among their causes too, and gives way to an id.
    /// </summary>
    /// <param name="added">Those that are known already are left out, but their labels still hold.</param>
    /// <param name="known">The asset's, with their sightings on its present elements.</param>
    /// <param name="last">The greatest number that the asset has given to a defect.</param>
    public static List<Examination> Assign(IReadOnlyList<Examination> added, IReadOnlyList<Examination> known, int last)
    {
        var seen = known.SelectMany(Placed).ToList();
        var (named, labels) = (new List<Examination>(), new Dictionary<string, string>());
        last = Math.Max(last, Last(added));
        string? IdOf(string? text) => Number(text) is not null ? text : text is null ? null : labels.GetValueOrDefault(text);
        var repeated =
            from again in added
            join first in known on again.Id equals first.Id
            from pair in again.Sightings.Zip(first.Sightings)
            select pair;
        foreach (var (sent, kept) in repeated)
        {
            labels[sent.Defect ?? kept.Defect!] = kept.Defect!;
        }

        foreach (var examination in added.ExceptBy(known.Select(each => each.Id), each => each.Id).OrderBy(each => each.Date))
        {
            var ids = examination.Sightings.Select(sighting => IdOf(sighting.Defect)).ToArray();
            Match(examination, seen, ids);
            var sightings = new List<Sighting>();
            foreach (var (sighting, matched) in examination.Sightings.Zip(ids))
            {
                var id = IdOf(sighting.Defect) ?? matched ?? $"{Prefix}{++last}";
                labels[sighting.Defect ?? id] = id;
                sightings.Add(sighting with { Defect = id });
            }

            named.Add(examination with { Sightings = sightings });
            seen.AddRange(Placed(named[^1]));
        }

        return named.ConvertAll(examination =>
            examination.With(each => each with { Causes = [.. each.Causes.Select(IdOf).OfType<string>()] }));
    }

    /// <summary>The greatest number in their ids.</summary>
    public static int Last(IEnumerable<Examination> examinations) =>
        examinations.SelectMany(examination => examination.Sightings).Max(sighting => Number(sighting.Defect)) ?? 0;

    private static IEnumerable<(DateOnly Date, Extent Extent)> Placed(Examination examination) =>
        examination.Sightings.Select(sighting => (examination.Date, new Extent(sighting)));

    /// <summary>Fills in ids one to one: the nearest date first, the earlier of two, and then the greatest overlap.</summary>
    private static void Match(Examination examination, List<(DateOnly Date, Extent Extent)> seen, string?[] ids)
    {
        var (taken, byElement) = (ids.OfType<string>().ToHashSet(), seen.ToLookup(old => old.Extent.Sighting.Element));
        var pairs =
            from each in examination.Sightings.Index()
            where ids[each.Index] is null
            let extent = new Extent(each.Item)
            from old in byElement[each.Item.Element]
            let shares = old.Date == examination.Date && (each.Item.Source, old.Extent.Sighting.Source) is (Source.Person, Source.Person)
                ? [IsRepeat(each.Item, old.Extent.Sighting) ? 1 : 0]
                : new[] { extent.ShareAt(old.Extent), old.Extent.ShareAt(extent) }
            where shares.Max() >= LeastOverlap
            orderby Math.Abs(old.Date.DayNumber - examination.Date.DayNumber), old.Date, shares.Sum() descending,
                (each.Item.Centre - old.Extent.Sighting.Centre)?.Length
            select (each.Index, Id: old.Extent.Sighting.Defect!);
        foreach (var (index, id) in pairs.ToList())
        {
            ids[index] ??= taken.Add(id) ? id : null;
        }
    }

    /// <summary>A person's two findings of one day are two defects, unless a sheet is sent again with rows added or put right.</summary>
    private static bool IsRepeat(Sighting a, Sighting b) =>
        (a.Type, a.Centre) == (b.Type, b.Centre)
        && (a.Centre is not null || a.Note == b.Note && a.Measurements.SequenceEqual(b.Measurements));
}
