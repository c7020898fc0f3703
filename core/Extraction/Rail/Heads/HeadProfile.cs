using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Heads;

/// <summary>A measured offset or height and its standard deviation, in metres.</summary>
internal readonly record struct Measured(double Value, double Error);

/// <summary>
/// A rail's head in cross-section: the offsets of its faces, the height of its top, and how its points scatter about them.
/// </summary>
internal sealed record Head(Measured Right, Measured Left, Measured Top, double Scatter)
{
    public double Width() => Left.Value - Right.Value;

    public double Middle() => (Left.Value + Right.Value) / 2;
}

/// <summary>
/// Fits the outline of a rail's head to points, by least squares with Tukey's weights. The outline is what flat-bottom rails
/// share: a crowned top, corners of 13 mm radius that end 14 mm below it, and upright faces. Its width is free.
/// </summary>
internal static class HeadProfile
{
    /// <summary>Metres below the top, about, of the points that place a face.</summary>
    public const double FaceDepth = 0.025;

    // Metres: the radii of corner and crown; the depth at which a face begins, and at which the head of a light rail ends.
    private const double Corner = 0.013, Crown = 0.25, FaceStart = 0.014, FaceEnd = 0.036;

    // Metres of scatter: the least assumed; that beyond which the two faces blur into each other; and the most in a rail.
    private const double Finest = 0.001, Blurred = 0.008, Coarsest = 0.03;

    // Metres by which a face that was not seen may differ from where its corner and the usual width put it, at the least.
    private const double UnseenFace = 0.003;

    // Wheels wear the corner, and noise throws its points on to the face, so it has little say where the face was seen.
    private const double CornerWeight = 0.05;

    private const int FewestPoints = 6, FewestOnFace = 3, Rounds = 8;

    private static readonly Interval Widths = new(0.04, 0.095);

    /// <param name="points">Offsets (X) and heights (Y) from about the middle of the head's top.</param>
    /// <returns>Null if they show no head.</returns>
    public static Head? Fit(Vec2[] points)
    {
        var top = points.Where(point => Math.Abs(point.X) < 0.025 && point.Y > -FaceEnd).Select(point => point.Y).Quantile(0.6);
        var across = points.Where(point => Math.Abs(point.Y - top) < 2 * Corner).Select(point => point.X).ToArray();
        if (across.Length < FewestPoints)
        {
            return null;
        }

        // Strays lie beyond the faces, and a face that starts among them stays there.
        var (right, left) = (Statistics.QuantileShuffling(across, 0.05), Statistics.QuantileShuffling(across, 0.95));
        var fit = new Adjustment(points, right, left, top);
        for (var round = 0; round < Rounds && fit.Step() > Finest / 20; round++)
        {
        }

        return fit.Result();
    }

    private sealed class Adjustment(Vec2[] points, double right, double left, double top)
    {
        private readonly (double Distance, Vec2 Normal)[] _misses = new (double, Vec2)[points.Length];
        private readonly double[] _sizes = new double[points.Length];
        private double _scatter;
        private int _count, _inliers;

        // By unknown: right face, left face, top.
        private readonly double[] _information = new double[3];
        private readonly int[] _onFace = new int[2];

        /// <summary>One Gauss-Newton step, and its size.</summary>
        public double Step()
        {
            // A stray or two must not pass for a face.
            bool[] isSeen = [_onFace[0] >= FewestOnFace, _onFace[1] >= FewestOnFace];
            (_count, _inliers, _onFace[0], _onFace[1]) = (0, 0, 0, 0);
            for (var i = 0; i < points.Length; i++)
            {
                _misses[i] = Miss(points[i]);
                _sizes[_count] = Math.Abs(_misses[i].Distance);
                _count += top - points[i].Y < FaceEnd ? 1 : 0;
            }

            _scatter = double.MaxNumber(Finest, Statistics.SigmaPerMad * Statistics.QuantileShuffling(_sizes.AsSpan(0, _count), 0.5));
            var (system, reach) = (new BandedSystem(3, 2), Math.Max(0.006, 4.7 * _scatter));
            for (var i = 0; i < points.Length; i++)
            {
                var (point, (distance, normal)) = (points[i], _misses[i]);
                if (top - point.Y >= FaceEnd || Math.Abs(distance) >= reach)
                {
                    continue;
                }

                var isOnFace = normal.Y == 0 && top - point.Y > FaceStart + 1.5 * Math.Min(_scatter, Blurred);
                var nearness = 1 - distance * distance / (reach * reach);
                var weight = nearness * nearness
                    * (isOnFace && isSeen[normal.X > 0 ? 1 : 0] || normal.X == 0 || _scatter > Blurred ? 1 : CornerWeight);
                var face = normal.X > 0 ? 1 : 0;
                system[face, face] += weight * normal.X * normal.X;
                system[2, face] += weight * normal.X * normal.Y;
                system[2, 2] += weight * normal.Y * normal.Y;
                system.Right[face] += weight * normal.X * distance;
                system.Right[2] += weight * normal.Y * distance;
                _onFace[face] += isOnFace ? 1 : 0;
                _inliers++;
            }

            (_information[0], _information[1], _information[2]) = (system[0, 0], system[1, 1], system[2, 2]);

            // The usual width counts as a fraction of a point or, in a blurred scan, as known.
            var (prior, excess) = (_scatter > Blurred ? 1e4 : CornerWeight, left - right - Railway.HeadWidth);
            (system[0, 0], system[1, 1], system[1, 0]) = (system[0, 0] + prior, system[1, 1] + prior, -prior);
            (system.Right[0], system.Right[1]) = (system.Right[0] + prior * excess, system.Right[1] - prior * excess);
            var step = system.Solve();
            (right, left, top) = (right + step[0], left + step[1], top + step[2]);
            return step.Max(Math.Abs);
        }

        public Head? Result()
        {
            var sideways = _information[0] + _information[1];
            Measured Face(int face, double offset) => new(
                offset,
                _scatter <= Blurred && _onFace[face] >= FewestOnFace
                    ? _scatter / Math.Sqrt(_information[face])
                    : double.Hypot(_scatter / Math.Sqrt(sideways), Math.Max(UnseenFace, _scatter / 2)));
            return _inliers >= Math.Max(FewestPoints, 0.8 * _count) && _scatter < Coarsest && Widths.Contains(left - right)
                && Math.Min(sideways, _information[2]) > CornerWeight
                ? new(Face(0, right), Face(1, left), new(top, _scatter / Math.Sqrt(_information[2])), _scatter)
                : null;
        }

        /// <summary>A point's distance outside the outline, and the outline's normal there.</summary>
        private (double Distance, Vec2 Normal) Miss(Vec2 point)
        {
            var (aside, half) = (point.X - (right + left) / 2, (left - right) / 2);
            var (side, inner) = (aside > 0 ? 1 : -1, Math.Min(Math.Abs(aside), half - Corner));
            var beyond = new Vec2(Math.Abs(aside) - half + Corner, point.Y - top + inner * inner / (2 * Crown) + Corner);
            return beyond is { X: > 0, Y: > 0 } ? (beyond.Length - Corner, new Vec2(side * beyond.X, beyond.Y) / beyond.Length)
                : beyond.X > beyond.Y ? (beyond.X - Corner, new(side, 0))
                : (beyond.Y - Corner, new(0, 1));
        }
    }
}
