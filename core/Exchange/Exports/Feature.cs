using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Exchange.Changes;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Exports;

/// <summary>A point or a line on the map with its attributes: a row of an inventory, and an object in a GIS or a drawing.</summary>
/// <param name="Id">Of its finding, which several may share.</param>
/// <param name="Points">One for a point.</param>
/// <param name="Values">Text, numbers or truths. Lengths are metres.</param>
internal sealed record Feature(string Id, IReadOnlyList<Vec3> Points, params (string Name, object Value)[] Values)
{
    /// <summary>What its point stands for, which a drawing shows whole, on a layer for its type, and a map by its footprint.</summary>
    public (string Type, TriangleMesh Mesh)? Solid { get; init; }
}

internal sealed record Layer(string Name, List<Feature> Features)
{
    public static List<Layer> Of(AssetModel model) =>
        [new("alignment", [new Features(model).Line(model.Axis)]), .. Presentation.Of(model).Layers(model)];

    /// <summary>With its defects and changes.</summary>
    public static List<Layer> Of(Revision revision) =>
        [.. Of(revision.Model), .. DamageLayer.Of(new(revision)), .. ChangeLayer.Of(revision.Model)];
}

/// <summary>Makes features of findings, with the owner's stations and properties.</summary>
internal class Features(AssetModel model)
{
    /// <summary>Metres by which a line may stray, to save most of its points.</summary>
    protected const double Tolerance = 0.002;

    private readonly ILookup<string, OwnerProperty> _owner = model.Properties.ToLookup(property => property.Object ?? "alignment");

    protected AssetModel Model => model;

    public Feature Line(IFinding finding, params (string, object)[] values) => Line(finding, [.. finding.Trace()], values);

    protected Feature Line(IFinding finding, List<Vec3> points, params (string, object)[] values) =>
        Of(finding, points, [.. Along(finding.Stations()), ("length", Polyline.Length(points)), .. values]);

    protected Feature Point(IFinding finding, Vec3 point, StationOffset place, params (string, object)[] values) =>
        Of(finding, [point], [("station", model.Chainage.At(place.Station)), ("offset", place.Offset), .. values]);

    protected (string, object)[] Along(Interval stations) =>
        [("from", model.Chainage.At(stations.Start)), ("to", model.Chainage.At(stations.End))];

    private Feature Of(IFinding finding, List<Vec3> points, (string, object)[] values) => new(
        finding.Id,
        Polyline.Simplified(points, Tolerance),
        [
            .. values, ("source", Wording.Word(finding.Source)), ("confidence", finding.Confidence),
            .. _owner[finding.Id].Select(property => ($"owner.{property.Name}", property.Value())),
        ]);
}
