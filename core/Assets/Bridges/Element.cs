using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assets.Bridges;

internal enum ElementType
{
    /// <summary>Nothing has told what it is, or it is no part of the structure.</summary>
    Other,
    Deck,
    Girder,
    Crossbeam,

    /// <summary>One column or wall.</summary>
    Pier,
    PierCap,
    Abutment,
    WingWall,
    Parapet,
    Bearing,

    /// <summary>Also a pile, or its cap.</summary>
    Footing,
}

/// <summary>One physical piece of a bridge. Its mesh is on the map, and closed unless an imported model's is not.</summary>
internal sealed record Element(string Id, ElementType Type, TriangleMesh Mesh, Interval Station, Source Source, double Confidence)
    : IFinding
{
    /// <summary>Begins the id of a bearing that enrichment infers, anew for each revision and after its corrections.</summary>
    public const string InferredBearing = "bearing-";

    /// <summary>An imported model's name for it, or else one that enrichment gives, such as "Girder 2.3".</summary>
    public string? Name { get; init; }

    /// <summary>Its section, if one was fitted.</summary>
    public Profile? Profile { get; init; }

    /// <summary>The same solid as its mesh, if it is a prism.</summary>
    public Extrusion? Extrusion { get; init; }

    /// <summary>Null unless it was scanned, or imported from a model of ours that was.</summary>
    public Fit? Fit { get; init; }

    /// <summary>Null unless it was imported.</summary>
    public Authored? Authored { get; init; }

    /// <summary>What enrichment has concluded of it.</summary>
    public Role Role { get; init; } = new();

    /// <summary>Whether this asset's survey found it.</summary>
    public bool IsScanned() => Fit is not null && Authored is null;

    public Interval Stations() => Station;

    public IEnumerable<Vec3> Trace() => [Mesh.Bounds().Centre];

    /// <summary>For people.</summary>
    public string Title() => Name ?? Id;
}

/// <summary>A kind of section, such as "round", "rectangle", "girder" or "box", and its named parameters in metres.</summary>
internal sealed record Profile(string Shape, IReadOnlyDictionary<string, double> Parameters);

/// <summary>
/// An outline, counter-clockwise in the plane of the unit vectors X and Y at an origin on the map, and the vector that sweeps it.
/// </summary>
/// <remarks>That leads to the side of X × Y, though it may be oblique. A round outline is centred on the origin.</remarks>
internal sealed record Extrusion(Vec3 Origin, Vec3 X, Vec3 Y, Vec2[] Outline, Vec3 Sweep)
{
    public TriangleMesh ToMesh()
    {
        var ring = Array.ConvertAll(Outline, corner => Origin + X * corner.X + Y * corner.Y);
        return TriangleMesh.Loft([ring, Array.ConvertAll(ring, corner => corner + Sweep)]);
    }
}

/// <summary>How far its points lie from it, as a root mean square in metres, and the share of its surface that has points.</summary>
internal sealed record Fit(double Error, double Seen);

/// <summary>
/// What an imported model says of an element: its GlobalId, its entity, such as IfcBeam, and its predefined or object type.
/// </summary>
internal sealed record Authored(string GlobalId, string Entity, string? Type, string? Material);

/// <summary>An element's place in its bridge.</summary>
internal sealed record Role
{
    /// <summary>Finer than its type, such as PRIMARY_BOX_GIRDER.</summary>
    public string? ObjectType { get; init; }

    /// <summary>The number of the one span that it lies in.</summary>
    public int? Span { get; init; }

    /// <summary>The number of the support that it belongs to.</summary>
    public int? Support { get; init; }

    /// <summary>The names of the rules behind these and its type.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];
}
