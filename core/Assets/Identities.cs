using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>Names the findings of a new survey. One that lies where one of the last revision lay takes over its id.</summary>
internal sealed class Identities
{
    // Metres. Allows for the positioning of two surveys, and is well under the spacing of dashes or lanes.
    private const double SamePlace = 0.5;
    private const double CellSize = 2 * SamePlace;

    private int _lastId;

    private Identities(int lastId) => _lastId = lastId;

    public static AssetModel Assign(AssetModel model, AssetModel? previous)
    {
        var names = new Identities(previous?.LastId ?? 0);
        var lanes = names.Match("lane", model.Road.Lanes, previous?.Road.Lanes, lane => lane.Sections.Select(section => section.Centre));
        var markings = names.Match("marking", model.Road.Markings, previous?.Road.Markings, marking => marking.Points);
        return model with
        {
            Road = model.Road with
            {
                Lanes = [.. model.Road.Lanes.Select((lane, i) => lane with { Id = lanes[i] })],
                Markings = [.. model.Road.Markings.Select((marking, i) => marking with { Id = markings[i] })],
            },
            LastId = names._lastId,
        };
    }

    private static (long X, long Y) Cell(Vec3 point) => ((long)Math.Floor(point.X / CellSize), (long)Math.Floor(point.Y / CellSize));

    /// <summary>
    /// Pairs findings that share the most points first, so that a line that was cut in two leaves its id to the longer part.
    /// </summary>
    private string[] Match<T>(string kind, IReadOnlyList<T> current, IReadOnlyList<T>? previous, Func<T, IEnumerable<Vec3>> points)
        where T : IFinding
    {
        var chords = (previous ?? []).SelectMany(old => points(old).Zip(points(old).Skip(1), (a, b) => (old.Id, Ends: new[] { a, b })))
            .ToLookup(chord => Cell(Vec3.Lerp(chord.Ends[0], chord.Ends[1], 0.5)));
        IEnumerable<string> At(Vec3 point) => Enumerable.Range(0, chords.Count > 0 ? 9 : 0)
            .SelectMany(i => chords[(Cell(point).X + i % 3 - 1, Cell(point).Y + i / 3 - 1)])
            .Where(chord => Polyline.DistanceInPlan(chord.Ends, point.Plan) <= SamePlace)
            .Select(chord => chord.Id)
            .Distinct();

        var (ids, taken) = (new string?[current.Count], new HashSet<string>());
        var pairs = current.SelectMany((item, index) => points(item).SelectMany(At).CountBy(id => id).Select(shared => (index, shared)));
        foreach (var (index, (id, _)) in pairs.OrderByDescending(pair => pair.shared.Value))
        {
            ids[index] ??= taken.Add(id) ? id : null;
        }

        return [.. ids.Select(id => id ?? $"{kind}-{++_lastId}")];
    }
}
