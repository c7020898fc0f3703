using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Inspections;

/// <summary>A defect as a feature of its element, or as the nearest thing that the schema and its host allow.</summary>
/// <param name="ifc">The file.</param>
/// <param name="view">The records.</param>
/// <param name="hasViews">Whether it gets a body for each inspection, and cuts nothing. See <see cref="IfcForm.Contexts"/>.</param>
internal sealed class IfcDefects(IfcAdditions ifc, DamageView view, bool hasViews)
{
    private const string Proxy = "IfcBuildingElementProxy";

    private bool IsOld => ifc.Schema == StepSchema.Ifc2X3;

    public IfcObject Write(Defect defect)
    {
        var (host, sighting) = (ifc.Find(view.Host(defect)), defect.Latest());
        var axes = ifc.Placed(host?.Axes ?? ifc.World, view.Centre(defect));
        var values = new Values
        {
            ["Description"] = defect.Note ?? sighting.Note,
            ["ObjectType"] = DefectWording.Words(defect.Type).Replace(' ', '_').ToUpperInvariant(),
            ["Tag"] = defect.Id,
        };
        if (hasViews || sighting.Cutter is null || !IsElement(host))
        {
            var bodies = hasViews
                ? view.Damage.Inspections().Select(each => Body(axes, defect.AsAt(each.Key), $"defects {each.Key:O}"))
                : [Body(axes, sighting)];
            return Surface(defect, defect.Id, defect.Title(), host, With(values, axes, bodies), "DEFECT");
        }

        var cutter = ifc.Body(axes, [sighting.Cutter], DefectShapes.Finish);
        var loss = Add(IsOld ? "IfcOpeningElement" : "IfcVoidingFeature", defect.Id, defect.Title(), With(values, axes, [cutter]));
        ifc.Relate("IfcRelVoidsElement", host!.Object, [loss]);
        if (sighting.Texture is { } texture && !IsOld)
        {
            // Whatever is in a void's body is subtracted, so its photo is a feature beside it.
            axes = ifc.Placed(host.Axes, view.Centre(defect));
            values = With(new() { ["ObjectType"] = "DEFECT_PHOTO" }, axes, [ifc.Body(axes, [], more: Textured(axes, texture))]);
            var photo = Surface(defect, $"{defect.Id}/photo", $"Photo of {defect.Id}", host, values, "USERDEFINED");
            ifc.Relate("IfcRelAssignsToProduct", loss, [photo], "Photo");
        }

        return loss;
    }

    private static bool IsElement(IfcHost? host) => host?.Object.Ref.Entity.IsA("IfcElement") == true;

    private Values With(Values values, IfcAxes axes, IEnumerable<StepRef?> bodies)
    {
        var shaped = ifc.Shaped(axes, [.. bodies.OfType<StepRef>()]);
        foreach (var value in values)
        {
            shaped[value.Key] = value.Value;
        }

        return shaped;
    }

    private IfcObject Add(string entity, string key, string name, Values values, string type = "USERDEFINED")
    {
        if (!IsOld)
        {
            values["PredefinedType"] = type;
        }

        return ifc.Add(entity, key, name, values);
    }

    private IfcObject Surface(Defect defect, string key, string name, IfcHost? host, Values values, string type)
    {
        if (IsElement(host) && !IsOld)
        {
            var isNew = ifc.Schema == StepSchema.Ifc4X3;
            var feature = Add("IfcSurfaceFeature", key, name, values, isNew ? type : "USERDEFINED");

            // Viewers cut an element's parts with its voids, which would take away what lies in a spall.
            var isVoided = view.Damage.Present().Any(other => other.Element == defect.Element && other.Latest().Cutter is not null);
            var relation = isNew ? "IfcRelAdheresToElement" : isVoided ? "IfcRelNests" : "IfcRelAggregates";
            ifc.Relate(relation, host!.Object with { Key = key }, [feature]);
            return feature;
        }

        var proxy = Add(Proxy, key, name, values);
        if ((host?.Home ?? ifc.Home) is { } home)
        {
            ifc.Relate("IfcRelContainedInSpatialStructure", home with { Key = key }, [proxy]);
        }

        if (host is not null)
        {
            ifc.Relate("IfcRelAssignsToProduct", host.Object with { Key = $"{key}/host" }, [proxy], "Defect");
        }

        return proxy;
    }

    private StepRef? Body(IfcAxes axes, Sighting? sighting, string? context = null)
    {
        StepRef[] photos = sighting?.Texture is { } texture && !IsOld ? [Textured(axes, texture)] : [];

        // A photo stands in for the patch that it would hide.
        var meshes = (photos is [] || sighting!.Cutter is not null ? sighting : sighting with { Shape = null, Centre = null })?.Meshes()
            ?? [];
        return meshes.Count + photos.Length > 0 ? ifc.Body(axes, meshes, DefectShapes.Finish, context, photos) : null;
    }

    private StepRef Textured(IfcAxes axes, Texture texture)
    {
        var (step, faces) = (ifc.Step, ifc.FaceSet(axes, DefectShapes.Lifted(texture.Surface)));
        var image = step.Add("IfcImageTexture", false, false, "DIFFUSE", null, null, texture.Image.Location());
        step.Add("IfcStyledItem", faces, ifc.Style(DefectShapes.Finish, step.Add("IfcSurfaceStyleWithTextures", image)));
        if (texture.Coordinates is { } coordinates)
        {
            var indices = texture.Surface.Corners.Select(corner => corner + 1).Chunk(3);
            step.Add("IfcIndexedTriangleTextureMap", image, faces, step.Add("IfcTextureVertexList", coordinates), indices);
        }
        else
        {
            step.Add("IfcTextureCoordinateGenerator", image, "SPHERE");
        }

        return faces;
    }
}
