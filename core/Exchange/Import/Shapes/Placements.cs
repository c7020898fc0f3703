using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Where products stand in the model.</summary>
internal static class Placements
{
    /// <summary>The identity if it is left out.</summary>
    public static Affine Placement(this Evaluation file, StepInstance owner, string attribute = "ObjectPlacement")
    {
        var placement = owner[attribute] is null ? null : owner.Needed(attribute);
        return placement is null ? Affine.Identity : file.Once(placement, () => placement.Entity.Name switch
        {
            "IfcLocalPlacement" => file.Placement(placement, "PlacementRelTo") * file.Frame(placement, "RelativePlacement"),
            "IfcLinearPlacement" => file.Placement(placement, "PlacementRelTo") * Linear(file, placement),
            "IfcGridPlacement" => OnGrid(file, placement),
            _ => throw Evaluation.Unsupported(placement),
        });
    }

    /// <summary>An IfcAxis2PlacementLinear. Axes that it gives are the model's, as exporters mean them; others are the curve's.</summary>
    public static Affine OnCurve(this Evaluation file, StepInstance position)
    {
        var point = position.Needed("Location");
        var frame = file.Directrix(point.Needed("BasisCurve")).At(file.Distance(point));
        return Affine.Frame(
            frame.Point(file.Offsets(point)), position.Direction("Axis") ?? frame.Z, position.Direction("RefDirection") ?? frame.X);
    }

    private static Affine Linear(Evaluation file, StepInstance placement)
    {
        var hasFallback = placement.Ref("CartesianPosition") is not null;
        try
        {
            var position = placement.Needed("RelativePlacement");
            var frame = file.OnCurve(position);

            // Authors differ on whether axes and offsets are the curve's or the model's. A fallback near by shows what this one meant.
            var fallback = hasFallback ? file.Frame(placement, "CartesianPosition") : frame;
            return (fallback.Origin - frame.Origin).Length > 0.1 * file.Offsets(position.Needed("Location")).Length + 0.01 ? frame
                : (position["Axis"] ?? position["RefDirection"]) is null ? frame with { Origin = fallback.Origin }
                : fallback;
        }
        catch (ShapeException) when (hasFallback)
        {
            return file.Frame(placement, "CartesianPosition");
        }
    }

    private static Affine OnGrid(Evaluation file, StepInstance placement)
    {
        var location = placement.Needed("PlacementLocation");
        var (origin, along) = Crossing(file, location);
        var x = placement.Ref("PlacementRefDirection") is { } other && !other.IsA("IfcDirection")
            ? Crossing(file, other).Point - origin
            : placement.Direction("PlacementRefDirection") ?? along;
        var grid = location.Refs("IntersectingAxes").SelectMany(axis => axis.Users).FirstOrDefault(user => user.IsA("IfcGrid"));
        return (grid is null ? file.Placement(placement, "PlacementRelTo") : file.Placement(grid)) * Affine.Frame(origin, Vec3.Up, x);
    }

    /// <summary>Where two axes cross, each moved to its left by its offset, and the direction of the first there.</summary>
    private static (Vec3 Point, Vec3 Along) Crossing(Evaluation file, StepInstance intersection)
    {
        var offsets = intersection.Numbers("OffsetDistances");
        var chords = intersection.AllNeeded("IntersectingAxes").Select((axis, i) =>
        {
            var curve = file.Curve(axis.Needed("AxisCurve"));
            var path = (axis["SameSense"] is false ? curve.Reversed() : curve).Path();
            var offset = offsets.ElementAtOrDefault(i) * file.Unit;
            return path.Zip(path[1..], (a, b) => (Start: a.Plan + (b - a).Plan.Unit.Left * offset, Along: (b - a).Plan)).ToList();
        }).ToList();
        static double Beyond((Vec2 Start, Vec2 Along) chord, double share) => Math.Max(0, Math.Max(-share, share - 1)) * chord.Along.Length;
        var crossings =
            from u in chords[0]
            from v in chords[1]
            let s = (v.Start - u.Start).Cross(v.Along) / u.Along.Cross(v.Along)
            let t = (v.Start - u.Start).Cross(u.Along) / u.Along.Cross(v.Along)
            where double.IsFinite(s)
            select (Point: u.Start + u.Along * s, u.Along, Miss: Beyond(u, s) + Beyond(v, t));
        var (point, along, _) = crossings.Any()
            ? crossings.MinBy(crossing => crossing.Miss)
            : throw new ShapeException(intersection, "has axes that do not cross");
        return (point.WithZ(offsets.ElementAtOrDefault(2) * file.Unit), along.WithZ(0));
    }
}
