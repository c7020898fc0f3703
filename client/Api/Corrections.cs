using System.Text.Json;
using System.Text.Json.Serialization;

namespace InfraTwin.Client;

/// <summary>A change to what was found. Ids and stations are those of the asset's latest revision.</summary>
/// <param name="Type">
/// "edge", "delete", "retype", "accept", "station" or "property"; "limits", "clearance" or, for a bridge, "rules"; and for defects
/// "confirm", "reject", "edit" or "group"; and for condition "scheme" or "rate".
/// </param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewCorrection(string Type)
{
    /// <summary>What is deleted, retyped or described, such as "sign-12". A property without one is the whole asset's.</summary>
    public string? Id { get; init; }

    /// <summary>The new type or, for a sign, the new shape of a plate.</summary>
    public string? As { get; init; }

    /// <summary>Of a sign that has several, from 1 at the bottom.</summary>
    public int? Plate { get; init; }

    /// <summary>Of an edge: "left" or "right".</summary>
    public string? Side { get; init; }

    /// <summary>The station at which an edge's offsets begin.</summary>
    public double? From { get; init; }

    public double? To { get; init; }

    /// <summary>Metres left of the alignment, evenly spaced between those stations. One alone holds all along.</summary>
    public IReadOnlyList<double>? Offsets { get; init; }

    /// <summary>Instead of stations and offsets: the edge as x and y in the asset's coordinate system, in metres.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Points { get; init; }

    /// <summary>The station that the alignment's start is to have, in metres.</summary>
    public double? Station { get; init; }

    /// <summary>Of a property, such as "DesignSpeed", of a file of rules or a scheme, of a group, or of an item.</summary>
    public string? Name { get; init; }

    /// <summary>Text, a number, true or false.</summary>
    public JsonElement? Value { get; init; }

    /// <summary>Those left out stay as they are.</summary>
    public NewLimits? Limits { get; init; }

    /// <summary>A clearance profile's corners, in metres left of the track's centre and above its rails' tops.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Profile { get; init; }

    /// <summary>Why, for whoever reads the report.</summary>
    public string? Note { get; init; }

    // A stored correction has the hash of its request's JSON, so what has been added since is left out of that when null.

    /// <summary>Of a defect, in the owner's catalogue.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Code { get; init; }

    /// <summary>Of a defect.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Description { get; init; }

    /// <summary>Of a defect; each replaces the one of its name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Reading>? Measurements { get; init; }

    /// <summary>Locations of photos and documents to add to a defect.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Attachments { get; init; }

    /// <summary>Of the inspection that the measurements and attachments belong to. By default the last that saw the defect.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Date { get; init; }

    /// <summary>When a defect was repaired.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Repaired { get; init; }

    /// <summary>The ids of all the defects that caused one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Causes { get; init; }

    /// <summary>The ids of all the members of a group.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Defects { get; init; }

    /// <summary>A group's deterioration process.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Process { get; init; }

    /// <summary>A group's rating.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Condition { get; init; }

    /// <summary>From 1 (good) to 5 (alarming): an engineer's for the id or the group, or else for the asset. It needs a note.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Grade { get; init; }

    /// <summary>An engineer's condition state for a defect, from 1 to 4.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? State { get; init; }

    /// <summary>An engineer's rating for the named item of the weighted sum; 0 if the bridge has no such part.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Rating { get; init; }
}

/// <summary>What is tolerated of a track, without sign: millimetres or, for twist, millimetres a metre.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record NewLimits(
    double? NarrowGauge = null,
    double? WideGauge = null,
    double? Cant = null,
    double? Twist = null,
    double? Versine = null,
    double? Level = null);

/// <summary>A correction that has not been withdrawn.</summary>
/// <param name="Number">By which it is withdrawn.</param>
/// <param name="Type">As in <see cref="NewCorrection"/>, or "design" for an imported alignment.</param>
/// <param name="Summary">What it does.</param>
/// <param name="Author">Who made it.</param>
/// <param name="Made">When.</param>
/// <param name="Note">Why.</param>
public sealed record AssetCorrection(int Number, string Type, string Summary, string Author, DateTimeOffset Made, string? Note)
{
    /// <summary>The number of a later one that leaves it without effect. Null while it is in force.</summary>
    public int? OverruledBy { get; init; }
}

/// <summary>An IFC model or a design alignment to import.</summary>
/// <param name="Files">Locations as for a <see cref="NewSurvey"/>: IFC, LandXML, or a centreline table and its offsets.</param>
public sealed record NewImport(IReadOnlyList<string> Files)
{
    /// <summary>The name of an alignment, if the file has several. Without a kind, it asks for that alignment alone.</summary>
    public string? Alignment { get; init; }

    /// <summary>Its coordinate system, over what the file says.</summary>
    public string? Crs { get; init; }

    /// <summary>
    /// "bridge" for the file's elements; "road" or "rail" for its alignment alone. By default an IFC file whose elements have bodies
    /// is a model, if the asset is new or is an imported model; anything else is an alignment, and a new asset then a road.
    /// </summary>
    public string? Kind { get; init; }
}
