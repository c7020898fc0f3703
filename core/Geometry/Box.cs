namespace InfraTwin.Geometry;

/// <summary>An axis-aligned bounding box.</summary>
internal readonly record struct Box(Vec3 Min, Vec3 Max)
{
    public static Box Empty { get; } = new(new Vec3(1, 1, 1) * double.PositiveInfinity, new Vec3(1, 1, 1) * double.NegativeInfinity);

    public Vec3 Centre => (Min + Max) / 2;

    public Vec3 Size => Max - Min;

    public static Box Around(IEnumerable<Vec3> points) => points.Aggregate(Empty, (box, point) => box.Including(point));

    public Box Including(Vec3 point) => new(Vec3.Min(Min, point), Vec3.Max(Max, point));

    public bool Holds(Vec3 point, double margin) => (Vec3.Max(Min, Vec3.Min(Max, point)) - point).Length <= margin;

    public bool OverlapsInPlan(Box other, double margin) =>
        Min.X - margin <= other.Max.X && other.Min.X - margin <= Max.X && Min.Y - margin <= other.Max.Y && other.Min.Y - margin <= Max.Y;
}
