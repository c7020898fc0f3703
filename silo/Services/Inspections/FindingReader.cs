using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Client;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>Checks the findings of one request against an asset's model, and puts them on its elements.</summary>
/// <param name="revision">The latest.</param>
/// <param name="files">Those that the request names.</param>
/// <param name="labels">All that its findings have in place of a defect's id.</param>
internal sealed class FindingReader(Revision revision, Enclosures files, IReadOnlySet<string> labels)
{
    private readonly Places _places = new(revision.Model);
    private readonly Causes _causes = new(revision.Model.Damage.Defects);

    // By a defect's id or a label: what a follow-up need not say again.
    private readonly Dictionary<string, (DefectType Type, string Element)> _known =
        revision.Model.Damage.Defects.ToDictionary(defect => defect.Id, defect => (defect.Type, defect.Element));

    private readonly ILookup<string, string> _objects = (
        from finding in revision.Model.Findings()
        let element = finding as Element
        from name in new[]
        {
            finding.Id,
            (element?.Name ?? (finding as Member)?.Name)?.ToUpperInvariant(),
            element?.Authored?.GlobalId ?? GlobalIds.Of(revision.Asset, finding.Id),
        }
        where name is not null
        select (name, finding.Id))
        .Distinct()
        .ToLookup(each => each.name, each => each.Id);

    /// <summary>Null if a fault leaves too little of it.</summary>
    public Sighting? Read(NewFinding finding, Source source, Action<string> fault)
    {
        var defect = Given(finding.Defect, "defect", fault);
        var known = _known.TryGetValue(defect ?? "", out var same) ? same : default((DefectType Type, string Element)?);
        var type = Given(finding.Type, "type", fault) is { } word ? Type(word, fault) : known?.Type;
        var isUnknown = known is null && DefectIds.Number(defect) is not null;
        Need(!isUnknown, $"the asset has no {defect}", fault);
        Need(isUnknown || known is not null || !string.IsNullOrWhiteSpace(finding.Type), "it needs a type", fault);
        Need(finding.Confidence is null or >= 0 and <= 1, "its confidence is from 0 to 1", fault);
        var (group, process) = (Given(finding.Group, "group", fault), Given(finding.Process, "process", fault));
        var condition = Given(finding.Condition, "condition", fault);
        Need(condition is null || (group ?? process) is not null, "a condition rates a group, so it needs one", fault);
        var sighting = new Sighting(type ?? default, known?.Element ?? "", source, finding.Confidence ?? 1)
        {
            Defect = defect,
            Measurements = Measurements(finding.Measurements, fault),
            Attachments = files.Attachments(finding.Attachments, fault),
            Note = Given(finding.Note, "note", fault, LongestNote),
            Code = Given(finding.Code, "code", fault),
            Causes =
            [
                .. (finding.Causes ?? []).Select(cause => cause?.Trim() ?? "").Distinct().Where(cause => IsCause(cause, defect, fault)),
            ],
            Group = (group ?? process) is { } name ? new(name, process, []) { Condition = condition } : null,
        };
        var placed = isUnknown ? null : Placed(sighting, finding, fault);
        if (defect is not null && !isUnknown)
        {
            var hasMoved = known is { Element: not "" and var was } && placed is not null && placed.Element != was
                && _places[was] is not null;
            Need(!hasMoved, $"{defect} is on {known?.Element}, not on {placed?.Element}", fault);
            _known[defect] = (sighting.Type, placed?.Element ?? sighting.Element);
        }

        return placed is null ? null : placed with { Texture = Texture(placed, finding.Texture, fault) };
    }

    private static bool Need(bool holds, string cause, Action<string> fault)
    {
        if (!holds)
        {
            fault(cause);
        }

        return holds;
    }

    private static Vec3[] Points(IEnumerable<IReadOnlyList<double>?>? points, Action<string> fault)
    {
        var areSound = points?.All(point => point is { Count: 3 } && point.All(v => Math.Abs(v) < 1e9)) == true;
        return Need(areSound, "a position is x, y and z in metres", fault)
            ? [.. points!.Select(point => new Vec3(point![0], point[1], point[2]))]
            : [];
    }

    private static TriangleMesh? Mesh(NewPatch? patch, Action<string> fault)
    {
        if (patch is null)
        {
            return null;
        }

        var vertices = Points(patch.Vertices, fault);
        var isSound = patch.Triangles is [_, ..]
            && patch.Triangles.All(corners => corners is { Count: 3 } && corners.All(i => i >= 0 && i < vertices.Length));
        return Need(isSound, "a patch has triangles, each of three indices into its vertices", fault)
            ? new(vertices, [.. patch.Triangles.SelectMany(corners => corners)])
            : null;
    }

