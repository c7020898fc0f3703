using InfraTwin.Geometry;

namespace InfraTwin.Assets.Trusses;

internal enum SectionShape
{
    Box,
    I,

    /// <summary>Its web is at -X.</summary>
    Channel,

    /// <summary>Its heel is at -X and -Y.</summary>
    Angle,
    Round,
}

/// <summary>A member's cross-section around the middle of its bounding rectangle, in metres.</summary>
/// <param name="Shape">Webs run along Y.</param>
/// <param name="Width">Along X.</param>
/// <param name="Height">Along Y.</param>
/// <param name="Web">The thickness of the web or, for a box, an angle or a tube, of every wall. A solid bar's is its radius.</param>
/// <param name="Flange">The thickness of the flanges.</param>
internal sealed record Section(SectionShape Shape, double Width, double Height, double Web, double Flange)
{
    // Metres. Thinner round members are solid rods.
    private const double ThinnestTube = 0.06;

    /// <summary>In the catalogue, if one there fits. It then gives the thicknesses.</summary>
    public string? Name { get; init; }

    /// <summary>Whether a side was hidden and has been taken for closed, or the shape is that of like members.</summary>
    public bool IsShapeAssumed { get; init; }

    /// <summary>No scan shows how thick the steel is, so this has the proportions that rolled sections usually have.</summary>
    public static Section Usual(SectionShape shape, double width, double height)
    {
        static double Plate(double metres) => Math.Round(Math.Max(0.004, metres), 3);
        var least = Math.Min(width, height);
        var (web, flange) = shape switch
        {
            SectionShape.I or SectionShape.Channel => (Plate(height / 35), Plate(height / 20)),
            SectionShape.Angle => (Plate(least / 10), Plate(least / 10)),
            SectionShape.Round when least < ThinnestTube => (least / 2, least / 2),
            _ => (Plate(least / 25), Plate(least / 25)),
        };
        return shape == SectionShape.Round
            ? new(shape, least, least, web, flange)
            : new(shape, width, height, Math.Min(web, least / 3), Math.Min(flange, least / 3));
    }

    /// <summary>Counter-clockwise, without the hollow of a box or a tube.</summary>
    public Vec2[] Outline()
    {
        var (x, y) = (Width / 2, Height / 2);
        Vec2[] half = [new(x, -y), new(x, Flange - y), new(Web / 2, Flange - y), new(Web / 2, y - Flange), new(x, y - Flange), new(x, y)];
        return Shape switch
        {
            SectionShape.I => [.. half, .. half.Select(corner => corner * -1)],
            SectionShape.Channel =>
            [
                .. half.Select(corner => corner.X < x ? corner with { X = Web - x } : corner),
                new(-x, y),
                new(-x, -y),
            ],
            SectionShape.Angle => [new(-x, -y), new(x, -y), new(x, Web - y), new(Web - x, Web - y), new(Web - x, y), new(-x, y)],
            SectionShape.Round => Polygon.Circle(Width, 16),
            _ => Polygon.Rectangle(Width, Height),
        };
    }

    /// <summary>What the scan did not show.</summary>
    public IEnumerable<string> Assumptions() =>
    [
        .. IsShapeAssumed ? ["shape"] : Array.Empty<string>(),
        Name is null ? "thickness, from usual proportions" : "thickness, from the catalogue",
    ];

    public string Label() =>
        Name ?? (Shape == SectionShape.Round ? $"round {Width * 1000:F0}" : $"{Word()} {Height * 1000:F0} x {Width * 1000:F0}");

    public string Word() => Shape == SectionShape.I ? "I" : Shape.ToString().ToLowerInvariant();
}
