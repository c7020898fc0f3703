using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Import;

/// <summary>A model's units, and where it lies on the map.</summary>
internal sealed class ModelSpace
{
    public ModelSpace(StepModel model)
    {
        Units = new(model);
        (Unit, Angle) = (Units.ToSI(1, "IfcLengthMeasure", null), Units.ToSI(1, "IfcPlaneAngleMeasure", null));
        var map = model.All("IfcCoordinateOperation")
            .Where(operation => operation["FirstCoordinate"] is not Typed { Type: "IfcPlaneAngleMeasure" })
            .MaxBy(operation => operation.Ref("SourceCRS")?.Number("CoordinateSpaceDimension") ?? 0);
        var target = map?.Ref("TargetCRS");
        var wkt = target?.UsedBy("IfcWellKnownText", "CoordinateReferenceSystem").FirstOrDefault()?.Text("WellKnownText");
        var label = wkt ?? target?.Text(target.Text("Name") == "WKT" ? "Description" : "Name");
        Crs = Epsg.Parse(label ?? "") is { Name: not "Local survey" } known ? known : CoordinateSystem.Unknown;

        double Map(string attribute, double otherwise = 0) => map?.Number(attribute) ?? otherwise;
        var mapUnit = Units.Size(target?.Ref("MapUnit")) is > 0 and var size ? size : Crs.Unit.Metres();

        // Many files leave the change of unit out of their scale.
        var scale = Map("Scale", 1) * mapUnit / Unit is > 0.99 and < 1.01 and var stated ? stated : 1;
        var east = Vec2.FromAngle(new Vec2(Map("XAxisAbscissa", 1), Map("XAxisOrdinate")).Angle) * scale;
        var origin = new Vec3(
            Map("Eastings", Map("FirstCoordinate")), Map("Northings", Map("SecondCoordinate")), Map("OrthogonalHeight", Map("Height")));
        double Factor(string axis) => Map($"Factor{axis}") is > 0.99 and < 1.01 and var factor ? factor : 1;
        ToMap = new(east.WithZ(0) * Factor("X"), east.Left.WithZ(0) * Factor("Y"), Vec3.Up * (scale * Factor("Z")), origin * mapUnit);
    }

    public Units Units { get; }

    /// <summary>Metres in its unit of length.</summary>
    public double Unit { get; }

    /// <summary>Radians in its unit of angle.</summary>
    public double Angle { get; }

    public CoordinateSystem Crs { get; }

    /// <summary>From its axes to the map's, in metres on both sides. A projection's scale leaves heights alone.</summary>
    public Affine ToMap { get; }
}
