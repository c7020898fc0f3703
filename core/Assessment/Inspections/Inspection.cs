using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Inspections;

/// <summary>What the examinations of one date show together.</summary>
internal sealed class Inspection(IGrouping<DateOnly, Examination> examinations, Places places, IReadOnlySet<string> rejected)
{
    // Shares of a defect's extent.
    private const double LeastSound = 0.8, LeastSwallowed = 0.5;

    // The last to arrive first, so that a sheet that is sent again with a value put right has its way.
    private readonly ILookup<string, Sighting> _sightings = examinations.Reverse()
        .SelectMany(examination => examination.Sightings)
        .ToLookup(sighting => sighting.Defect!);

    private readonly ILookup<string, Lazy<Extent>> _measured = examinations.SelectMany(examination => examination.Sightings)
        .Where(sighting => sighting.Source != Source.Person && !rejected.Contains(sighting.Defect!))
        .ToLookup(sighting => sighting.Element, sighting => new Lazy<Extent>(() => new(sighting)));

    private readonly List<(ElementCheck Check, Lazy<Func<Vec3, double?>> Map)> _scanned =
    [
        .. from examination in examinations
        where examination.Registration is not { IsAmbiguous: true }
        from check in examination.Elements
        where check is { Threshold: not null, Deviations: not null }
        select (check, new Lazy<Func<Vec3, double?>>(check.Deviations!.Unpack)),
    ];

    public DateOnly Date => examinations.Key;

    /// <summary>A defect's sightings as one, with the best geometry among them, and a person's word over a machine's.</summary>
    public Sighting? Of(string defect)
    {
        List<Sighting> all = [.. _sightings[defect].OrderByDescending(each => (each.Source == Source.Person, each.Confidence))];
        if (all is [] or [_])
        {
            return all.FirstOrDefault();
        }

        var placed = all.MaxBy(each =>
            (each.Cutter is not null, each.Lines.Sum(Polyline.Length), each.Shape is not null, each.Centre is not null))!;
        return placed with
        {
            Type = all[0].Type,
            Source = all[0].Source,
            Confidence = all[0].Confidence,
            Measurements = [.. all.SelectMany(each => each.Measurements).DistinctBy(measurement => measurement.Name)],
            Attachments = [.. all.SelectMany(each => each.Attachments).DistinctBy(attachment => attachment.Hash)],
            Texture = placed.Texture ?? all.Select(each => each.Texture).FirstOrDefault(texture => texture is not null),
            Note = all.Select(each => each.Note).FirstOrDefault(note => note is not null),
        };
    }

    /// <summary>The id of another defect that was measured where one lay.</summary>
    public string? Swallower(Extent earlier) => _measured[earlier.Sighting.Element]
        .Select(other => (other.Value.Sighting.Defect, Share: earlier.ShareAt(other.Value)))
        .Where(other => other.Share >= LeastSwallowed)
        .OrderByDescending(other => other.Share)
        .FirstOrDefault().Defect;

    /// <summary>Whether a scan saw the surface whole where material was lost, and would have shown a loss of that depth.</summary>
    public bool ShowsSound(Extent earlier, double? depth)
    {
        var element = earlier.Sighting.Element;
        var surface = new Lazy<Vec3[]>(() => Array.ConvertAll(earlier.Points, point => places.On(element, point)?.Point ?? point));

        // The scan may know the element by the id that it had in another model.
        var isKnown = _scanned.Exists(scanned => scanned.Check.Element == element);
        return earlier.Sighting.Type.IsLoss() && earlier.Points.Length > 0 && _scanned.Exists(scanned =>
            (isKnown ? scanned.Check.Element == element : places[scanned.Check.Element] is null)
            && depth > scanned.Check.Threshold
            && surface.Value.Zip(earlier.Points, (foot, point) => scanned.Map.Value(foot) ?? scanned.Map.Value(point))
                .Average(deviation => deviation > -scanned.Check.Threshold / 2 ? 1 : 0) >= LeastSound);
    }
}
