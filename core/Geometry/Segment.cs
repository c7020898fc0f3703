namespace InfraTwin.Geometry;

/// <summary>A straight piece of line. Distances along it are metres from its start, and may lie beyond its ends.</summary>
internal readonly record struct Segment(Vec3 Start, Vec3 End)
{
    public double Length => (End - Start).Length;

    public Vec3 Direction => (End - Start).Unit;

    public Vec3 Middle => Vec3.Lerp(Start, End, 0.5);

    public Vec3 At(double along) => Start + Direction * along;

    public double Along(Vec3 point) => (point - Start).Dot(Direction);

    /// <summary>By how much a distance along lies beyond the nearer end; 0 between them.</summary>
    public double Overshoot(double along) => Math.Max(0, Math.Max(-along, along - Length));

    public double DistanceTo(Vec3 point) => (At(Math.Clamp(Along(point), 0, Length)) - point).Length;

    public Segment Between(double from, double to) => new(At(from), At(to));

    /// <summary>The distances along both lines at which they come closest. Not finite if they are parallel.</summary>
    public (double Own, double Other) Closest(Segment other)
    {
        var (cosine, away) = (Direction.Dot(other.Direction), other.Start - Start);
        var own = (away.Dot(Direction) - cosine * away.Dot(other.Direction)) / (1 - cosine * cosine);
        return (own, own * cosine - away.Dot(other.Direction));
    }

    /// <summary>The unit vector square to it that is nearest to a hint.</summary>
    public Vec3 Across(Vec3 hint) => (hint - Direction * hint.Dot(Direction)).Unit;
}
