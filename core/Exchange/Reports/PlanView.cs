using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>A rectangle of the map, turned so that a given direction points right, as pixels from its top left corner.</summary>
internal sealed class PlanView
{
    private readonly Vec2 _right;
    private readonly Vec2 _corner;
    private readonly double _scale;

    /// <summary>
    /// The view that holds the points with a margin in metres, centred in a picture of the given width and at most that height.
    /// </summary>
    public PlanView(IReadOnlyList<Vec2> points, Vec2 right, double margin, int width, int greatestHeight)
    {
        _right = right;
        var box = Box.Around(points.Select(point => new Vec3((point - points[0]).Dot(right), right.Cross(point - points[0]), 0)));
        var size = box.Size.Plan + new Vec2(2 * margin, 2 * margin);
        _scale = Math.Min(width / size.X, greatestHeight / size.Y);
        (Width, Height) = (width, (int)Math.Ceiling(size.Y * _scale));
        _corner = points[0] + right * (box.Centre.X - width / _scale / 2) + right.Left * (box.Max.Y + margin);
    }

    public int Width { get; }

    public int Height { get; }

    public Vec2 Pixel(Vec2 point) => new Vec2((point - _corner).Dot(_right), -_right.Cross(point - _corner)) * _scale;

    public Vec2 Map(Vec2 pixel) => _corner + (_right * pixel.X - _right.Left * pixel.Y) / _scale;
}
