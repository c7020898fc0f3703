using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Axis placements and transformation operators, in two dimensions or three.</summary>
internal static class Frames
{
    public static Affine Axes(this Evaluation file, StepInstance placement) =>
        Affine.Frame(file.Point(placement.Needed("Location")), placement.Direction("Axis") ?? Vec3.Up, placement.Direction("RefDirection"));

    /// <summary>The identity if it is left out.</summary>
    public static Affine Frame(this Evaluation file, StepInstance owner, string attribute = "Position") =>
        owner[attribute] is null ? Affine.Identity : file.Axes(owner.Needed(attribute));

    /// <summary>Its second axis only tells on which side Y lies, which is how a file mirrors.</summary>
    public static Affine Operator(this Evaluation file, StepInstance operation)
    {
        var (z, second) = (operation.Direction("Axis3") ?? Vec3.Up, operation.Direction("Axis2"));
        var isFlat = operation.IsA("IfcCartesianTransformationOperator2D");
        var first = operation.Direction("Axis1") ?? (isFlat ? second?.Cross(z) : null);
        var (x, y, _, origin) = Affine.Frame(file.Point(operation.Needed("LocalOrigin")), z, first);
        var (scale, sense) = (operation.Number("Scale") ?? 1, second?.Dot(y) < 0 ? -1 : 1);
        return new(x * scale, y * sense * (operation.Number("Scale2") ?? scale), z * (operation.Number("Scale3") ?? scale), origin);
    }
}
