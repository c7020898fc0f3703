namespace InfraTwin.Geometry;

/// <summary>An upright frame on the map: X along a heading, which is a unit vector, Y to its left, and Z up.</summary>
internal readonly record struct PlanFrame(Vec3 Origin, Vec2 Heading)
{
    public Vec3 Local(Vec3 point) => LocalDirection(point - Origin);

    public Vec3 LocalDirection(Vec3 direction) => new(direction.Plan.Dot(Heading), Heading.Cross(direction.Plan), direction.Z);

    public Vec3 OnMap(Vec3 local) => Origin + MapDirection(local);

    public Vec3 MapDirection(Vec3 local) => (Heading * local.X + Heading.Left * local.Y).WithZ(local.Z);
}
