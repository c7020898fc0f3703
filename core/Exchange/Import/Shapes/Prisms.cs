using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Keeps the form of a body that is one plain extrusion, mapped or not.</summary>
internal static class Prisms
{
    /// <summary>Of a product whose body has been evaluated without fault. A section with holes has a profile, but no extrusion.</summary>
    public static (Extrusion?, Profile?) Of(Evaluation file, StepInstance product, Affine toMap)
    {
        var (items, frame) = (Bodies.Shape(product)!.AllNeeded("Items"), toMap * file.Placement(product));
        while (items is [{ Entity.Name: "IfcMappedItem" } mapped])
        {
            (items, frame) = (Solids.MappedItems(mapped), frame * file.Mapping(mapped));
        }

        if (items is not [{ Entity.Name: "IfcExtrudedAreaSolid" } solid])
        {
            return default;
        }

        frame *= file.Frame(solid);
        var (section, sweep, normal) = (solid.Needed("SweptArea"), frame.Direction(file.Sweep(solid)), frame.X.Cross(frame.Y));
        var (loops, centre) = (file.Profile(section), frame.Point(file.Frame(section).Origin));
        var plane = Affine.Frame(centre, normal * Math.Sign(normal.Dot(sweep)), frame.Direction(file.Frame(section).X));
        var outline = Array.ConvertAll((plane.Inverse() * frame).Points(loops[0]), point => point.Plan);
        var size = Box.Around(outline.Select(corner => corner.WithZ(0))).Size;
        var (width, height) = (Math.Round(size.X, 4), Math.Round(size.Y, 4));
        var profile = section.Entity.Name switch
        {
            "IfcCircleProfileDef" when width == height => new("round", new Dictionary<string, double> { ["Diameter"] = width }),
            var entity => new Profile(
                entity switch
                {
                    "IfcRectangleProfileDef" => "rectangle",
                    "IfcIShapeProfileDef" or "IfcAsymmetricIShapeProfileDef" or "IfcTShapeProfileDef" => "girder",
                    _ => loops.Skip(1).Any(loop => Triangulation.Normal(loop).Z < 0) ? "hollow" : "outline",
                },
                new Dictionary<string, double> { ["Width"] = width, ["Height"] = height }),
        };
        Vec2[] wound = Polygon.Area(outline) > 0 ? outline : [.. Enumerable.Reverse(outline)];
        return (loops is [_] && normal.Dot(sweep) != 0 ? new(centre, plane.X, plane.Y, wound, sweep) : null, profile);
    }
}
