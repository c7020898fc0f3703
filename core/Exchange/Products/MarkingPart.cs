using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>
/// The chords of a marking that lie on one pavement. A surface feature has one host, so a long line is cut where pavements meet.
/// </summary>
internal sealed record MarkingPart(Marking Marking, int Segment, int Number, int FirstChord, int Chords)
{
    // Metres above the pavement, so that viewers do not draw the two through each other.
    private const double Lift = 0.01;

    private static readonly Finish Paint = new("Paint", 0.96, 0.96, 0.94);
    private static readonly Finish InferredPaint = new("Inferred paint", 0.95, 0.62, 0.2);

    // A scan shows neither material nor colour.
    private static readonly PropertySet Unseen = new(
        "Pset_RoadMarkingCommon",
        ("ApplicationMethod", PropertySet.Blank),
        ("MaterialColour", PropertySet.Blank),
        ("MaterialType", PropertySet.Blank));

    public static IEnumerable<MarkingPart> Of(Marking marking, Func<double, int> segmentAt) =>
        Enumerable.Range(0, marking.Points.Length - 1)
            .GroupBy(chord => segmentAt(marking.Type == MarkingType.Solid ? marking.StationOf(chord) : marking.Stations.Middle))
            .Select((chords, number) => new MarkingPart(marking, chords.Key, number, chords.First(), chords.Count()));

    public Product ToProduct(Chainage chainage)
    {
        var sheets = Marking.Stretches(FirstChord, Chords)
            .Select(stretch => new Sheet(
                [.. Enumerable.Range(stretch.FirstChord, stretch.Chords + 1).Select(Across)],
                stretch.IsInferred ? InferredPaint : Paint))
            .ToList();
        var (isLine, area) = (Marking.Type != MarkingType.Other, sheets.Sum(sheet => sheet.Area()));
        var name = Marking.Type switch { MarkingType.Solid => "Solid line", MarkingType.Dashed => "Dash", _ => "Other marking" };
        var start = FirstChord == 0 ? Marking.Stations.Start : Marking.StationOf(FirstChord - 0.5);
        var inferred = sheets.Where(sheet => sheet.Finish == InferredPaint).Sum(sheet => sheet.Area()) / Marking.Width;
        var pattern = Marking.Pattern is var (dash, gap) ? Measure.Label($"{dash:F1} m dash, {gap:F1} m gap") : null;
        var key = Number == 0 ? Marking.Id : $"{Marking.Id}/{Number}";
        return new(key, "IfcSurfaceFeature", isLine ? "LINEMARKING" : "PAVEMENTSURFACEMARKING", name, start)
        {
            Id = Marking.Id,
            Bodies = sheets,
            Sets =
            [
                Unseen,
                new("Pset_MarkingLinesCommon", !isLine ? [] :
                [
                    ("DashedLine", Measure.Boolean(Marking.Type == MarkingType.Dashed)),
                    ("DashedLinePattern", pattern),
                    ("NominalWidth", Measure.NonNegativeLength(Marking.Width)),
                ]),
                new(
                    "InfraTwin_Survey",
                    [
                        .. Measure.Of(Marking),
                        ("StartStation", Measure.Length(chainage.At(start))),
                        ("InferredLength", Measure.Length(inferred)),
                    ]),
                new("Qto_SurfaceFeatureBaseQuantities", ("Length", area / Marking.Width), ("Area", area)),
            ],
        };
    }

    private Vec3[] Across(int i)
    {
        var points = Marking.Points;
        var half = (points[Math.Min(i + 1, points.Length - 1)] - points[Math.Max(i - 1, 0)]).Plan.Unit.Left * (Marking.Width / 2);
        return [points[i] - half.WithZ(-Lift), points[i] + half.WithZ(Lift)];
    }
}