    private bool IsCause(string cause, string? effect, Action<string> fault)
    {
        var isKnown = _known.ContainsKey(cause) || labels.Contains(cause);
        return Need(isKnown, $"its cause {Quoted(cause)} is no defect's id, and no finding's label", fault)
            && Need(effect is null || _causes.Add(effect, cause), $"with the cause {Quoted(cause)}, it would be its own cause", fault);
    }

    private Sighting? Placed(Sighting sighting, NewFinding finding, Action<string> fault)
    {
        var (patch, lines) = (Mesh(finding.Patch, fault), (finding.Lines ?? []).Select(line => Points(line, fault)).ToList());
        Need(lines.RemoveAll(line => line.Length < 2) == 0, "a line has two positions or more", fault);
        var position = finding.Position is null ? null : Points([finding.Position], fault) is [var given] ? given : (Vec3?)null;

        // The middle of a crack or a patch that runs round a column lies inside it.
        Vec3[] drawn = lines is [] ? patch?.Vertices ?? [] : [.. lines.SelectMany(line => line)];
        var middle = position ?? (drawn is [] ? null : Box.Around(drawn).Centre);
        var anchor = drawn is [] ? position : drawn.MinBy(point => (point - middle!.Value).Length);
        var element = string.IsNullOrWhiteSpace(finding.Element) ? sighting.Element : Object(finding.Element.Trim(), anchor, fault);
        if (element is null || anchor is not { } point)
        {
            var isExcused = element is not "" || finding.Position is not null || _known.ContainsKey(sighting.Defect ?? "");
            return Need(isExcused, "it needs an element or a position", fault) && element is [_, ..]
                ? sighting with { Element = element }
                : null;
        }

        var place = _places[element] is null ? _places.Nearest(point) : _places.On(element, point);
        if (!Need(
                place is not null,
                $"its position is more than {_places.Reach} m from {(element is "" ? "every element" : element)}; "
                    + "it is in the model's coordinates, as `export` writes them, not in a scan's",
                fault))
        {
            return null;
        }

        var centre = drawn is not [] ? position ?? (lines is [] ? _places.On(place!.Element, middle!.Value)?.Point : null) ?? point
            : place!.Normal is null ? point : place.Point;
        sighting = sighting with { Element = place!.Element, Centre = centre, Normal = place.Normal, Lines = lines, Shape = patch };
        return drawn is [] ? sighting with { Shape = Patches.Of(sighting, _places.Surface(place.Element)) } : sighting;
    }

    /// <summary>Of several with one name, the position tells which.</summary>
    private string? Object(string name, Vec3? at, Action<string> fault)
    {
        string[] spellings = [name, name.ToLowerInvariant(), name.ToUpperInvariant()];
        var ids = spellings.Select(key => _objects[key].ToList()).FirstOrDefault(found => found is not [], []);
        return Need(ids is not [], $"the asset has no element with the id, name or GlobalId {Quoted(name)}", fault)
            && Need(ids is [_] || at is not null, $"{ids.Count} elements are named {Quoted(name)}, so it needs a position or an id", fault)
            ? ids.MinBy(id => (at is { } point ? _places.On(id, point)?.Distance : null) ?? double.MaxValue)
            : null;
    }

    private Texture? Texture(Sighting sighting, NewTexture? texture, Action<string> fault)
    {
        if (texture is null)
        {
            var photo = sighting.Attachments.FirstOrDefault(attachment => attachment.IsPhoto());
            return photo is not null && sighting is { Shape: { } shape, Source: Source.Person } ? new(photo, shape, null) : null;
        }

        var (image, surface) = (files.Attachments([texture.Image], fault).FirstOrDefault(), Mesh(texture.Surface, fault) ?? sighting.Shape);
        bool Fits(TriangleMesh mesh) => texture.Coordinates is not { } given
            || given.Count == mesh.Vertices.Length && given.All(uv => uv is [> -100 and < 100, > -100 and < 100]);
        return image is not null
            && Need(image.IsPhoto() && surface is not null, "a texture needs a JPEG, PNG or WebP picture, and a surface", fault)
            && Need(Fits(surface!), "a texture's coordinates are u and v for each vertex", fault)
            ? new(image, surface!, texture.Coordinates?.Select(uv => new Vec2(uv[0], uv[1])).ToArray())
            : null;
    }
}
