using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;
using static InfraTwin.Exchange.Checking.Rules.ShapeRules;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>How alignments, layouts and segments are drawn.</summary>
internal static class AlignmentShapeRules
{
    private static readonly string[] Plain = ["IfcPolyline", "IfcIndexedPolyCurve", "IfcOffsetCurveByDistances"];
    private static readonly string[] Flat = ["IfcCompositeCurve", .. Plain];
    private static readonly string[] Spatial = ["IfcGradientCurve", "IfcSegmentedReferenceCurve", .. Plain];

    public static Rule[] All { get; } =
    [
        Axis("ALS004", "IfcAlignmentSegment", "Segment", "IfcCurveSegment"),
        Rule.Each("ALS005", "IfcAlignment", alignment => alignment.Shapes().FirstReason(shape => (Identifier(shape), Type(shape)) switch
        {
            ("FootPrint" or "Axis", "Curve2D") => Items(shape, Flat),
            ("Axis", "Curve3D") => Items(shape, Spatial),
            _ => Labels(shape, "FootPrint and Curve2D, or Axis and Curve2D or Curve3D"),
        })),
        Axis("ALS006", "IfcAlignmentHorizontal", "Curve2D", "IfcCompositeCurve", "IfcPolyline", "IfcIndexedPolyCurve"),
        Axis("ALS007", "IfcAlignmentVertical", "Curve3D", "IfcGradientCurve"),
        Axis("ALS008", "IfcAlignmentCant", "Curve3D", "IfcSegmentedReferenceCurve"),
        Rule.Each("ALS010", "IfcAlignmentSegment", segment => segment.Shapes().FirstReason(shape =>
            (shape.Items("Items").Length, LayoutRules.CurveSegmentsFor(segment.Ref("DesignParameters"))) is var (has, needs) && has != needs
                ? $"Its shape {shape} has {Wording.Count(has, "item")}, and needs {needs}."
                : null)),
        new("ALS011", model => Composites(model).Judge(SegmentEntities)),
        new("GEM011", model => model.All("IfcCompositeCurve").Except(Composites(model)).Judge(SegmentEntities)),
        new("ALS012", model => Composites(model).SelectMany(curve => curve.Refs("Segments")).Of("IfcCurveSegment").Judge(segment =>
            (segment["SegmentStart"], segment["SegmentLength"]) is (Typed { Type: "IfcLengthMeasure" }, Typed { Type: "IfcLengthMeasure" })
                ? null
                : "SegmentStart and SegmentLength must each be an IfcLengthMeasure.")),
        new("ALS015", model => Composites(model).Judge(curve => curve.Refs("Segments").LastOrDefault() switch
        {
            { } last when last.Number("SegmentLength") is { } length and not 0 => $"Its last segment has the length {Show(length)}, not 0.",
            { } last when last.Text("Transition") != "DISCONTINUOUS" => "Its last segment must be DISCONTINUOUS.",
            _ => null,
        })),
    ];

    /// <summary>The composite, gradient and segmented reference curves of alignments and their layouts.</summary>
    public static IEnumerable<StepInstance> Composites(StepModel model) =>
        model.All("IfcAlignment").Concat(model.All("IfcLinearElement")).SelectMany(LayoutRules.Curves).Of("IfcCompositeCurve").Distinct();

    private static Rule Axis(string name, string entity, string type, params string[] items) => Rule.Each(name, entity, product =>
        product.Shapes().FirstReason(shape =>
            Identifier(shape) == "Axis" && Type(shape) == type ? Items(shape, items) : Labels(shape, $"Axis and {type}")));

    private static string Labels(StepInstance shape, string wanted) =>
        $"The identifier and type of its shape {shape} are {Show(Identifier(shape))} and {Show(Type(shape))}, not {wanted}.";

    private static string? Items(StepInstance shape, string[] allowed) => shape.Refs("Items").FirstReason(item =>
        allowed.Contains(item.Entity.Name) ? null : $"Its {Type(shape)} shape holds {item}, not an {allowed.Either()}.");

    private static List<StepEntity> EntitiesIn(StepInstance curve) =>
        [.. curve.Refs("Segments").Select(segment => segment.Entity).Distinct()];

    private static string? SegmentEntities(StepInstance curve) => EntitiesIn(curve) switch
    {
        [var one, var other, ..] => $"Its segments mix {one} and {other}.",
        [{ Name: not "IfcCurveSegment" } only] when curve["BaseCurve"] is not null => $"Its segments are {only}, not IfcCurveSegment.",
        _ => null,
    };
}
