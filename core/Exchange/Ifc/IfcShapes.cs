using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Trusses;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A placement, and its origin and axes on the map.</summary>
internal sealed record IfcFrame(StepRef Placement, Vec3 Origin, Vec3 X, Vec3 Z)
{
    public Vec3 Direction(Vec3 onMap) => new(onMap.Dot(X), onMap.Dot(Z.Cross(X)), onMap.Dot(Z));

    public Vec3 Point(Vec3 onMap) => Direction(onMap - Origin);

    public IfcAxes Axes() => new(Placement, new Affine(X, Z.Cross(X), Z, Origin).Inverse());
}

/// <summary>Gives products their placements and coloured bodies.</summary>
/// <param name="model">The file.</param>
/// <param name="alignment">What to place them along, in the alignment-based form.</param>
internal sealed class IfcShapes(IfcModel model, IfcAlignments? alignment)
{
    private readonly StepWriter _step = model.Step;
    private readonly Dictionary<Finish, StepRef> _styles = [];
    private readonly Dictionary<string, StepRef> _profiles = [];

    /// <summary>The placement lies at the product, because viewers draw in single precision.</summary>
    /// <param name="product">Its bodies are all of one kind.</param>
    /// <param name="whole">The frame of the assembly that it is a part of.</param>
    /// <param name="values">Gains the placement and the representation.</param>
    /// <param name="more">Writes any further representations in its frame.</param>
    public IfcFrame Draw(Product product, IfcFrame? whole, Values values, Func<IfcFrame, IEnumerable<StepRef>> more)
    {
        var world = new IfcFrame(model.Placement, model.Origin, new(1, 0, 0), Vec3.Up);
        var first = product.Bodies is [var body, ..] ? body : null;
        var anchor = product.WithParts()
            .SelectMany(part => part.Bodies)
            .Select(shape => (shape as Prism)?.Start ?? (shape as Solid)?.Extrusion?.Origin ?? shape.Rows[0][0])
            .First();
        var frame = alignment is null ? Local(whole ?? world, anchor.Rounded(first is Prism ? 3 : 0))
            : first is Sweep ? world
            : alignment.Place(anchor, product.Station);
        values["ObjectPlacement"] = frame.Placement;
        if (first is not null)
        {
            var (identifier, type) = first switch
            {
                Stroke => ("Annotation", "Curve3D"),
                Prism or Solid { Extrusion: not null } => ("Body", "SweptSolid"),
                Sweep when alignment is not null => ("Body", "AdvancedSweptSolid"),
                _ => ("Body", "Tessellation"),
            };
            var own = model.Representation(identifier, type, [.. product.Bodies.Select(each => Item(each, frame))]);
            values["Representation"] = model.Shape([own, .. more(frame)]);
        }

        return frame;
    }

    private IfcFrame Local(IfcFrame parent, Vec3 origin) => parent with
    {
        Origin = origin,
        Placement = _step.Add(
            "IfcLocalPlacement",
            parent.Placement,
            _step.Add("IfcAxis2Placement3D", model.Point(parent.Point(origin).Rounded(3)))),
    };

    private StepRef Item(Body body, IfcFrame frame)
    {
        var points = body.Vertices.Select(point => frame.Point(point).Rounded(3));
        if (body is Stroke)
        {
            return _step.Add("IfcIndexedPolyCurve", _step.Add("IfcCartesianPointList3D", points));
        }

        var item = body switch
        {
            Prism prism => Extrusion(Profile(prism), Position(prism.Start, prism.X, prism.Axis, frame), model.Up, prism.Length),
            Solid { Extrusion: { } prism } solid => Extrusion(prism, solid.Profile, frame),
            Solid solid => FaceSet([.. points], solid),
            Sweep sweep when alignment is not null => alignment.Solid(sweep, Profile(sweep)),
            _ => _step.Add(
                "IfcTriangulatedFaceSet",
                _step.Add("IfcCartesianPointList3D", points),
                null,
                body is Tube,
                body.Triangles().Select(triangle => Array.ConvertAll(triangle, corner => corner + 1))),
        };
        _step.Add("IfcStyledItem", item, Style(body.Finish));
        return item;
    }

