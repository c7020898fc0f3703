using InfraTwin.Geometry;

namespace InfraTwin.Assets.Bridges;

/// <summary>A bridge's elements, and what enrichment has concluded of the whole.</summary>
internal sealed record Bridge(IReadOnlyList<Element> Elements)
{
    public static Bridge Empty { get; } = new([]);

    /// <summary>Such as "slab", "girder" or "box girder"; null if no rule tells.</summary>
    public string? Type { get; init; }

    /// <summary>The names of the rules behind its type.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    public IReadOnlyList<SupportLine> Supports { get; init; } = [];

    public IReadOnlyList<Span> Spans { get; init; } = [];

    public IReadOnlyList<Assembly> Assemblies { get; init; } = [];

    public IReadOnlyList<Connection> Connections { get; init; } = [];

    /// <summary>Null unless it was scanned: the ground under the deck, a point every few metres, on the map.</summary>
    public Vec3[]? Ground { get; init; }

    /// <summary>Null unless it was imported.</summary>
    public ImportedModel? Imported { get; init; }

    /// <summary>Whether its deck spans between the supports by itself.</summary>
    public bool IsSlab() => Elements.All(element => element.Type != ElementType.Girder);
}

/// <summary>An abutment, or the piers that stand in one row.</summary>
/// <param name="Number">From 1, along the axis.</param>
/// <param name="IsAbutment">Or else piers.</param>
/// <param name="Station">At which it crosses the axis.</param>
/// <param name="Skew">Radians from square; positive where its left end lies ahead.</param>
internal sealed record SupportLine(int Number, bool IsAbutment, double Station, double Skew);

/// <summary>
/// From the support of its number to the next. Its clearance is the least height over the ground, in metres, if that is known.
/// </summary>
internal sealed record Span(int Number, double Length, double? Clearance);

/// <summary>Elements, by their ids, that act as one. None is in two.</summary>
/// <param name="Key">Stays from revision to revision, such as "support-2".</param>
/// <param name="Name">For people.</param>
/// <param name="Type">IFC 4.3's word: PIER, ABUTMENT, GIRDER or DECK.</param>
/// <param name="IsSuperstructure">Or else substructure.</param>
/// <param name="Elements">Their ids.</param>
internal sealed record Assembly(string Key, string Name, string Type, bool IsSuperstructure, IReadOnlyList<string> Elements);

/// <summary>Two elements, by their ids, that touch; and whether the first rests on the second.</summary>
internal sealed record Connection(string First, string Second, bool Rests);

/// <summary>The file that a model came from.</summary>
/// <param name="File">Its name.</param>
/// <param name="Schema">As it states it.</param>
/// <param name="LacksAxis">Whether it has no alignment along its elements, so that the axis was inferred from the deck.</param>
/// <param name="Clearances">Those that it states.</param>
internal sealed record ImportedModel(string File, string Schema, bool LacksAxis = false, IReadOnlyList<StatedClearance>? Clearances = null);

/// <summary>A span's clearance in metres. It is tied to the span's middle on the map, since spans are numbered anew.</summary>
internal sealed record StatedClearance(Vec2 Middle, double Height);
