using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assets.Inspections;

/// <summary>The element defects of Sacks et al. 2018, and the further damage types of Artus 2024.</summary>
internal enum DefectType
{
    Other,
    Spalling,
    Crack,
    Delamination,
    ExposedReinforcement,
    Corrosion,
    RustStaining,
    Efflorescence,
    Scaling,
    Abrasion,
    FreezeThaw,
    Moisture,

    /// <summary>Without loss, such as carbonation or alkali-silica reaction.</summary>
    MaterialChange,

    /// <summary>Honeycombs, voids or thin cover.</summary>
    PoorConcrete,
    JointDefect,
    MissingPart,

    /// <summary>From the design or a specification.</summary>
    Divergence,

    /// <summary>Waste or plants.</summary>
    ForeignObject,

    /// <summary>Such as a seized bearing or a clogged drain.</summary>
    Malfunction,
    Deformation,
}

internal static class DefectTypes
{
    /// <summary>Whether material is gone, so that a scan can show it.</summary>
    public static bool IsLoss(this DefectType type) =>
        type is DefectType.Spalling or DefectType.Scaling or DefectType.Abrasion or DefectType.FreezeThaw or DefectType.PoorConcrete;
}

/// <summary>One defect as one examination found it. Positions are the model's.</summary>
/// <param name="Type">Of the defect.</param>
/// <param name="Element">The id of what it is on.</param>
/// <param name="Source">Measured, or by a person.</param>
/// <param name="Confidence">See <see cref="IFinding.Confidence"/>.</param>
internal sealed record Sighting(DefectType Type, string Element, Source Source, double Confidence)
{
    /// <summary>The defect's id, such as "defect-7". It is given once, when the examination is added to the asset.</summary>
    public string? Defect { get; init; }

    /// <summary>Null if a person named only the element.</summary>
    public Vec3? Centre { get; init; }

    /// <summary>Out of the element there.</summary>
    public Vec3? Normal { get; init; }

    /// <summary>With a <see cref="Cutter"/>, the lost material as a closed solid; or else an open patch on the element's surface.</summary>
    public TriangleMesh? Shape { get; init; }

    /// <summary>That solid drawn out beyond the element's surface, so that subtracting it leaves no skin.</summary>
    public TriangleMesh? Cutter { get; init; }

    /// <summary>A crack's branches.</summary>
    public IReadOnlyList<Vec3[]> Lines { get; init; } = [];

    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    public IReadOnlyList<Attachment> Attachments { get; init; } = [];

    public Texture? Texture { get; init; }

    public string? Note { get; init; }

    /// <summary>The defect's code in the owner's catalogue.</summary>
    public string? Code { get; init; }

    /// <summary>The ids of defects that caused it.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];

    /// <summary>One that the defect belongs to, without its members.</summary>
    public DefectGroup? Group { get; init; }

    /// <summary>Null unless an imported model says that a person has judged the defect.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>The number under one of the names of <see cref="Measures"/>.</summary>
    public double? Number(string name) => Measurements.FirstOrDefault(measurement => measurement.Name == name)?.Number;
}

/// <summary>A photo on the surface of an element.</summary>
/// <param name="Image">The photo.</param>
/// <param name="Surface">The patch that it covers.</param>
/// <param name="Coordinates">For each vertex, from 0 to 1 with Y up; null if they are generated from a sphere around the patch.</param>
internal sealed record Texture(Attachment Image, TriangleMesh Surface, Vec2[]? Coordinates);