    /// <summary>Rounding may join vertices, which checkers know by position, so whether it is closed is seen afterwards.</summary>
    private StepRef FaceSet(Vec3[] points, Solid solid)
    {
        var numbers = points.Distinct().Index().ToDictionary(each => each.Item, each => each.Index + 1);
        var all = solid.Triangles().Select(triangle => Array.ConvertAll(triangle, corner => numbers[points[corner]])).ToList();
        var faces = all.FindAll(t => t[0] != t[1] && t[1] != t[2] && t[2] != t[0]);
        var edges = faces.SelectMany(t => new (int From, int To)[] { (t[0], t[1]), (t[1], t[2]), (t[2], t[0]) }).ToHashSet();
        var isClosed = faces.Count > 0 && edges.Count == 3 * faces.Count && edges.All(edge => edges.Contains((edge.To, edge.From)));
        return _step.Add(
            "IfcTriangulatedFaceSet", _step.Add("IfcCartesianPointList3D", numbers.Keys), null, isClosed, faces.Count > 0 ? faces : all);
    }

    private StepRef Direction(Vec3 direction) => _step.Add("IfcDirection", direction.Rounded(6));

    private StepRef Position(Vec3 origin, Vec3 x, Vec3 z, IfcFrame frame) => _step.Add(
        "IfcAxis2Placement3D", model.Point(frame.Point(origin).Rounded(3)), Direction(frame.Direction(z)), Direction(frame.Direction(x)));

    private StepRef Extrusion(StepRef profile, StepRef position, StepRef direction, double depth) =>
        _step.Add("IfcExtrudedAreaSolid", profile, position, direction, Math.Round(depth, 3));

    private StepRef Extrusion(Extrusion prism, Profile? section, IfcFrame frame)
    {
        var (box, z) = (Box.Around(prism.Outline.Select(corner => corner.WithZ(0))), prism.X.Cross(prism.Y));
        var isRectangle = prism.Outline.Length == 4 && box.Size.X * box.Size.Y - Polygon.Area(prism.Outline) < 1e-6;
        var profile = isRectangle
            ? _step.Add("IfcRectangleProfileDef", "AREA", section?.Shape, null, Math.Round(box.Size.X, 4), Math.Round(box.Size.Y, 4))
            : section is { Shape: "round" } && section.Parameters.TryGetValue("Diameter", out var size) ? Circle(size, section.Shape)
            : Outline(prism.Outline, section?.Shape);

        // A parametric rectangle is centred on its position.
        var origin = prism.Origin + (isRectangle ? prism.X * box.Centre.X + prism.Y * box.Centre.Y : default);
        var along = new Vec3(prism.Sweep.Dot(prism.X), prism.Sweep.Dot(prism.Y), prism.Sweep.Dot(z));
        return Extrusion(profile, Position(origin, prism.X, z, frame), Direction(along.Unit), along.Length);
    }

    private StepRef Circle(double diameter, string? name = null) =>
        _step.Add("IfcCircleProfileDef", "AREA", name, null, Math.Round(diameter / 2, 4));

    private StepRef Outline(Vec2[] corners, string? name = null)
    {
        var points = corners.Select(corner => corner.WithZ(0).Rounded(4).Plan).Distinct().Select(model.Point).ToList();
        return _step.Add("IfcArbitraryClosedProfileDef", "AREA", name, _step.Add("IfcPolyline", points.Append(points[0])));
    }

    private StepRef Profile(Tube tube)
    {
        var corners = Array.ConvertAll(tube.Profile, corner => corner.WithZ(0).Rounded(4).Plan);
        StepRef Write() => tube is Prism { Section: { } section } ? Parametric(section)
            : tube is Prism { Diameter: { } diameter } ? Circle(diameter)
            : Outline(corners);
        var key = (tube as Prism)?.Section?.ToString() ?? string.Concat(corners.Select(corner => $"{corner.X} {corner.Y} "));
        return _profiles[key] = _profiles.GetValueOrDefault(key) ?? Write();
    }

    private StepRef Parametric(Section section)
    {
        var (shape, width, height, web, flange) = section;
        StepRef Add(string type, params object[] sizes) => _step.Add(type, ["AREA", section.Label(), null, .. sizes]);
        return shape switch
        {
            SectionShape.I => Add("IfcIShapeProfileDef", width, height, web, flange),
            SectionShape.Channel => Add("IfcUShapeProfileDef", height, width, web, flange),
            SectionShape.Angle => Add("IfcLShapeProfileDef", height, width, web),
            SectionShape.Round when 2 * web >= width => Add("IfcCircleProfileDef", width / 2),
            SectionShape.Round => Add("IfcCircleHollowProfileDef", width / 2, web),
            _ => Add("IfcRectangleHollowProfileDef", width, height, web),
        };
    }

    private StepRef Style(Finish finish) => _styles[finish] = _styles.GetValueOrDefault(finish) ?? _step.Add(
        "IfcSurfaceStyle",
        finish.Name,
        "BOTH",
        _step.Add("IfcSurfaceStyleShading", _step.Add("IfcColourRgb", null, finish.Red, finish.Green, finish.Blue), 0.0));
}
