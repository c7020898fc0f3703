using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>What trusses, and the things beside every kind of corridor, are put together from.</summary>
internal abstract class Assemblies(AssetModel model)
{
    protected static Finish Steel { get; } = new("Galvanised steel", 0.68, 0.7, 0.72);

    protected static Finish Inferred { get; } = new("Inferred", 0.95, 0.62, 0.2);

    protected AssetModel Model => model;

    protected static Product Member(string key, string id, string name, double station, Prism shape) =>
        new(key, "IfcMember", "POST", name, station)
        {
            Id = id,
            Bodies = [shape],
            Material = Steel.Name,
            Sets = [new("Pset_MemberCommon", PropertySet.Existing), new("Qto_MemberBaseQuantities", ("Length", shape.Length))],
        };

    protected static Prism Shape(Pole pole, Vec2 lean = default) =>
        Prism.Round(pole.Foot, pole.Foot + lean.WithZ(1) * pole.Height, pole.Diameter, Steel);

    protected Product Assembly(
        IFinding finding,
        string type,
        string name,
        double offset,
        List<Product> parts,
        params (string, object?)[] more) =>
        new(finding.Id, "IfcElementAssembly", type, name, finding.Stations().Start)
        {
            Id = finding.Id,
            Parts = parts,
            Sets = [new("Pset_ElementAssemblyCommon", PropertySet.Existing), Survey(finding, new(finding.Stations().Start, offset), more)],
        };

    protected PropertySet Survey(IFinding finding, StationOffset place, params (string, object?)[] more) => new(
        "InfraTwin_Survey",
        [
            .. Measure.Of(finding),
            ("Station", Measure.Length(model.Chainage.At(place.Station))),
            ("Offset", Measure.Length(place.Offset)),
            .. more,
        ]);
}
