using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Property sets, quantities, materials and type objects. Standard sets and the last two are written once for all alike.</summary>
internal sealed class IfcProperties(IfcModel model)
{
    private readonly Dictionary<string, (IfcObject Set, List<IfcObject> Owners)> _shared = [];
    private readonly Dictionary<string, List<IfcObject>> _materials = [];
    private readonly List<(IfcObject Owner, string Family)> _typed = [];

    public void Describe(IfcObject owner, params IEnumerable<PropertySet> sets)
    {
        foreach (var (name, all) in sets)
        {
            var values = Array.FindAll(all, property => property.Value is not null);
            if (values.Length > 0 && name.StartsWith("Pset_", StringComparison.Ordinal))
            {
                static object? Text(object? value) => value is Typed[] items ? string.Concat(items.AsEnumerable()) : value;
                var content = $"{name}/{string.Concat(values.Select(property => $"{property.Name}={Text(property.Value)}"))}";
                if (!_shared.TryGetValue(content, out var shared))
                {
                    _shared[content] = shared = (Set(content, name, values), []);
                }

                shared.Owners.Add(owner);
            }
            else if (values.Length > 0)
            {
                model.Relate("IfcRelDefinesByProperties", Set($"{owner.Key}/{name}", name, values), [owner]);
            }
        }
    }

    public void MadeOf(IfcObject owner, string material) =>
        (_materials[material] = _materials.GetValueOrDefault(material) ?? []).Add(owner);

    public void OneOf(IfcObject owner, string family) => _typed.Add((owner, family));

    /// <summary>Once every object is described.</summary>
    public void Finish()
    {
        foreach (var (set, owners) in _shared.Values)
        {
            model.Relate("IfcRelDefinesByProperties", set, owners);
        }

        foreach (var (name, owners) in _materials)
        {
            model.Relate("IfcRelAssociatesMaterial", new($"material/{name}", model.Step.Add("IfcMaterial", name)), owners);
        }

        // The predefined type is left to the occurrences, where the bridge model view of Sacks et al. (2018) looks for it.
        foreach (var owners in _typed.GroupBy(each => (Entity: $"{each.Owner.Ref.Entity.Name}Type", each.Family), each => each.Owner))
        {
            var (entity, family) = owners.Key;
            var type = model.Add(entity, $"{entity}/{family}", family, new() { ["PredefinedType"] = "NOTDEFINED" });
            model.Relate("IfcRelDefinesByType", type, owners);
        }
    }

    private IfcObject Set(string key, string name, (string Name, object? Value)[] values)
    {
        var written = model.Form == IfcForm.Ifc4 ? Ifc4StandIns.ForSet(name) : name;
        return name.StartsWith("Qto_", StringComparison.Ordinal)
            ? model.Add("IfcElementQuantity", key, written, new()
            {
                ["MethodOfMeasurement"] = "BaseQuantities",
                ["Quantities"] = Array.ConvertAll(values, quantity => Quantity(quantity.Name, (double)quantity.Value!)),
            })
            : model.Add("IfcPropertySet", key, written, new() { ["HasProperties"] = Array.ConvertAll(values, Property) });
    }

    private StepRef Property((string Name, object? Value) property) => model.Step.Add(
        property.Value is Typed[]? "IfcPropertyEnumeratedValue" : "IfcPropertySingleValue",
        property.Name,
        null,
        property.Value == PropertySet.Blank ? null : property.Value);

    /// <summary>An area or a volume where the name says so, and otherwise a length.</summary>
    private StepRef Quantity(string name, double value) => model.Step.Add(
        $"IfcQuantity{Array.Find(["Area", "Volume"], kind => name.EndsWith(kind, StringComparison.Ordinal)) ?? "Length"}",
        name, null, null, Math.Round(value, 3));
}
