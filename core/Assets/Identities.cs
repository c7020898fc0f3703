using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>Names the findings of a new survey. One that lies where one of the last revision lay takes over its id.</summary>
internal sealed class Identities
{
    // Metres. Allows for the positioning of two surveys, and is well under the spacing of dashes or lanes.
    private const double SamePlace = 0.5;
    private const double CellSize = 2 * SamePlace;

    // By kind, which an id begins with.
    private readonly ILookup<string, (string Id, Vec3[] Trace)> _known;
    private int _lastId;

    /// <summary>What a correction is about is known too, though it may have been deleted, or missed by the last survey.</summary>
    private Identities(AssetModel? previous, IEnumerable<Correction> corrections)
    {
        _lastId = previous?.LastId ?? 0;
        _known = (previous?.Findings() ?? []).Select(finding => (finding.Id, Trace: finding.Trace().ToArray()))
            .Concat(corrections.Where(correction => correction.Object is not null).Select(c => (Id: c.Object!, Trace: c.Points)))
            .DistinctBy(known => known.Id)
            .ToLookup(known => known.Id[..known.Id.LastIndexOf('-')]);
    }

    public static AssetModel Assign(AssetModel model, AssetModel? previous, params IEnumerable<Correction> corrections)
    {
        var (names, road) = (new Identities(previous, corrections), model.Road);
        road = road with
        {
            Lanes = names.Named("lane", road.Lanes, (lane, id) => lane with { Id = id }),
            Markings = names.Named("marking", road.Markings, (marking, id) => marking with { Id = id }),
            Roadside = new(
                names.Named("guardrail", road.Roadside.Guardrails, (guardrail, id) => guardrail with { Id = id }),
                names.Named("sign", road.Roadside.Signs, (sign, id) => sign with { Id = id }),
                names.Named("lamp", road.Roadside.LampPosts, (lamp, id) => lamp with { Id = id }),
                names.Named("overpass", road.Roadside.Overpasses, (overpass, id) => overpass with { Id = id })),
        };
        var railway = model.Railway with
        {
            Tracks = names.Named("track", model.Railway.Tracks, (track, id) => track with { Id = id }),
            Masts = names.Named("mast", model.Railway.Masts, (mast, id) => mast with { Id = id }),
            Wires = names.Named("wire", model.Railway.Wires, (wire, id) => wire with { Id = id }),
        };
        var truss = model.Truss with { Members = names.Named("member", model.Truss.Members, (member, id) => member with { Id = id }) };
        var bridge = model.Bridge.Imported is not null
            ? model.Bridge
            : model.Bridge with { Elements = names.Named("element", model.Bridge.Elements, (part, id) => part with { Id = id }) };
        var lastId = Math.Max(model.LastId, names._lastId);
        return model with { Road = road, Railway = railway, Truss = truss, Bridge = bridge, LastId = lastId };
    }

    /// <summary>An imported model's elements are named once, and known again by their GlobalIds wherever they lie.</summary>
    /// <param name="model">As it was read.</param>
    /// <param name="known">Those of the last import, before any correction.</param>
    /// <param name="lastId">That the asset has given out.</param>
    public static AssetModel Imported(AssetModel model, IEnumerable<Element> known, int lastId)
    {
        var ids = known.ToDictionary(element => element.Authored!.GlobalId, element => element.Id);
        string IdOf(Element element) => ids.GetValueOrDefault(element.Authored!.GlobalId) ?? $"element-{++lastId}";
        Element[] named = [.. model.Bridge.Elements.Select(element => element with { Id = IdOf(element) })];
        return model with { Bridge = model.Bridge with { Elements = named }, LastId = lastId };
    }

    /// <summary>In plan, since surveys differ most in height; but what lies well above a thing is another.</summary>
    private static double Distance(Vec3[] ends, Vec3 point) => double.Hypot(
        Polyline.DistanceInPlan(ends, point.Plan),
        Math.Max(0, Math.Abs(point.Z - (ends[0].Z + ends[1].Z) / 2) - SamePlace - Math.Abs(ends[0].Z - ends[1].Z) / 2));

    private static (long X, long Y) Cell(Vec3 point) => ((long)Math.Floor(point.X / CellSize), (long)Math.Floor(point.Y / CellSize));

    /// <summary>
    /// Pairs first the findings that share the most points, and the nearest: a line that was cut in two leaves its id to the longer
    /// part, and the two halves of a double line keep theirs.
    /// </summary>
    private T[] Named<T>(string kind, IReadOnlyList<T> current, Func<T, string, T> name)
        where T : IFinding
    {
        var chords = _known[kind]
            .SelectMany(old => old.Trace.Zip([.. old.Trace[1..], old.Trace[^1]], (a, b) => (old.Id, Ends: new[] { a, b })))
            .ToLookup(chord => Cell(Vec3.Lerp(chord.Ends[0], chord.Ends[1], 0.5)));
        IEnumerable<(string Id, double Distance)> At(Vec3 point) => Enumerable.Range(0, chords.Count > 0 ? 9 : 0)
            .SelectMany(i => chords[(Cell(point).X + i % 3 - 1, Cell(point).Y + i / 3 - 1)])
            .Select(chord => (chord.Id, Distance: Distance(chord.Ends, point)))
            .Where(near => near.Distance <= SamePlace)
            .OrderBy(near => near.Distance)
            .DistinctBy(near => near.Id);

        var (ids, taken) = (new string?[current.Count], new HashSet<string>());
        var pairs = current.SelectMany((item, index) => item.Trace()
            .SelectMany(At)
            .AggregateBy(near => near.Id, 0.0, (sum, near) => sum + 1 - near.Distance)
            .Select(shared => (index, shared)));
        foreach (var (index, (id, _)) in pairs.OrderByDescending(pair => pair.shared.Value))
        {
            ids[index] ??= taken.Add(id) ? id : null;
        }

        return [.. current.Zip(ids, (item, id) => name(item, id ?? $"{kind}-{++_lastId}"))];
    }
}
