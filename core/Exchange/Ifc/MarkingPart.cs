using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>
/// The chords of a marking that lie on one pavement. A surface feature has one host, so a long line is cut where pavements meet.
/// </summary>
internal sealed record MarkingPart(Marking Marking, int Segment, int Number, int FirstChord, int Chords)
{
    // Metres above the pavement, so that viewers do not draw the two through each other.
    private const double Lift = 0.01;

    private static readonly Finish Paint = new("Paint", 0.96, 0.96, 0.94);
    private static readonly Finish InferredPaint = new("Inferred paint", 0.95, 0.62, 0.2);

    public static IEnumerable<MarkingPart> Of(Marking marking, Func<double, int> segmentAt) =>
        Enumerable.Range(0, marking.Points.Length - 1)
            .GroupBy(chord => segmentAt(marking.Type == MarkingType.Solid ? marking.StationOf(chord) : marking.Stations.Middle))
            .Select((chords, number) => new MarkingPart(marking, chords.Key, number, chords.First(), chords.Count()));

    public IfcObject Write(IfcModel model, IfcSurfaces surfaces)
    {
        var sheets = Marking.Stretches(FirstChord, Chords)
            .Select(stretch => new Sheet(
                [.. Enumerable.Range(stretch.FirstChord, stretch.Chords + 1).Select(Across)],
                stretch.IsInferred ? InferredPaint : Paint))
            .ToList();
        var isLine = Marking.Type != MarkingType.Other;
        var name = Marking.Type switch { MarkingType.Solid => "Solid line", MarkingType.Dashed => "Dash", _ => "Other marking" };
        var feature = model.Add("IfcSurfaceFeature", Number == 0 ? Marking.Id : $"{Marking.Id}/{Number}", name, surfaces.Draw(
            new() { ["Tag"] = Marking.Id, ["PredefinedType"] = isLine ? "LINEMARKING" : "PAVEMENTSURFACEMARKING" }, sheets));
        if (isLine)
        {
            model.Describe(
                feature,
                "Pset_MarkingLinesCommon",
                ("DashedLine", Measure.Boolean(Marking.Type == MarkingType.Dashed)),
                (
                    "DashedLinePattern",
                    Marking.Pattern is { } pattern ? Measure.Label($"{pattern.Dash:F1} m dash, {pattern.Gap:F1} m gap") : null),
                ("NominalWidth", Measure.NonNegativeLength(Marking.Width)));
        }

        var area = sheets.Sum(sheet => sheet.Area());
        model.Describe(
            feature,
            "InfraTwin_Survey",
            [
                .. Measure.Of(Marking),
                ("StartStation", Measure.Length(FirstChord == 0 ? Marking.Stations.Start : Marking.StationOf(FirstChord - 0.5))),
                (
                    "InferredLength",
                    Measure.Length(sheets.Where(sheet => sheet.Finish == InferredPaint).Sum(sheet => sheet.Area()) / Marking.Width)),
            ]);
        model.Quantify(feature, "Qto_SurfaceFeatureBaseQuantities", ("Length", area / Marking.Width), ("Area", area));
        return feature;
    }

    private Vec3[] Across(int i)
    {
        var points = Marking.Points;
        var half = ((points[Math.Min(i + 1, points.Length - 1)] - points[Math.Max(i - 1, 0)]).Plan.Unit.Left * (Marking.Width / 2)).WithZ(
            0);
        return [points[i] - half + Vec3.Up * Lift, points[i] + half + Vec3.Up * Lift];
    }
}
