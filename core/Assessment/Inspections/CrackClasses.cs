using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Inspections;

/// <summary>
/// Tells what a crack in concrete is likely to come from, by the properties of Sacks et al. 2018: its element, whether it lies in a
/// zone of high bending or shear, and its direction to the support. Concrete cracks square to its tension, so a crack that load
/// would not open there is non-structural. It sorts cracks for an engineer, and is no assessment.
/// </summary>
internal static class CrackClasses
{
    public const string Flexural = "flexural", Shear = "shear", NonStructural = "non-structural";

    // Radians from the axis, between which a crack is inclined: the range of a web's struts, with a margin.
    private const double Along = 20 * Math.PI / 180, Across = 65 * Math.PI / 180;

    // Of a span, from a support: where shear is high, and where the moment of a continuous beam changes its sign.
    private const double ShearZone = 1 / 3.0, Contraflexure = 0.2;

    /// <summary>
    /// The sighting of a crack, with its direction and class. Any other, and one that is on no concrete element, is unchanged.
    /// </summary>
    public static Sighting Classed(AssetModel model, Sighting sighting)
    {
        if (sighting is not { Type: DefectType.Crack, Lines: [_, ..], Centre: { } centre, Normal: { } normal }
            || model.Bridge.Elements.FirstOrDefault(each => each.Id == sighting.Element) is not { } element)
        {
            return sighting;
        }

        var points = sighting.Lines.SelectMany(line => line.Zip(line.Skip(1)))
            .SelectMany(piece =>
                new Interval(0, 1)
                    .Steps(0.005 / Math.Max(0.005, (piece.Second - piece.First).Length))
                    .Skip(1)
                    .Select(t => Vec3.Lerp(piece.First, piece.Second, t)))
            .ToList();
        var (course, axis) = (Moments.Of(points.Select(point => point - centre)).LongestAxis(), BeamPlace.AxisOf(model, element, centre));

        // An end face is square to the axis. There the direction is from the level, and says nothing of bending.
        var isEnd = Math.Abs(axis.Dot(normal)) > 0.9;
        var direction = Math.Acos(Math.Min(1, Math.Abs(course.Dot(Affine.Frame(centre, normal, isEnd ? Vec3.Up.Cross(normal) : axis).X))));
        var crack = new Course(
            centre,
            normal,
            course.Z < 0 ? course * -1 : course,
            direction,
            new(points.Min(p => p.Z), points.Max(p => p.Z)));
        var kind = isEnd ? NonStructural : element.Type switch
        {
            ElementType.Deck when direction < Along && model.Bridge.Elements.Any(each => each.Type == ElementType.Girder) =>
                normal.Z < -0.7 ? Flexural : NonStructural,
            ElementType.Deck or ElementType.Girder or ElementType.Crossbeam or ElementType.PierCap => InBeam(model, element, axis, crack),
            ElementType.Pier or ElementType.Abutment or ElementType.WingWall => InUpright(element, crack),
            _ => NonStructural,
        };
        return sighting with
        {
            Measurements = [.. sighting.Measurements, new(Measures.Direction, direction), new(Measures.CrackClass, Text: kind)],
        };
    }

    /// <summary>A column bends most at its ends, and a wall that holds back earth at its foot.</summary>
    private static string InUpright(Element element, Course crack)
    {
        var bounds = element.Mesh.Bounds();
        var height = (crack.Centre.Z - bounds.Min.Z) / bounds.Size.Z;
        var isBent = element.Type == ElementType.Pier ? Math.Abs(height - 0.5) > 1 / 6.0 : height < 0.5;
        return crack.Direction > Across ? isBent ? Flexural : NonStructural : crack.Direction > Along ? Shear : NonStructural;
    }

    private static string InBeam(AssetModel model, Element element, Vec3 axis, Course crack)
    {
        var (nearest, share) = BeamPlace.Of(model, element, crack.Centre);
        var (ends, depth) = (BeamPlace.Ends(element, axis, crack.Centre), Depth(element, crack));
        var isOnSide = Math.Abs(crack.Normal.Z) < 0.7;
        if (crack.Direction < Along)
        {
            return NonStructural;
        }

        // A shear crack rises from its support.
        if (isOnSide && crack.Direction < Across && share < ShearZone)
        {
            return crack.Upward.Dot(axis) * nearest < 0 ? Shear : NonStructural;
        }

        // It hogs over a support that it runs on beyond. A crack of bending begins in the outer third on the side in tension.
        var isContinuous = Math.Min(ends.End - nearest, nearest - ends.Start) > depth.Length;
        var hogs = isContinuous && share < Contraflexure;
        var isInTension = hogs
            ? isOnSide ? crack.Heights.End > depth.End - depth.Length / 3 : crack.Normal.Z > 0
            : isOnSide ? crack.Heights.Start < depth.Start + depth.Length / 3 : crack.Normal.Z < 0;
        return isInTension && (hogs || share > Contraflexure / 2) ? Flexural : NonStructural;
    }

    /// <summary>The heights of its underside and its top at a crack. On a gradient they are not those of its bounds.</summary>
    private static Interval Depth(Element element, Course crack)
    {
        var inside = crack.Centre - crack.Normal * 0.02;
        var heights = element.Mesh.Triangles().Select(face => inside.Z + face.Crossing(inside, Vec3.Up)).Where(double.IsFinite).ToList();
        return heights.Count >= 2 ? new(heights.Min(), heights.Max()) : new(element.Mesh.Bounds().Min.Z, element.Mesh.Bounds().Max.Z);
    }

    /// <summary>How a crack runs: its rising unit vector, that one's angle to the axis, and the heights of its foot and its head.</summary>
    private sealed record Course(Vec3 Centre, Vec3 Normal, Vec3 Upward, double Direction, Interval Heights);
}
