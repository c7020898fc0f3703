using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>Half a metre square, in plan.</summary>
internal readonly record struct Cell(int X, int Y)
{
    public const double Size = 0.5;

    public Vec2 Centre => new Vec2(X + 0.5, Y + 0.5) * Size;

    public static Cell At(Vec3 point) => new((int)Math.Floor(point.X / Size), (int)Math.Floor(point.Y / Size));

    /// <summary>Itself too.</summary>
    public IEnumerable<Cell> Around(int reach)
    {
        for (var (i, side) = (0, 2 * reach + 1); i < side * side; i++)
        {
            yield return new(X + i % side - reach, Y + i / side - reach);
        }
    }
}
