using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Rail.Heads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>Two rails at one station of the route that may be a track.</summary>
internal sealed record RailPair(RailSection Right, RailSection Left)
{
    // Of the rails' slopes against each other. Within a turnout, rails of different tracks meet at more than this.
    private const double Parallel = 0.03;

    public int Station => Right.Station;

    /// <inheritdoc cref="RailSection.Slope"/>
    public double Slope => (Right.Slope + Left.Slope) / 2;

    public double Cant => Left.Head.Top.Value - Right.Head.Top.Value;

    /// <summary>Square to the track and in the plane of its rails.</summary>
    public double Gauge =>
        (Left.Head.Right.Value - Right.Head.Left.Value) / double.Hypot(1, Slope) / Math.Cos(Roll);

    /// <summary>Station, offset and height midway between the gauge faces at the top. Cant leans the faces.</summary>
    public Vec3 Centre => new(
        Station,
        (Right.Head.Left.Value + Left.Head.Right.Value) / 2 - HeadProfile.FaceDepth * Math.Sin(Roll),
        (Right.Head.Top.Value + Left.Head.Top.Value) / 2);

    /// <summary>Of one rail, sideways (X) and in height (Y): the root mean square of the two.</summary>
    public Vec2 Error =>
        new Vec2(double.Hypot(Right.Head.Left.Error, Left.Head.Right.Error), double.Hypot(Right.Head.Top.Error, Left.Head.Top.Error))
        / Math.Sqrt(2);

    /// <summary>Metres of the route by which the left rail's section lies ahead of square to the track.</summary>
    public double Lead => (Left.Head.Middle() - Right.Head.Middle()) * Slope / (1 + Slope * Slope);

    private double Roll => Math.Atan2(Cant, Left.Head.Middle() - Right.Head.Middle());

    /// <summary>All that lie side by side at a gauge in use.</summary>
    public static List<RailPair> Among(IEnumerable<RailSection> rails, RailOptions options) =>
    [
        .. from row in rails.GroupBy(rail => rail.Station)
        from right in row
        from left in row
        where Gauges.Range.Widened(Railway.HeadWidth).Contains(left.Head.Right.Value - right.Head.Left.Value)
        let pair = new RailPair(right, left)
        where Math.Abs(right.Slope - left.Slope) < Parallel && Math.Abs(pair.Cant) < options.GreatestCant
        select pair,
    ];
}
