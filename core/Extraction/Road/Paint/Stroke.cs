using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Paint;

/// <summary>An unbroken stretch of paint that was seen. For paint along the road, "along" is the station and "across" the offset.</summary>
/// <param name="Along">Its ends, in metres.</param>
/// <param name="Across">Its middle at even steps from end to end, in metres.</param>
/// <param name="Width">Metres.</param>
/// <param name="Significance">How far it stands out, in standard deviations of the surface's texture.</param>
/// <param name="Contrast">How much brighter it is than the surface beside it, as a share of that.</param>
internal sealed record Stroke(Interval Along, double[] Across, double Width, double Significance, double Contrast)
{
    /// <summary>Metres between the values of <see cref="Across"/>, at most.</summary>
    public const double Step = 0.5;

    public double AcrossAt(double along) => Smoothing.Interpolate(Across, (along - Along.Start) / Along.Length * (Across.Length - 1));

    /// <summary>The same paint over another stretch, with its middle given by <paramref name="across"/>.</summary>
    public Stroke Over(Interval along, Func<double, double> across) =>
        this with { Along = along, Across = [.. along.Steps(Step).Select(at => Math.Round(across(at), 4))] };
}
