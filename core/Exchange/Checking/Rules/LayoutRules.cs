using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>An alignment's layouts, and their agreement with its curves.</summary>
internal static class LayoutRules
{
    private const string Alignment = "IfcAlignment";
    private const string Horizontal = "IfcAlignmentHorizontal", Vertical = "IfcAlignmentVertical", Cant = "IfcAlignmentCant";

    /// <summary>Each kind of layout and the entity of its curve.</summary>
    private static readonly Dictionary<string, string> CurveOf = new()
    {
        [Horizontal] = "IfcCompositeCurve",
        [Vertical] = "IfcGradientCurve",
        [Cant] = "IfcSegmentedReferenceCurve",
    };

    public static Rule[] All { get; } =
    [
        new("ALB002", model => model.All(Alignment).Judge(alignment =>
                alignment.Parts().FirstReason(part => part.IsA(Alignment) ? null : $"Its part {part} is no alignment."))
            .Concat(Layouts(model).Judge(Nesting))),
        Rule.Each("ALB003", Alignment, alignment => alignment.Nested().FirstReason(item =>
            IsLayout(item) || item.IsA("IfcReferent") ? null : $"It nests {item}, which is neither a layout nor a referent.")),
        Rule.Each("ALB004", Alignment, alignment => alignment.Reach(Relations.Wholes).Of("IfcProject").Any()
            ? null
            : "It must be a part of the project, itself or through a parent alignment."),
        Rule.Each("ALB010", Alignment, alignment => alignment.Nested().Of(Horizontal).Any() && !alignment.Nested().Of("IfcReferent").Any()
            ? "It nests no referent to give its start station."
            : null).AsWarning(),
        Rule.Each("ALB012", "IfcAlignmentVerticalSegment", Radius),
        new("ALB015", model => Layouts(model).Judge(layout =>
            Parameters(layout).LastOrDefault() is { } last
            && (last.Number("SegmentLength") ?? last.Number("HorizontalLength")) is { } length and not 0
                ? $"Its last segment has the length {Show(length)}, and must have 0."
                : null)),
        Rule.Each("ALB021", Alignment, Agreement),
        new("ALB022", model => Drawn(model)
            .Where(pair => pair.Expected.Count != pair.Curve.Items("Segments").Length)
            .Select(pair => new Fault(
                pair.Layout,
                $"Its segments call for {pair.Expected.Count} in a curve, and {pair.Curve} has {pair.Curve.Items("Segments").Length}."))),
        new("ALB023", Parents),
        Rule.Each("ALB030", Alignment, alignment => alignment.Ref("ObjectPlacement") is { } placement && !placement.IsA("IfcLocalPlacement")
            ? $"Its placement is {placement}, not an IfcLocalPlacement."
            : null),
        Rule.Each("ALB031", Alignment, alignment => Children(alignment).Any() || alignment.Wholes().Of(Alignment).Any()
            ? null
            : Unless(alignment, ["", "H", "HV", "CHV"], "a horizontal layout, then perhaps a vertical one, then perhaps cant")),
        Rule.Each("ALB032", Alignment, alignment => (alignment.Wholes().Of(Alignment).Any(), Children(alignment).Any()) switch
        {
            (true, true) => "It is a child of an alignment, and may have no children of its own.",
            (true, false) => Unless(alignment, ["", "V", "CV"], "as a child, a vertical layout and perhaps cant"),
            (false, true) => Unless(alignment, ["", "H"], "as a parent, only a horizontal layout"),
            _ => null,
        }),
    ];

    /// <summary>A Helmert curve is drawn as two halves.</summary>
    public static int CurveSegmentsFor(StepInstance? parameters) => parameters?.Text("PredefinedType") == "HELMERTCURVE" ? 2 : 1;

    /// <summary>The items of a product's shapes, and the curves that they are built on.</summary>
    public static IEnumerable<StepInstance> Curves(StepInstance product) => product.Shapes().SelectMany(shape => shape.Refs("Items"))
        .SelectMany(item => item.Reach(curve => curve.Refs("BaseCurve")).Prepend(item))
        .Distinct();

    private static bool IsLayout(StepInstance instance) => CurveOf.ContainsKey(instance.Entity.Name);

    private static IEnumerable<StepInstance> Layouts(StepModel model) => CurveOf.Keys.SelectMany(model.All);

    private static IEnumerable<StepInstance> Children(StepInstance alignment) => alignment.Parts().Of(Alignment);

    private static IEnumerable<StepInstance> Parameters(StepInstance layout) =>
        layout.Nested().SelectMany(segment => segment.Refs("DesignParameters"));

    /// <summary>The layouts are compared as their initials in alphabetical order.</summary>
    private static string? Unless(StepInstance alignment, string[] allowed, string wanted)
    {
        var kinds = alignment.Nested().Where(IsLayout).Select(layout => layout.Entity.Name[Alignment.Length..]).Order().ToList();
        return allowed.Contains(string.Concat(kinds.Select(kind => kind[0])))
            ? null
            : $"Its layouts are {Shortened(string.Join(", ", kinds))}; it may have, one of each, {wanted}.";
    }

