using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Designs;

/// <summary>Lays a design's elements end to end.</summary>
internal sealed class PlanBuilder
{
    // Metres: what rounding in a file explains; a gap beyond which the file is broken; and the limits of a sound element.
    private const double Rounding = 0.0003, WidestGap = 0.05, LeastRadius = 1, LongestAlignment = 2_000_000;

    // So many clothoids follow any other spiral to a few tenths of a millimetre.
    private const int Pieces = 64;

    private double _length;

    public List<HorizontalSegment> Segments { get; } = [];

    /// <summary>How the curvature of a kind of spiral changes, from 0 to 1 over its length. Null for a clothoid.</summary>
    public static Func<double, double>? Spiral(string kind) => kind.ToLowerInvariant() switch
    {
        "clothoid" or "line" or "circulararc" => null,
        "bloss" or "blosscurve" => t => t * t * (3 - 2 * t),
        "cosine" or "cosinecurve" => t => (1 - Math.Cos(Math.PI * t)) / 2,
        "sinusoid" or "sinecurve" => t => t - Math.Sin(Math.Tau * t) / Math.Tau,
        "biquadratic" or "biquadraticparabola" or "helmertcurve" => t => t < 0.5 ? 2 * t * t : 1 - 2 * (1 - t) * (1 - t),
        _ => throw new InvalidDataException($"it has a curve of the kind '{kind[..Math.Min(kind.Length, 40)]}', which is not supported"),
    };

    /// <summary>An element by its ends, which files give more reliably than its direction.</summary>
    public void Add(Vec2 start, Vec2 end, double length, double from, double to, Func<double, double>? spiral = null)
    {
        if (Laid(new(default, 0, length, from, to), spiral) is [.., var last] && last.PointAt(last.Length) is var chord)
        {
            Add(
                Math.Abs(chord.Length - (end - start).Length) <= WidestGap
                    ? new(start, (end - start).Angle - chord.Angle, length, from, to)
                    : throw new InvalidDataException($"the ends of element {Segments.Count + 1} do not fit its length and radius"),
                spiral);
        }
    }

    public void Add(HorizontalSegment element, Func<double, double>? spiral = null)
    {
        var pieces = Laid(element, spiral);
        if (pieces.Count > 0 && Segments is [.., var last])
        {
            // Where only rounding parts two elements, the second goes on exactly from the first.
            var joined = Laid(last.Then(element.Length, element.StartCurvature, element.EndCurvature), spiral);
            var gap = (joined[0].Start - element.Start).Length;
            var drift = (joined[^1].PointAt(joined[^1].Length) - pieces[^1].PointAt(pieces[^1].Length)).Length;
            pieces = gap > WidestGap ? throw new InvalidDataException($"there is a gap of {gap:F2} m before element {Segments.Count + 1}")
                : Math.Max(gap, drift) <= Rounding ? joined
                : pieces;
        }

        Segments.AddRange(pieces);
        _length += element.Length;
    }

    private List<HorizontalSegment> Laid(HorizontalSegment element, Func<double, double>? spiral)
    {
        var (start, direction, length, from, to) = element;
        var sharpest = Math.Max(Math.Abs(from), Math.Abs(to));
        if (!(length >= 0 && _length + length <= LongestAlignment && sharpest <= 1 / LeastRadius && sharpest * length < 100
            && start.Length < 1e9 && double.IsFinite(direction)))
        {
            throw new InvalidDataException($"element {Segments.Count + 1} has an impossible place, length or radius");
        }

        List<HorizontalSegment> pieces = [element with { Length = 0, EndCurvature = from }];
        for (var (i, count) = (1, spiral is null ? 1 : Pieces); i <= count && length > 1e-6; i++)
        {
            var curvature = i == count ? to : double.Lerp(from, to, spiral!((double)i / count));
            pieces.Add(pieces[^1].Then(length / count, pieces[^1].EndCurvature, curvature));
        }

        return pieces[1..];
    }
}
