using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Ifc;

/// <summary>The map conversion from the model, in metres near its origin, back to the scan's coordinates in the scan's plan unit.</summary>
internal static class IfcGeoreference
{
    public static void Write(IfcModel model, StepRef context, StepRef metre, CoordinateSystem crs) =>
        Convert(model.Step, context, Target(model.Step, metre, crs, hasWkt: model.Form != IfcForm.Ifc4), crs, model.Origin, 1);

    /// <param name="step">The file.</param>
    /// <param name="context">What is converted.</param>
    /// <param name="target">What <see cref="Target"/> has written.</param>
    /// <param name="crs">Gives the map's unit.</param>
    /// <param name="origin">The model's on the map, in metres.</param>
    /// <param name="unit">Metres in the model's unit of length.</param>
    public static void Convert(StepWriter step, StepRef context, StepRef target, CoordinateSystem crs, Vec3 origin, double unit)
    {
        var metres = crs.Unit.Metres();
        step.Add("IfcMapConversion", context, target, origin.X / metres, origin.Y / metres, origin.Z / metres, 1.0, 0.0, unit / metres);
    }

    public static StepRef Target(StepWriter step, StepRef metre, CoordinateSystem crs, bool hasWkt)
    {
        var (metres, unitName) = (crs.Unit.Metres(), crs.Unit.Text() ?? "metre");
        var unit = metres == 1 ? metre : step.Add(
            "IfcConversionBasedUnit",
            step.Add("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0),
            "LENGTHUNIT",
            unitName,
            step.Add("IfcMeasureWithUnit", new Typed("IfcLengthMeasure", metres), metre));
        var target = step.Add(
            "IfcProjectedCRS",
            new Values
            {
                ["Name"] = crs.Epsg is null ? "WKT" : crs.Label(),
                ["Description"] = hasWkt || crs.Epsg is not null ? crs.Name : crs.Wkt,
                ["MapUnit"] = unit,
            });
        if (crs.Epsg is null && hasWkt)
        {
            var local = "ENGCRS[\"Local survey\",EDATUM[\"Unknown\"],CS[Cartesian,2],AXIS[\"X\",east],AXIS[\"Y\",north],"
                + $"LENGTHUNIT[\"{unitName}\",{metres:R}]]";
            step.Add("IfcWellKnownText", crs.Wkt ?? local, target);
        }

        return target;
    }
}
