using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A named colour, each part from 0 to 1.</summary>
internal sealed record Finish(string Name, double Red, double Green, double Blue);

/// <summary>A sheet through rows of map points. Rows follow the direction of travel and run from right to left, so it faces up.</summary>
internal sealed record Sheet(IReadOnlyList<Vec3[]> Rows, Finish Finish)
{
    public IEnumerable<int[]> Triangles()
    {
        var across = Rows[0].Length;
        foreach (var corner in Enumerable.Range(0, (Rows.Count - 1) * across).Where(corner => corner % across < across - 1))
        {
            yield return [corner, corner + across, corner + 1];
            yield return [corner + 1, corner + across, corner + across + 1];
        }
    }

    public double Area()
    {
        Vec3 At(int i) => Rows[i / Rows[0].Length][i % Rows[0].Length];
        return Triangles().Sum(t => (At(t[1]) - At(t[0])).Cross(At(t[2]) - At(t[0])).Length / 2);
    }
}

/// <summary>Draws products as coloured face sets under local placements, the form that every viewer shows correctly.</summary>
internal sealed class IfcSurfaces(IfcModel model)
{
    private readonly Dictionary<Finish, StepRef> _styles = [];

    /// <summary>
    /// Gives a product its placement and body. The placement lies at the product, because viewers draw in single precision.
    /// </summary>
    public Values Draw(Values product, params IReadOnlyList<Sheet> sheets)
    {
        static Vec3 Rounded(Vec3 v, int decimals) => new(Math.Round(v.X, decimals), Math.Round(v.Y, decimals), Math.Round(v.Z, decimals));
        var (step, origin) = (model.Step, Rounded(sheets[0].Rows[0][0], 0));
        var items = sheets.Select(sheet =>
            {
                var points = step.Add(
                    "IfcCartesianPointList3D",
                    sheet.Rows.SelectMany(row => row).Select(point => Rounded(point - origin, 3)));
                var faces = step.Add(
                    "IfcTriangulatedFaceSet",
                    points,
                    null,
                    false,
                    sheet.Triangles().Select(t => Array.ConvertAll(t, corner => corner + 1)));
                step.Add("IfcStyledItem", faces, Style(sheet.Finish));
                return faces;
            })
            .ToArray();
        product["ObjectPlacement"] = step.Add(
            "IfcLocalPlacement",
            model.Placement,
            step.Add("IfcAxis2Placement3D", model.Point(origin - model.Origin)));
        product["Representation"] = model.Shape(model.Representation("Body", "Tessellation", items));
        return product;
    }

    private StepRef Style(Finish finish)
    {
        if (!_styles.TryGetValue(finish, out var style))
        {
            var shading = model.Step.Add(
                "IfcSurfaceStyleShading",
                model.Step.Add("IfcColourRgb", null, finish.Red, finish.Green, finish.Blue),
                0.0);
            style = _styles[finish] = model.Step.Add("IfcSurfaceStyle", finish.Name, "BOTH", shading);
        }

        return style;
    }
}
