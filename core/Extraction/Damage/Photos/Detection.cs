using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos;

/// <summary>Finds damage in photos: the built-in tracer, or a user's model.</summary>
internal interface IDetector
{
    Detection Detect(Photo photo, CancellationToken cancellation);
}

/// <summary>What a detector tells apart, under its own name for it.</summary>
internal sealed record DamageClass(string Name, DefectType Type)
{
    public static DamageClass Crack { get; } = new("crack", DefectType.Crack);
}

/// <summary>What one photo shows, in its pixels.</summary>
/// <param name="Classes">The first is <see cref="DamageClass.Crack"/>.</param>
/// <param name="Labels">For each pixel, row after row: 0 if it is sound, or else the number of its class, from 1.</param>
/// <param name="Cracks">The longest first.</param>
/// <param name="Blots">The damage of the other classes.</param>
internal sealed record Detection(IReadOnlyList<DamageClass> Classes, byte[] Labels, IReadOnlyList<Crack> Cracks, IReadOnlyList<Blot> Blots);

/// <summary>Its confidence is from 0 to 1.</summary>
internal sealed record Crack(IReadOnlyList<Knot[]> Branches, double Confidence)
{
    public double Length() => Branches.Sum(branch => Polyline.Length([.. branch.Select(knot => knot.At)]));

    /// <summary>Near its widest: a tenth of it is wider.</summary>
    public double Width() => Widths().Quantile(0.9);

    public double MedianWidth() => Widths().Median();

    /// <summary>The unit vector along which it spreads most, of either sense.</summary>
    public Vec3 Direction() => Moments.Of(Branches.SelectMany(branch => branch).Select(knot => knot.At - Branches[0][0].At)).LongestAxis();

    /// <summary>Each branch with the fewest points that keep it within a tolerance.</summary>
    public List<Vec3[]> Lines(double tolerance) =>
        [.. Branches.Select(branch => Polyline.Simplified([.. branch.Select(knot => knot.At)], tolerance).ToArray())];

    private IEnumerable<double> Widths() => Branches.SelectMany(branch => branch).Select(knot => knot.Width);
}

/// <summary>
/// Damage over an area, as square cells of some pixels a side: each one's top left corner, and the share of it that is covered.
/// </summary>
internal sealed record Blot(DamageClass Class, int Side, IReadOnlyList<(Vec2 Corner, double Share)> Cells, double Confidence);
