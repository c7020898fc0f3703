namespace InfraTwin.Silo.Services.Views;

/// <summary>A revision's stored points.</summary>
/// <param name="Spacings">Metres between points, for each level of detail together with the coarser ones.</param>
/// <param name="Values">What a point can be asked for with.</param>
/// <param name="Tiles">For each, least x, y and z and then greatest. Its points count from the least.</param>
internal sealed record CloudIndex(IReadOnlyList<double> Spacings, IReadOnlyList<string> Values, IReadOnlyList<double[]> Tiles);

/// <summary>A slice across the alignment, in metres. Offsets are positive to the left.</summary>
/// <param name="Centre">Of the alignment there: x, y and z.</param>
/// <param name="Points">Each is an offset and a height and, along a corridor, an intensity.</param>
/// <param name="Lines">Of the model: each is the offset and height of one end, and then of the other.</param>
internal sealed record SectionView(double[] Centre, IReadOnlyList<double[]> Points, IReadOnlyList<double[]> Lines);

/// <summary>One object of a model.</summary>
/// <param name="Id">As in result.json; for what has none there, as in scene.glb.</param>
/// <param name="Name">For people.</param>
/// <param name="Entity">Its class in IFC 4.3.</param>
/// <param name="GlobalId">In model.ifc.</param>
/// <param name="Properties">As its sets in IFC have them.</param>
/// <param name="Types">What it can be retyped as.</param>
/// <param name="Files">The names of the revision's files that show it alone.</param>
internal sealed record ModelObject(
    string Id,
    string Name,
    string Entity,
    string GlobalId,
    IReadOnlyList<ObjectProperty> Properties,
    IReadOnlyList<string> Types,
    IReadOnlyList<string> Files)
{
    /// <summary>Whether it has an id of its own, which findings and corrections can name.</summary>
    public bool IsFinding { get; init; }
}

/// <summary>A number is in SI units; its measure, such as IfcLengthMeasure, is null for a quantity.</summary>
internal sealed record ObjectProperty(string Set, string Name, object Value, string? Measure);

/// <summary>Something that a person should look at.</summary>
/// <param name="Id">By which it is accepted.</param>
/// <param name="From">A station.</param>
/// <param name="To">Another.</param>
/// <param name="Reason">For people.</param>
/// <param name="Object">The id of the object or defect that it is about, if it is about one.</param>
internal sealed record Doubt(string Id, double From, double To, string Reason, string? Object);

/// <summary>A file that a revision has or can write, and the word that `infratwin export` has for its format.</summary>
internal sealed record ListedFile(string Name, string Format);
