using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Simulation.Photos;

/// <summary>A crack on a face, in the face's metres.</summary>
internal sealed record DrawnCrack(Vec2[] Line, double Width)
{
    /// <summary>It wanders round the aggregate on its way, by a few millimetres. The same seed gives the same course.</summary>
    public static DrawnCrack Between(Vec2 from, Vec2 to, double width, long seed)
    {
        var (noise, across, length) = (new Noise(seed), (to - from).Unit.Left, (to - from).Length);
        var (line, offset, slope) = (new List<Vec2>(), 0.0, 0.0);
        for (var along = 0.0; along < length; along += 0.004)
        {
            line.Add(from + (to - from) * (along / length) + across * offset);
            slope = 0.5 * slope + 0.3 * noise.Normal() - 6 * offset;
            offset += 0.004 * slope;
        }

        return new([.. line], width);
    }

    public double Length() => Polyline.Length([.. Line.Select(at => at.WithZ(0))]);
}

/// <summary>A flat face of concrete without end: mottled, porous, grained and jointed by its formwork, and cracked.</summary>
/// <param name="Frame">X and Y lie in it, and Z is out of it.</param>
/// <param name="Seed">Of its texture.</param>
internal sealed record ConcreteFace(Affine Frame, long Seed)
{
    public IReadOnlyList<DrawnCrack> Cracks { get; init; } = [];

    /// <summary>Metres between the joints of its boards, which run along Y.</summary>
    public double Board { get; init; } = 0.14;

    /// <summary>An upright face with X to the right and Y up, or a level one with X east.</summary>
    public static ConcreteFace At(Vec3 origin, Vec3 normal, long seed) =>
        new(Affine.Frame(origin, normal, Math.Abs(normal.Unit.Z) > 0.95 ? null : Vec3.Up.Cross(normal)), seed);

    /// <summary>The share of a line's darkness that a Gaussian blur leaves at a distance from its middle.</summary>
    public static double Blurred(double distance, double width, double blur)
    {
        static double Below(double z) => 1 / (1 + Math.Exp(-z * (1.5976 + 0.070566 * z * z)));
        return Below((distance + width / 2) / blur) - Below((distance - width / 2) / blur);
    }

    /// <summary>The share of the light that it gives back at a place, leaving out its cracks, under a blur in metres.</summary>
    public double Albedo(Vec2 at, double blur)
    {
        const double PoreCell = 0.02;
        var cell = new Vec2(Math.Floor(at.X / PoreCell), Math.Floor(at.Y / PoreCell));
        var pore = (cell + new Vec2(0.5 + 0.25 * Lattice(cell, 1), 0.5 + 0.25 * Lattice(cell, 2))) * PoreCell;
        var board = Math.Round(at.X / Board - 0.5) + 0.5;
        var texture =
            0.12 * Smooth(at / 0.08, 3)
            + 0.06 * Smooth(at / 0.01, 4)
            + 0.06 * Smooth(at / (3 * blur), 5)
            + 0.06 * Smooth(new(at.X / 0.003, at.Y / 0.2), 6);
        return 0.4 * (1 + texture)
            * (1 - 0.7 * Blurred((at - pore).Length, 0.004 * Math.Max(0, Lattice(cell, 7) - 0.3), blur))
            * (1 - (0.55 + 0.25 * Smooth(new(board, at.Y / 0.03), 8)) * Blurred(at.X - board * Board, 0.001, blur));
    }

    /// <summary>From -1 to 1.</summary>
    private double Lattice(Vec2 cell, int layer) => new Noise(Seed * 16 + layer, (long)cell.X * 1_000_003 + (long)cell.Y).Between(-1, 1);

    private double Smooth(Vec2 at, int layer)
    {
        var cell = new Vec2(Math.Floor(at.X), Math.Floor(at.Y));
        double Row(int y) => double.Lerp(Lattice(cell + new Vec2(0, y), layer), Lattice(cell + new Vec2(1, y), layer), at.X - cell.X);
        return double.Lerp(Row(0), Row(1), at.Y - cell.Y);
    }
}
