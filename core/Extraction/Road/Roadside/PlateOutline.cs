using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>
/// A plate in its own plane, X across and Y up. Points fall evenly on it, so the likeliest shape is the smallest that holds them
/// all: the log-likelihood is minus their count times the log of its area.
/// </summary>
internal sealed record PlateOutline(PlateShape Shape, Vec2 Centre, Vec2 Size, double Area, bool PointsDown = false)
{
    private const int Directions = 24, LeastPoints = 7;

    // Metres: beyond the outermost points, at most; and between two plates, and up one, at least.
    private const double WidestMargin = 0.12, LeastGap = 0.025, Lowest = 0.1;

    // In log-likelihood: a further plate; a rectangle's second size; and the rarer of two similar shapes.
    private const double PlatePrice = 8, RectanglePrice = 1, RarityPrice = 3;

    /// <summary>The plates, one above another and from the lowest, that explain the points best.</summary>
    public static List<PlateOutline> Stack(IEnumerable<Vec2> points)
    {
        var sorted = points.ToArray();
        Array.Sort(Array.ConvertAll(sorted, point => point.Y), sorted);
        var margin = new Vec2(Margin(sorted.Select(point => point.X)), Margin(sorted.Select(point => point.Y)));
        return Divided(sorted, margin, cuts: 3);
    }

    /// <summary>How far, on average, an edge lies beyond the outermost scan line: half of the gap between two lines.</summary>
    private static double Margin(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var gaps = new double[sorted.Length - 1];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = sorted[i + 1] - sorted[i];
        }

        // The median gap, if each counts by its length.
        var remaining = gaps.Sum() / 2;
        Array.Sort(gaps);
        return Math.Min(WidestMargin, Array.Find(gaps, gap => (remaining -= gap) <= 0) / 2);
    }

    private static List<PlateOutline> Divided(Vec2[] sorted, Vec2 margin, int cuts)
    {
        double Cost(List<PlateOutline> plates) => sorted.Length * Math.Log(plates.Sum(plate => plate.Area)) + PlatePrice * plates.Count;
        return Enumerable.Range(LeastPoints, cuts == 0 ? 0 : Math.Max(0, sorted.Length - 2 * LeastPoints + 1))
            .Where(i => sorted[i].Y - sorted[i - 1].Y > Math.Max(3 * margin.Y, LeastGap))
            .Where(i => sorted[i - 1].Y - sorted[0].Y > Lowest && sorted[^1].Y - sorted[i].Y > Lowest)
            .OrderByDescending(i => sorted[i].Y - sorted[i - 1].Y)
            .Take(4)
            .Select(List<PlateOutline> (i) => [Around(sorted[..i], margin), .. Divided(sorted[i..], margin, cuts - 1)])
            .Prepend([Around(sorted, margin)])
            .MinBy(Cost)!;
    }

    private static PlateOutline Around(Vec2[] points, Vec2 margin)
    {
        // How far the plate reaches in each direction, counter-clockwise from the right. Scan lines end on a slanting or
        // round edge, so only a rectangle's edge can hide between two of them.
        var (reach, along) = (new double[Directions], Math.Min(margin.X, margin.Y));
        for (var i = 0; i < Directions; i++)
        {
            var normal = Normal(i);
            var furthest = double.NegativeInfinity;
            foreach (var point in points)
            {
                furthest = double.MaxNative(furthest, point.Dot(normal));
            }

            reach[i] = furthest + along;
        }

        var (greatest, least) = (new Vec2(reach[0], reach[6]), new Vec2(-reach[12], -reach[18]));
        var (middle, size) = ((greatest + least) / 2, greatest - least + (margin - new Vec2(along, along)) * 2);
        PlateOutline Regular(PlateShape shape, int sides, int first, Vec2 sizePerRadius, double lift = 0)
        {
            var (centre, radius) = Smallest(
                reach,
                [.. Enumerable.Range(0, sides).Select(i => first + i * Directions / sides)],
                middle,
                size);
            var area = sides * radius * radius * Math.Tan(Math.PI / sides);
            return new(shape, centre + new Vec2(0, lift * radius), sizePerRadius * radius, area, lift < 0);
        }

        var triangle = new Vec2(2 * Math.Sqrt(3), 3);
        (PlateOutline Outline, double Price)[] shapes =
        [
            (new(PlateShape.Rectangle, middle, size, size.X * size.Y), RectanglePrice),
            (Regular(PlateShape.Circle, Directions, 0, new(2, 2)), 0),
            (Regular(PlateShape.Octagon, 8, 0, new(2, 2)), RarityPrice / 2),
            (Regular(PlateShape.Triangle, 3, 2, triangle, 0.5), 0),
            (Regular(PlateShape.Triangle, 3, 6, triangle, -0.5), 0),
            (Regular(PlateShape.Other, 4, 3, new Vec2(2, 2) * Math.Sqrt(2)), RarityPrice),
        ];
        return shapes.MinBy(shape => points.Length * Math.Log(shape.Outline.Area) + shape.Price).Outline;
    }

    private static Vec2 Normal(int direction) => Vec2.FromAngle(Math.Tau * direction / Directions);

    /// <summary>The centre and inner radius of the smallest regular polygon with these sides, by a search on ever finer grids.</summary>
    private static (Vec2 Centre, double Radius) Smallest(double[] reach, int[] sides, Vec2 centre, Vec2 size)
    {
        var normals = Array.ConvertAll(sides, Normal);
        double Radius(Vec2 at)
        {
            var radius = 0.0;
            for (var i = 0; i < sides.Length; i++)
            {
                radius = Math.Max(radius, reach[sides[i]] - at.Dot(normals[i]));
            }

            return radius;
        }

        for (var step = size.Length / 8; step > 0.0005; step /= 2)
        {
            centre = Enumerable.Range(0, 25).Select(i => centre + new Vec2(i % 5 - 2, i / 5 - 2) * step).Prepend(centre).MinBy(Radius);
        }

        return (centre, Radius(centre));
    }
}
