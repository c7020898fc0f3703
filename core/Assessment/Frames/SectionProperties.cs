using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Frames;

/// <summary>In metres, without fillets. An angle is taken to bend about axes along its legs.</summary>
/// <param name="Area">Of the steel.</param>
/// <param name="Inertia">The second moments for bending towards the section's X, and towards its Y.</param>
/// <param name="Fibre">How far the outermost steel lies from the centroid along each.</param>
/// <param name="Torsion">Saint-Venant's constant.</param>
internal sealed record SectionProperties(double Area, Vec2 Inertia, Vec2 Fibre, double Torsion)
{
    public static SectionProperties Of(Section section)
    {
        var (shape, width, height, web, flange) = section;
        if (shape == SectionShape.Round)
        {
            var (outer, inner) = (width / 2, width / 2 - web);
            var inertia = Math.PI / 4 * (Math.Pow(outer, 4) - Math.Pow(inner, 4));
            return new(Math.PI * (outer * outer - inner * inner), new(inertia, inertia), new(outer, outer), 2 * inertia);
        }

        // The hollow runs clockwise, and so counts against the outline.
        Vec2[][] loops =
            shape == SectionShape.Box
                ? [section.Outline(), [.. Polygon.Rectangle(width - 2 * web, height - 2 * web).Reverse()]]
                : [section.Outline()];
        var sides = loops.SelectMany(loop => loop.Zip([.. loop[1..], loop[0]])).ToList();
        double Sum(Func<Vec2, Vec2, double> term) => sides.Sum(side => side.First.Cross(side.Second) * term(side.First, side.Second));
        var area = Sum((_, _) => 1) / 2;
        var centroid = new Vec2(Sum((a, b) => a.X + b.X), Sum((a, b) => a.Y + b.Y)) / (6 * area);
        var squares = new Vec2(Sum((a, b) => a.X * a.X + a.X * b.X + b.X * b.X), Sum((a, b) => a.Y * a.Y + a.Y * b.Y + b.Y * b.Y)) / 12;
        var torsion = shape switch
        {
            SectionShape.Box => 2 * web * Math.Pow((width - web) * (height - web), 2) / (width + height - 2 * web),
            SectionShape.Angle => (width + height - web) * Math.Pow(web, 3) / 3,
            _ => (2 * width * Math.Pow(flange, 3) + (height - 2 * flange) * Math.Pow(web, 3)) / 3,
        };
        return new(
            area,
            squares - new Vec2(centroid.X * centroid.X, centroid.Y * centroid.Y) * area,
            new(width / 2 + Math.Abs(centroid.X), height / 2 + Math.Abs(centroid.Y)),
            torsion);
    }

    /// <summary>With every wall thinner by a share. An open section loses more of its torsion, but a truss hardly uses that.</summary>
    public SectionProperties Thinned(double loss) => new(Area * (1 - loss), Inertia * (1 - loss), Fibre, Torsion * (1 - loss));
}
