using InfraTwin.Assets.Bridges;

namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>The words by which rules ask about a part. The manual's page on enrichment defines each.</summary>
internal static class Facts
{
    /// <summary>Metres, degrees or ratios. One that is not known is NaN, which meets no comparison.</summary>
    public static IReadOnlyDictionary<string, Func<Structure, Part, double>> Numbers { get; } =
        new Dictionary<string, Func<Structure, Part, double>>
        {
            ["along"] = (_, part) => part.Box.Size.X,
            ["across"] = (_, part) => part.Box.Size.Y,
            ["height"] = (_, part) => part.Box.Size.Z,
            ["area"] = (_, part) => part.Local.Area,
            ["length"] = (_, part) => part.Local.Area / part.Box.Size.Y,
            ["thickness"] = (_, part) => Math.Min(part.Box.Size.Z, Math.Abs(part.Volume) / part.Local.Area),
            ["elongation"] = (_, part) => part.Local.Length / part.Local.Width,
            ["angle"] = (_, part) => double.RadiansToDegrees(Math.Acos(Math.Min(1, Math.Abs(part.Local.Direction.X)))),
            ["layers"] = (_, part) => part.Local.Layers,
            ["foot"] = (_, part) => part.Local.Foot,
            ["top"] = (_, part) => part.Box.Max.Z,
            ["bottom"] = (_, part) => part.Box.Min.Z,
            ["breadth"] = (structure, part) => part.Box.Size.Y / structure.Deck.Size.Y,
            ["side"] = (structure, part) => 2 * Math.Abs(part.Box.Centre.Y - structure.Deck.Centre.Y) / structure.Deck.Size.Y,
            ["inset"] = (structure, part) => structure.Inset(part),
            ["overhang"] = (structure, part) => Held(structure, part) is [var first, .. var rest]
                ? Math.Max(first - part.Box.Min.X, part.Box.Max.X - rest.LastOrDefault(first))
                : double.NaN,
            ["free-span"] = (structure, part) => Steps(Held(structure, part)).DefaultIfEmpty(double.NaN).Max(),
            ["row-gap"] = (_, part) => Steps([.. part.Row.Reverse().Select(each => each.Box.Centre.Y)]) is [_, _, ..] spacings
                ? spacings.Max() / spacings.Min()
                : double.NaN,
            ["row-side"] = (structure, part) => part.Row is []
                ? double.NaN
                : Math.Abs(part.Row[0].Box.Max.Y + part.Row[^1].Box.Min.Y - 2 * structure.Deck.Centre.Y) / structure.Deck.Size.Y,
            ["row-short"] = (structure, part) => part.Row is []
                ? double.NaN
                : structure.Parts.Max(other => other.ObjectType == part.ObjectType ? other.Row.Count : 0) - part.Row.Count,
        };

    public static IReadOnlyDictionary<string, Func<Structure, Part, string?>> Texts { get; } =
        new Dictionary<string, Func<Structure, Part, string?>>
        {
            ["name"] = (_, part) => part.Element.IsScanned() ? null : part.Element.Name,
            ["entity"] = (_, part) => part.Element.Authored?.Entity,
            ["kind"] = (_, part) => part.Element.Authored?.Type,
            ["material"] = (_, part) => part.Element.Authored?.Material,
            ["shape"] = (_, part) => part.Element.Profile?.Shape,
            ["scanned"] = (_, part) => part.Element.IsScanned() ? part.Element.Type.ToString() : null,
            ["bridge"] = (structure, _) => structure.Type,
        };

    /// <summary>The parts that a part stands in that relation to.</summary>
    public static IReadOnlyDictionary<string, Func<Part, IEnumerable<Part>>> Relations { get; } =
        new Dictionary<string, Func<Part, IEnumerable<Part>>>
        {
            ["touches"] = part => part.Touches,
            ["on"] = part => part.On,
            ["carries"] = part => part.Carries,
            ["meets"] = part => part.Touches.Union(part.On).Union(part.Carries),
        };

    public static IReadOnlyDictionary<string, ElementType> Types { get; } =
        Enum.GetValues<ElementType>().ToDictionary(type => type.ToString().ToLowerInvariant());

    private static double[] Steps(double[] values) => [.. values.Zip(values.Skip(1), (last, next) => next - last)];

    /// <summary>The stations, in order, at which it rests on the substructure or on bearings.</summary>
    private static double[] Held(Structure structure, Part part) =>
    [
        .. part.Seats.Where(seat => seat.Lower is { IsSuperstructure: false, Type: not ElementType.Other })
            .Select(seat => structure.Axis.Locate(seat.Centre.Plan, seat.Lower.Box.Centre.X).Station)
            .Order(),
    ];
}
