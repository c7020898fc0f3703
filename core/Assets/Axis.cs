using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Assets;

/// <summary>How far the measured centreline lies from the fitted alignment, in metres.</summary>
/// <param name="Tolerance">What the fit was held to, from the scatter of the measurements.</param>
/// <param name="Rms">Over the measured stations.</param>
/// <param name="Max">The largest, without its sign.</param>
internal sealed record Residuals(double Tolerance, double Rms, double Max);

/// <summary>One measured point of the centreline against the alignment, in metres: positive to the left, and above.</summary>
internal readonly record struct Deviation(double Station, double Plan, double Height);

/// <summary>A corridor's main alignment, and how well it fits. Its confidence is the share with both edges seen.</summary>
internal sealed record Axis(Alignment Alignment, Residuals Plan, Residuals Height, IReadOnlyList<Deviation> Deviations, double Confidence)
    : IFinding
{
    /// <summary>With less of the centreline measured than this, the residuals are taken against all of it.</summary>
    public const double LeastMeasured = 0.2;

    /// <summary>A track's left rail above its right, in metres, by station. The profile is then that of the lower rail.</summary>
    public Vec2[]? Cant { get; init; }

    string IFinding.Id => "alignment";

    Source IFinding.Source => Deviations.Count == 0 ? Source.Design : Confidence < LeastMeasured ? Source.Inferred : Source.Measured;

    Interval IFinding.Stations() => Alignment.Stations;

    public IEnumerable<Vec3> Trace() => Polyline.Of(Alignment.Stations, PointAt);

    public double CantAt(double station) => Cant?.At(Math.Clamp(station, 0, Alignment.Length)) ?? 0;

    /// <summary>On a track, midway between the rails' tops.</summary>
    public Vec3 PointAt(double station) => Alignment.PointAt(station) + Vec3.Up * (Math.Abs(CantAt(station)) / 2);
}
