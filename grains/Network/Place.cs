using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Grains.Network;

/// <summary>Where an asset lies, in degrees of WGS 84: its middle, and the west, south, east and north of each stretch.</summary>
[GenerateSerializer, Immutable, Alias("place")]
internal sealed record Place([property: Id(0)] double Longitude, [property: Id(1)] double Latitude, [property: Id(2)] double[][] Boxes)
{
    public static Place At(Vec2 degrees) => new(degrees.X, degrees.Y, [[degrees.X, degrees.Y, degrees.X, degrees.Y]]);

    /// <summary>By the model's coordinate system, or else that of the last scan that was laid on it. Null if neither has one.</summary>
    /// <param name="model">Of the asset.</param>
    /// <param name="stretches">Their bounds in plan.</param>
    public static Place? Of(AssetModel model, IReadOnlyList<double[]> stretches)
    {
        var middle = model.Axis.Alignment.PointAt(model.Axis.Alignment.Length / 2);
        Place? In(CoordinateSystem crs, Func<Vec3, Vec3> toSystem)
        {
            if (Projection.Of(crs)?.ToWgs84() is not { } toWgs84)
            {
                return null;
            }

            Vec2 Degrees(Vec2 plan) => toWgs84(toSystem(plan.WithZ(middle.Z)).Plan / crs.Unit.Metres());
            var (centre, boxes) = (Degrees(middle.Plan), stretches.Select(box => Around(box, Degrees)).ToArray());
            return boxes.Append([centre.X, centre.Y, centre.X, centre.Y]).All(IsOnEarth)
                ? new(Math.Round(centre.X, 7), Math.Round(centre.Y, 7), boxes)
                : null;
        }

        return model.Damage.Examinations.Select(examination => examination.Registration).Reverse()
            .Select(scan => scan is null ? null : In(scan.Crs, scan.ToModel().Inverse().Point))
            .Prepend(In(model.Crs, point => point))
            .FirstOrDefault(place => place is not null);
    }

    public static bool IsOnEarth(double[] box) => box is [>= -180, >= -90, <= 180, <= 90];

    /// <summary>The bounds of a box in another system, in which its sides may be curved.</summary>
    public static double[] Around(double[] box, Func<Vec2, Vec2> convert, int steps = 1)
    {
        var points = (
            from i in Enumerable.Range(0, steps + 1)
            from j in Enumerable.Range(0, steps + 1)
            select convert(new(double.Lerp(box[0], box[2], (double)i / steps), double.Lerp(box[1], box[3], (double)j / steps)))).ToList();
        return [points.Min(point => point.X), points.Min(point => point.Y), points.Max(point => point.X), points.Max(point => point.Y)];
    }
}