    private static string? Nesting(StepInstance layout) => layout.Nested().FirstReason(item =>
        item.Ref("DesignParameters")?.IsA($"{layout.Entity}Segment") == true
            ? null
            : $"It nests {item}, which is no IfcAlignmentSegment with an {layout.Entity}Segment.");

    private static string? Radius(StepInstance segment)
    {
        var change = segment.Number("EndGradient") - segment.Number("StartGradient");
        var expected = segment.Number("HorizontalLength") / change;
        return (segment.Text("PredefinedType"), segment.Number("RadiusOfCurvature")) switch
        {
            ("PARABOLICARC", _) when change == 0 => "It is a parabola, but its gradient does not change.",
            ("PARABOLICARC", { } radius) when Math.Abs(radius - expected ?? 0) > 0.001 =>
                $"Its radius is {Show(radius)}, but its length and gradients give {Show(expected)}.",
            (not ("PARABOLICARC" or "CIRCULARARC"), not null) => "Only an arc or a parabola has a RadiusOfCurvature.",
            _ => null,
        };
    }

    private static string? Agreement(StepInstance alignment)
    {
        var layouts = alignment.Nested().Where(IsLayout).ToList();
        var (hasVertical, hasCant) = (layouts.Of(Vertical).Any(), layouts.Of(Cant).Any());
        var shapes = layouts is [] ? [] : alignment.Shapes();
        return shapes.FirstReason(shape => shape.Refs("Items").FirstReason(curve => curve.Entity.Name switch
        {
            "IfcSegmentedReferenceCurve" when !hasCant => $"It is drawn by {curve}, but has no cant layout.",
            "IfcGradientCurve" when !hasVertical => $"It is drawn by {curve}, but has no vertical layout.",
            "IfcGradientCurve" when hasCant => $"It has cant, so {curve} may only be the base of an IfcSegmentedReferenceCurve.",
            "IfcCompositeCurve" when ShapeRules.Identifier(shape) == "Axis" && (hasVertical || hasCant) =>
                $"Its Axis is the flat {curve}, but it has a vertical or cant layout.",
            _ => null,
        }));
    }

    /// <summary>Each layout with its curve, and the design parameters that each segment of that curve should follow.</summary>
    private static IEnumerable<(StepInstance Layout, StepInstance Curve, List<StepInstance> Expected)> Drawn(StepModel model) =>
        from alignment in model.All(Alignment)
        from layout in alignment.Nested().Where(IsLayout)
        from curve in Curves(alignment).Union(Curves(layout))
        where curve.Entity.Name == CurveOf[layout.Entity.Name]
        select (layout, curve, Parameters(layout).SelectMany(each => Enumerable.Repeat(each, CurveSegmentsFor(each))).ToList());

    /// <summary>Where the counts differ the pairing is lost, and ALB022 has said so.</summary>
    private static IEnumerable<Fault> Parents(StepModel model) =>
        from pair in Drawn(model).Where(drawn => drawn.Expected.Count == drawn.Curve.Items("Segments").Length)
            .SelectMany(drawn => drawn.Expected.Zip(drawn.Curve.Refs("Segments")))
            .Concat(model.All("IfcAlignmentSegment").SelectMany(segment =>
                segment.Refs("DesignParameters")
                    .SelectMany(parameters => Curves(segment).Select(item => (First: parameters, Second: item)))))
        let type = pair.First.Text("PredefinedType")
        let parent = pair.Second.Ref("ParentCurve")
        where parent is not null && ParentsOf(type) is [_, ..] && !ParentsOf(type).Any(parent.IsA)
        select new Fault(pair.Second, $"It draws the {type} {pair.First} with an {parent.Entity}, not an {ParentsOf(type).Either()}.");

    private static string[] ParentsOf(string? segmentType) => segmentType switch
    {
        "LINE" => ["IfcLine", "IfcPolyline"],
        "CONSTANTGRADIENT" or "CONSTANTCANT" => ["IfcLine"],
        "CIRCULARARC" => ["IfcCircle"],
        "CLOTHOID" or "LINEARTRANSITION" => ["IfcClothoid"],
        "PARABOLICARC" or "CUBIC" => ["IfcPolynomialCurve"],
        "HELMERTCURVE" => ["IfcSecondOrderPolynomialSpiral"],
        "BLOSSCURVE" => ["IfcThirdOrderPolynomialSpiral"],
        "VIENNESEBEND" => ["IfcSeventhOrderPolynomialSpiral"],
        "COSINECURVE" => ["IfcCosineSpiral"],
        "SINECURVE" => ["IfcSineSpiral"],
        _ => [],
    };
}
