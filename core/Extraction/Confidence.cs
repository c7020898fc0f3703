namespace InfraTwin.Extraction;

internal static class Confidence
{
    // Of what is wholly inferred.
    private const double Assumed = 0.4;

    /// <summary>From the share, 0 to 1, of the evidence that there could be.</summary>
    public static double Of(double support) => Math.Round(double.Lerp(Assumed, 1, Math.Clamp(support, 0, 1)), 2);
}
