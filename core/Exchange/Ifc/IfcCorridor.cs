using InfraTwin.Assets;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>
/// What the IFC of every asset along an axis has, in any form: a facility with parts, alignments, and products along them.
/// </summary>
internal sealed class IfcCorridor : IDisposable
{
    private readonly AssetModel _asset;
    private readonly string _part;
    private readonly IfcAlignments? _alignments;
    private readonly IfcShapes _shapes;
    private readonly OwnerProperties _owner;
    private readonly OwnAdditions _additions;
    private readonly IfcDamage _damage;
    private readonly List<IfcObject> _lines = [], _positioned = [];
    private readonly Dictionary<string, IfcObject> _products = [];
    private readonly HashSet<string> _authored = [];

    public IfcCorridor(Stream stream, Revision revision, IfcForm form, (string Entity, string? Type) facility, params PropertySet[] sets)
    {
        (_asset, _part, _owner) = (revision.Model, $"{facility.Entity}Part", new(revision.Model.Properties));
        Model = new(stream, revision, _asset.Axis.Alignment.PointAt(0), form);
        _alignments = form == IfcForm.Ifc4 ? null : new(Model, _asset.Axis, _asset.Chainage, revision.Asset, _asset.Railway.Gauge);
        _shapes = new(Model, form == IfcForm.Alignment ? _alignments : null);
        var values = Spatial(facility.Entity, facility.Type, "ELEMENT");
        Facility = Model.Add(facility.Entity, Wording.Word(_asset.Kind), revision.Asset, values);
        _additions = new(Model, revision, Facility);
        _damage = new(_additions, new(revision), hasViews: form == IfcForm.Contexts);
        Model.Properties.Describe(Facility, _owner.Added(sets, null, isWhole: true));
        _lines.Add(_alignments?.Main ?? Line("alignment", revision.Asset, _asset.Axis.Trace()));
        Model.Relate("IfcRelReferencedInSpatialStructure", Facility, _lines);
    }

    public IfcModel Model { get; }

    public IfcObject Facility { get; }

    /// <summary>The product that has been written under a key.</summary>
    public IfcObject this[string key] => _products[key];

    /// <summary>A part of the facility, which the caller aggregates.</summary>
    public IfcObject Part(string key, string name, string usage, string type, params PropertySet[] sets)
    {
        var values = Spatial(_part, type, "PARTIAL");
        values["UsageType"] = usage;
        var part = Model.Add(_part, key, name, values);
        Model.Properties.Describe(part, _owner.Added(sets, key, isWhole: true));
        _additions.Know(part, null);
        return part;
    }

    /// <summary>An alignment beside the main one.</summary>
    /// <param name="part">That it belongs to.</param>
    /// <param name="name">For people.</param>
    /// <param name="places">X is the station, Y the offset to the left and Z the height on the map.</param>
    /// <param name="role">Tells it from others of the part.</param>
    public void Offset(IfcObject part, string name, IReadOnlyList<Vec3> places, string role = "alignment")
    {
        var key = $"{part.Key}/{role}";
        var onMap = places.Select(place => _asset.Axis.Alignment.PlanAt(place.X, place.Y).WithZ(place.Z));
        _lines.Add(_alignments?.Offset(key, name, places) ?? Line(key, name, onMap));
        Model.Relate("IfcRelReferencedInSpatialStructure", part, [_lines[^1]], $"/{role}");
    }

    public void Contain(IfcObject part, IEnumerable<Product> products)
    {
        var written = products.Select(product => Write(product, null)).ToList();
        Model.Relate("IfcRelContainedInSpatialStructure", part, written);
        _positioned.AddRange(written);
    }

    /// <summary>A product, with the features that adhere to it.</summary>
    public void Contain(IfcObject part, Product host, IEnumerable<Product> features)
    {
        if (Model.Form == IfcForm.Ifc4)
        {
            Contain(part, [host, .. features]);
            return;
        }

        Contain(part, [host]);
        Model.Relate("IfcRelAdheresToElement", _positioned[^1], features.Select(feature => Write(feature, null)));
    }

    /// <summary>Two products that have been written, by their keys.</summary>
    public void Connect(string first, string second, string? name = null) => Model.Add(
        "IfcRelConnectsElements",
        $"{first}/{second}",
        name,
        new() { ["RelatingElement"] = this[first].Ref, ["RelatedElement"] = this[second].Ref });

    public void Dispose()
    {
        Model.Relate("IfcRelAggregates", Model.Project, [Model.Site]);
        Model.Relate("IfcRelAggregates", Model.Site, [Facility]);
        if (_alignments is null)
        {
            Model.Relate("IfcRelContainedInSpatialStructure", Model.Site, _lines);
        }
        else
        {
            Model.Relate("IfcRelAggregates", Model.Project, _lines, "/alignments");
            Model.Relate("IfcRelPositions", _alignments.Main, _positioned);
        }

        _damage.Write();
        Model.Dispose();
    }

    private static Values OfType(string entity, string? type)
    {
        var attributes = StepSchema.Ifc4X3.Entities[entity].Attributes;
        var isOwn = type is not null && !attributes.First(attribute => attribute.Name == "PredefinedType").Type.Items.Contains(type);
        return new() { ["PredefinedType"] = isOwn ? "USERDEFINED" : type, ["ObjectType"] = isOwn ? type : null };
    }

    private Values Spatial(string entity, string? type, string composition)
    {
        var values = OfType(entity, type);
        (values["ObjectPlacement"], values["CompositionType"]) = (Model.Placement, composition);
        return values;
    }

    private IfcObject Line(string key, string name, IEnumerable<Vec3> points)
    {
        var stroke = new Stroke([.. Polyline.Simplified([.. points], 0.002)], new("", 0, 0, 0));
        return Write(new(key, "IfcAlignment", "NOTDEFINED", name, 0) { Bodies = [stroke] }, null);
    }

    private IfcObject Write(Product product, IfcFrame? whole)
    {
        var values = OfType(product.Entity, product.Type);
        values["GlobalId"] = product.GlobalId is { } given && GlobalIds.IsOne(given) && _authored.Add(given) ? given : null;
        if (StepSchema.Ifc4X3.Entities[product.Entity].IsA("IfcElement"))
        {
            values["Tag"] = product.Id;
        }

        var frame = _shapes.Draw(product, whole, values, frame => _damage.Damaged(product, frame));
        var written = _products[product.Key] = Model.Add(product.Entity, product.Key, product.Name, values);
        _additions.Know(written, frame);
        Model.Properties.Describe(
            written,
            _owner.Added(product.Sets, product.Id ?? product.Key, isWhole: whole is null || product.Key == product.Id));
        if (product.Material is { } material)
        {
            Model.Properties.MadeOf(written, material);
        }

        if (product.Family is { } family)
        {
            Model.Properties.OneOf(written, family);
        }

        Model.Relate("IfcRelAggregates", written, product.Parts.Select(part => Write(part, frame)));
        return written;
    }
}
