using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Inspections;

/// <summary>
/// How an object is found again in a model that numbers its elements anew: by its GlobalId, or else the middle of its box.
/// </summary>
internal sealed record Landmark(string Id, string GlobalId, Vec3? Centre);

/// <summary>
/// What an asset's damage is worked out from, as its IFC carries it. IFC's own entities cannot say where a scan saw nothing, or what a
/// defect looked like before, so an import restores from this.
/// </summary>
/// <param name="Examinations">On the map.</param>
/// <param name="Corrections">Those about its defects.</param>
/// <param name="Objects">All that the examinations name.</param>
/// <param name="FromMap">To the file's axes in metres when it was written, as <see cref="Registration.Matrix"/> has it.</param>
internal sealed record Dossier(
    IReadOnlyList<Examination> Examinations, IReadOnlyList<Correction> Corrections, IReadOnlyList<Landmark> Objects, double[] FromMap)
{
    /// <summary>Begins the id of an object that the importing model lacks, so that it is not taken for another.</summary>
    private const string Former = "former-";

    // Metres.
    private const double SamePlace = 0.005;

    public static Dossier Of(DamageView view, Affine fromMap)
    {
        var (examinations, defects) = (view.Damage.Examinations, view.Damage.Defects.Select(defect => defect.Id).ToHashSet());
        var ids = examinations.SelectMany(each => each.Sightings.Select(s => s.Element).Union(each.Elements.Select(c => c.Element)));
        return new(
            examinations,
            [.. view.Revision.Corrections.Where(each => each.Group is not null || defects.Contains(each.Subject ?? ""))],
            [
                .. ids.Distinct()
                    .Select(id => view.Host(id))
                    .Select(host => new Landmark(host.Id, host.GlobalId, host.Mesh?.Bounds().Centre)),
            ],
            fromMap.ToNumbers());
    }

    public IEnumerable<Attachment> Attachments() => Examinations.SelectMany(examination => examination.Attachments())
        .Concat(Corrections.SelectMany(correction => correction.Edit?.Attachments ?? []))
        .DistinctBy(attachment => attachment.Location());

    /// <summary>The same damage on the elements that were read from its file, which may have been given another place on the map.</summary>
    public Dossier On(IReadOnlyList<Element> elements, Affine toMap)
    {
        var move = toMap * Affine.FromNumbers(FromMap);
        var isTurned = (move.X - Affine.Identity.X).Length + (move.Y - Affine.Identity.Y).Length > 1e-7;
        var byGlobalId = elements.ToLookup(element => element.Authored?.GlobalId);
        var ids = Objects.DistinctBy(known => known.Id).ToDictionary(known => known.Id, known => byGlobalId[known.GlobalId]
            .Concat(elements.Where(each => known.Centre is { } at && (each.Mesh.Bounds().Centre - move.Point(at)).Length < SamePlace))
            .FirstOrDefault()?.Id);
        string IdOf(string id) => ids.GetValueOrDefault(id) ?? (id.StartsWith(Former, StringComparison.Ordinal) ? id : Former + id);
        ElementCheck Moved(ElementCheck check) => check with
        {
            Element = IdOf(check.Element),
            Shift = move.Direction(check.Shift),

            // Its cubes lie along the map's axes.
            Deviations = isTurned || check.Deviations is not { } map ? null : map with { Origin = move.Point(map.Origin) },
        };
        return this with
        {
            Examinations =
            [
                .. Examinations.Select(each => each.With(sighting => Placed(sighting, move) with { Element = IdOf(sighting.Element) }) with
                {
                    Elements = [.. each.Elements.Select(Moved)],
                    Registration = each.Registration is { } fit ? fit with { Matrix = (move * fit.ToModel()).ToNumbers() } : null,
                    Cloud = null,
                }),
            ],
        };
    }

    /// <summary>
    /// For an asset with a log of its own. A defect that both have takes the asset's id. If the two have parted ways, the ids of the
    /// others may be taken, and become labels.
    /// </summary>
    public Dossier Beside(IReadOnlyList<Examination> log)
    {
        var ids = IdsIn(log);
        var isAhead = ids.All(pair => pair.Key == pair.Value) && log.All(known => Examinations.Any(own => own.Id == known.Id));
        return isAhead ? this : Renamed(id => ids.GetValueOrDefault(id) ?? $"imported {id}");
    }

    /// <summary>Its corrections under the ids that a log has given its defects, without those that the asset has.</summary>
    public IEnumerable<Correction> CorrectionsFor(IReadOnlyList<Examination> log, IReadOnlyList<Correction> known)
    {
        var ids = IdsIn(log);
        return Renamed(id => ids.GetValueOrDefault(id, id))
            .Corrections.ExceptBy(known.Select(c => (c.Request, c.Made)), c => (c.Request, c.Made));
    }

    private static Sighting Placed(Sighting sighting, Affine move) => sighting with
    {
        Centre = sighting.Centre is { } centre ? move.Point(centre) : null,
        Normal = sighting.Normal is { } normal ? move.Direction(normal) : null,
        Shape = sighting.Shape?.Moved(move.Point),
        Cutter = sighting.Cutter?.Moved(move.Point),
        Lines = [.. sighting.Lines.Select(move.Points)],
        Texture = sighting.Texture is { } texture ? texture with { Surface = texture.Surface.Moved(move.Point) } : null,
    };

    /// <summary>An examination never changes, so its sightings stand in the same order wherever it is kept.</summary>
    private Dictionary<string, string> IdsIn(IEnumerable<Examination> log) => Examinations
        .Join(log, own => own.Id, known => known.Id, (own, known) => own.Sightings.Zip(known.Sightings))
        .SelectMany(pairs => pairs)
        .DistinctBy(pair => pair.First.Defect)
        .ToDictionary(pair => pair.First.Defect!, pair => pair.Second.Defect!);

    private Dossier Renamed(Func<string, string> idOf) => this with
    {
        Examinations =
            [.. Examinations.Select(each => each.With(s => s with { Defect = idOf(s.Defect!), Causes = [.. s.Causes.Select(idOf)] }))],
        Corrections =
        [
            .. Corrections.Select(each => each with
            {
                Summary = each.Subject is null ? each.Summary : each.Summary.Replace(each.Subject, idOf(each.Subject)),
                Subject = each.Subject is null ? null : idOf(each.Subject),
                Edit = each.Edit is { Causes: { } causes } edit ? edit with { Causes = [.. causes.Select(idOf)] } : each.Edit,
                Group = each.Group is { } group ? group with { Defects = [.. group.Defects.Select(idOf)] } : null,
            }),
        ],
    };
}
