namespace InfraTwin.Geometry.Alignments;

internal enum HorizontalType
{
    Line,
    Arc,
    Clothoid,
}

/// <summary>
/// A line, circular arc or clothoid: a plan curve whose curvature changes linearly with length.
/// Direction is in radians counter-clockwise from east; curvature is in 1/m, positive to the left.
/// </summary>
internal sealed record HorizontalSegment(Vec2 Start, double Direction, double Length, double StartCurvature, double EndCurvature)
{
    // Five-point Gauss-Legendre quadrature, which is exact to 1e-12 of the length while a panel turns this little.
    private const double TurnAPanel = 0.1;

    private static ReadOnlySpan<double> Nodes => [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];

    private static ReadOnlySpan<double> Weights =>
        [0.23692688505618908, 0.47862867049936647, 0.5688888888888889, 0.47862867049936647, 0.23692688505618908];

    public HorizontalType Type =>
        StartCurvature != EndCurvature ? HorizontalType.Clothoid : StartCurvature == 0 ? HorizontalType.Line : HorizontalType.Arc;

    /// <summary>Signed as the curvature is, and 0 for straight, as IFC writes it.</summary>
    public double StartRadius => StartCurvature == 0 ? 0 : 1 / StartCurvature;

    /// <inheritdoc cref="StartRadius"/>
    public double EndRadius => EndCurvature == 0 ? 0 : 1 / EndCurvature;

    public double CurvatureAt(double distance) =>
        Type == HorizontalType.Clothoid ? StartCurvature + (EndCurvature - StartCurvature) * distance / Length : StartCurvature;

    public double DirectionAt(double distance) => Direction + distance * (StartCurvature + CurvatureAt(distance)) / 2;

    public Vec2 PointAt(double distance)
    {
        if (Type != HorizontalType.Clothoid)
        {
            var halfTurn = StartCurvature * distance / 2;
            return Start + Vec2.FromAngle(Direction + halfTurn) * (halfTurn == 0 ? distance : distance * Math.Sin(halfTurn) / halfTurn);
        }

        var sharpest = Math.Max(Math.Abs(StartCurvature), Math.Abs(CurvatureAt(distance)));
        var panels = 1 + (int)(sharpest * Math.Abs(distance) / TurnAPanel);
        var half = distance / panels / 2;
        var sum = default(Vec2);
        for (var panel = 0; panel < panels; panel++)
        {
            for (var i = 0; i < Nodes.Length; i++)
            {
                sum += Vec2.FromAngle(DirectionAt(half * (2 * panel + 1 + Nodes[i]))) * Weights[i];
            }
        }

        return Start + sum * half;
    }

    /// <summary>The segment that goes on from this one's end, in its direction.</summary>
    public HorizontalSegment Then(double length, double startCurvature, double endCurvature) =>
        new(PointAt(Length), DirectionAt(Length), length, startCurvature, endCurvature);
}
