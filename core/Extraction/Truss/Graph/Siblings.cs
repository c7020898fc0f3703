using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Graph;

/// <summary>Settles a member's section from all its bars, and from the members that are like it.</summary>
internal static class Siblings
{
    // The share by which the sizes of like members differ, and the share of them that must be closed for all to be.
    private const double Alike = 0.15, Closed = 0.25;

    /// <summary>The bar whose section is the most usual.</summary>
    public static Bar Typical(IEnumerable<Bar> bars)
    {
        var same = bars.GroupBy(bar => bar.Section.Shape).MaxBy(shape => shape.Count())!.ToList();
        var usual = new Vec2(same.Select(bar => bar.Section.Width).Median(), same.Select(bar => bar.Section.Height).Median());
        return same.MinBy(bar => (new Vec2(bar.Section.Width, bar.Section.Height) - usual).Length)!;
    }

    /// <summary>A section that was seen only in part may look like another, but its like show what it is.</summary>
    public static Bar Settled(Piece piece, List<Piece> all)
    {
        var own = Typical(piece.Bars);
        static Vec2 Sorted(Section section) => new(Math.Min(section.Width, section.Height), Math.Max(section.Width, section.Height));
        var like = all.Where(other => other.Role == piece.Role).SelectMany(other => other.Bars)
            .Where(other => (Sorted(other.Section) - Sorted(own.Section)).Length < Alike * Sorted(own.Section).Length)
            .ToList();
        double Share(SectionShape shape) => (double)like.Count(other => other.Section.Shape == shape) / like.Count;
        var isOpenBox = own.Section.Shape is SectionShape.Channel or SectionShape.Angle && Share(SectionShape.Box) > Closed;
        if (!isOpenBox && !(own.Section.IsShapeAssumed && Share(own.Section.Shape) < Closed))
        {
            return own;
        }

        var usual = Typical(like.Where(other => !isOpenBox || other.Section.Shape == SectionShape.Box));
        var level = Bar.Unrolled(usual.Axis);
        var (cosine, sine, ownLevel) = (usual.X.Dot(level), usual.X.Dot(usual.Axis.Direction.Cross(level)), Bar.Unrolled(own.Axis));
        return own with
        {
            X = ownLevel * cosine + own.Axis.Direction.Cross(ownLevel) * sine,
            Section = usual.Section with { IsShapeAssumed = true },
        };
    }
}
