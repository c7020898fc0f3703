using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Reports;

namespace InfraTwin.Exchange.Inspections;

/// <summary>
/// Seven classes of distance from a surface: red inward, cream on it and blue outward. Red against blue, each darker with distance,
/// reads with every common deficiency of colour vision. What was not inspected is grey and hatched.
/// </summary>
/// <param name="step">Millimetres to the first bound; each further one is twice as far.</param>
internal sealed class DeviationScale(int step)
{
    private static readonly Finish[] Classes =
        [.. new[] { 0xA81426, 0xE4694A, 0xF9BC98, 0xFBF6E4, 0xB4D8EA, 0x559CCB, 0x1B5AA0 }.Select(Colour)];

    private static readonly Finish[] Hatching = [Colour(0xA6A6A6), Colour(0x787878)];

    /// <summary>For a picture without a legend.</summary>
    public string Bounds => $"{step}, {2 * step} and {4 * step} mm";

    /// <summary>One whose second bound is about a distance in metres.</summary>
    public static DeviationScale Around(double distance) => new(Math.Max(2, (int)Math.Round(distance * 1000 / 2)));

    /// <summary>The colour of a pixel for a distance in metres, which is null where nothing is known.</summary>
    public Finish Of(double? distance, int x = 0, int y = 0)
    {
        var millimetres = Math.Round(Math.Abs(distance ?? 0) * 1000);
        var rank = millimetres <= step ? 0 : millimetres <= 2 * step ? 1 : millimetres <= 4 * step ? 2 : 3;
        return distance is { } known ? Classes[3 + Math.Sign(known) * rank] : Hatching[(x + y) % 6 < 2 ? 1 : 0];
    }

    public void Legend(Page page)
    {
        string[] labels =
        [
            $"under −{4 * step}", $"−{4 * step} to −{2 * step}", $"−{2 * step} to −{step}", $"within ±{step}",
            $"+{step} to +{2 * step}", $"+{2 * step} to +{4 * step}", $"over +{4 * step}",
        ];
        page.Write($"""<div class="key classes"><span>Deviation, mm</span>""");
        foreach (var ((_, red, green, blue), label) in Classes.Zip(labels))
        {
            page.Write($"""<span><b style="background:rgb({red * 255:F0} {green * 255:F0} {blue * 255:F0})"></b>{label}</span>""");
        }

        page.Write($"""<span><b class="unseen"></b>not inspected</span></div>""");
    }

    private static Finish Colour(int rgb) => new("", (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
}
