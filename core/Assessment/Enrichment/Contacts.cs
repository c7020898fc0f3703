using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>Finds which parts touch and which rests on which, by holding points of the smaller against the surface of the larger.</summary>
internal static class Contacts
{
    // Metres. Drawn parts touch across a joint filler; a scanned face that was not seen may stop further short.
    private const double Drawn = 0.025, Scanned = 0.12;

    // Metres: the height of a large bearing on its plinth, and of the overlap of a part that is built into another.
    private const double TallestGap = 0.6, Embedded = 0.2;

    // The cosine of the steepest face that can carry.
    private const double Level = 0.85;

    public static void Find(List<Part> parts)
    {
        var sorted = parts.Select(part => (Part: part, Area: part.Element.Mesh.Area(), Box: part.Element.Mesh.Bounds()))
            .OrderBy(each => each.Area)
            .ToArray();
        var trees = new TriangleTree?[sorted.Length];
        foreach (var (i, (small, area, box)) in sorted.Index())
        {
            // A hand's breadth finds a girder's seat. Small parts get some hundred points, and none more than 20,000.
            var spacing = Math.Max(Math.Sqrt(area / 20_000), Math.Clamp(Math.Sqrt(area / 150), 0.01, 0.2));
            var corners = small.Element.Mesh.Vertices.Chunk(small.Element.Mesh.Vertices.Length / 200 + 1).Select(some => some[0]);
            (Vec3, Vec3)[] samples = [.. small.Samples(spacing), .. corners.Select(corner => (corner, default(Vec3)))];
            for (var j = i + 1; j < sorted.Length; j++)
            {
                var other = sorted[j].Box;
                if (box.OverlapsInPlan(other, Scanned) && box.Min.Z - TallestGap <= other.Max.Z && other.Min.Z - TallestGap <= box.Max.Z)
                {
                    Relate(small, samples, sorted[j].Part, trees[j] ??= new(sorted[j].Part.Faces()));
                }
            }

            trees[i] = null;
        }
    }

    /// <summary>Negative inside. NaN if the foot is on an edge, which does not tell the side.</summary>
    private static double HeightOver(TriangleTree surface, Foot foot, Vec3 point)
    {
        var height = (point - foot.Point).Dot(surface[foot.Triangle].Normal);
        return foot.Distance <= Math.Abs(height) + 1e-4 ? height : double.NaN;
    }

    /// <summary>Straight up or down to a face that looks back, in steps that can pass nothing nearer. Null if there is none.</summary>
    private static double? Gap(TriangleTree surface, Foot? foot, Vec3 point, int sense)
    {
        for (var gone = 0.0; foot is { } near; foot = gone < TallestGap ? surface.Nearest(point, TallestGap - gone) : null)
        {
            var height = HeightOver(surface, near, point);
            if (sense * surface[near.Triangle].Normal.Z < -Level && !double.IsNaN(height))
            {
                return Math.Max(0, gone + height);
            }

            var step = Math.Max(near.Distance, 2 * Drawn);
            (gone, point) = (height < 0 ? TallestGap : gone + step, point + Vec3.Up * (sense * step));
        }

        return null;
    }

    private static void Relate(Part small, (Vec3 Point, Vec3 Normal)[] samples, Part large, TriangleTree surface)
    {
        var (tolerance, touches) = ((small.Element.Fit ?? large.Element.Fit) is null ? Drawn : Scanned, false);
        List<(Vec3 Point, double Gap)> under = [], over = [];
        foreach (var (point, normal) in samples)
        {
            var sense = Math.Abs(normal.Z) > Level ? Math.Sign(normal.Z) : 0;
            if ((sense == 0 && touches) || surface.Nearest(point, sense == 0 ? Embedded : TallestGap) is not { } foot)
            {
                continue;
            }

            var isInside = HeightOver(surface, foot, point) < -1e-3;
            touches |= foot.Distance <= tolerance || isInside;
            var isBuiltIn = isInside && (sense > 0 ? large.Box.Min.Z - small.Box.Min.Z : small.Box.Max.Z - large.Box.Max.Z) > Embedded;
            if (sense != 0 && (isBuiltIn ? 0 : Gap(surface, foot, point, sense)) is { } gap)
            {
                (sense > 0 ? under : over).Add((sense > 0 ? point : point - Vec3.Up * gap, gap));
            }
        }

        if (touches)
        {
            small.Touches.Add(large);
            large.Touches.Add(small);
        }

        var smallIsLower = under.Count > 0 && (over.Count == 0 || small.Box.Min.Z < large.Box.Min.Z);
        var (upper, lower, seat) = smallIsLower ? (large, small, under) : (small, large, over);

        // What lies between a girder's flanges does not carry it.
        if (seat.Count > 0 && (lower.Box.Min.Z < upper.Box.Min.Z || lower.Box.Centre.Z < upper.Box.Centre.Z))
        {
            var usual = seat.Select(each => each.Gap).Quantile(0.1);
            upper.Seats.Add(new(lower, usual, [.. seat.Where(each => each.Gap < usual + Embedded).Select(each => each.Point)]));
            lower.Carries.Add(upper);
        }
    }
}
