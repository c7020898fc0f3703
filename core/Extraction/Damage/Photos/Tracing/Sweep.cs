using System.Numerics;
using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Tracing;

/// <summary>A pixel of a path, and the evidence that the step to it gained.</summary>
internal readonly record struct Step(Vec2 At, double Gain);

/// <summary>
/// Finds the path with most evidence among those that run down a tile, or else across it, within 60°. It is dynamic programming
/// over pixels and headings: a path may begin and end anywhere, pays for each turn, and bridges a gap if what follows is worth it.
/// </summary>
internal sealed class Sweep
{
    // In standard deviations of the texture, as the evidence is.
    private const float Turn = 1.5f;

    // Room for the longest step sideways.
    private const int Pad = 2;

    // The headings that a path may take: its own direction's, and as many to each side.
    private const int Widest = Ridges.Headings / 3, Lanes = 2 * Widest + 1;

    private readonly bool _isAcross;
    private readonly int _rows, _columns, _stride;
    private readonly float[][] _gains, _scores;
    private readonly int[][] _moves;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sweep(Plane[] evidence, bool isAcross)
    {
        _isAcross = isAcross;
        (_columns, _rows) = isAcross ? (evidence[0].Height, evidence[0].Width) : (evidence[0].Width, evidence[0].Height);
        _stride = _columns + 2 * Pad + Vector<float>.Count;
        (_gains, _scores, _moves) = (new float[Lanes][], new float[Lanes][], new int[Lanes][]);
        for (var lane = 0; lane < Lanes; lane++)
        {
            var angle = Math.PI * (lane - Widest) / Ridges.Headings;
            var (slope, length) = (Math.Round(Math.Tan(angle), 6), (float)(1 / Math.Cos(angle)));
            _moves[lane] = [(int)Math.Floor(slope), (int)Math.Ceiling(slope)];
            (_gains[lane], _scores[lane]) = (new float[(_rows + 1) * _stride], new float[(_rows + 1) * _stride]);
            Array.Fill(_gains[lane], float.NegativeInfinity);
            var plane = evidence[Heading(lane)];
            for (var row = 0; row < _rows; row++)
            {
                for (var column = 0; column < _columns; column++)
                {
                    _gains[lane][Index(column, row)] = (isAcross ? plane[row, column] : plane[column, row]) * length;
                }
            }
        }
    }

    /// <summary>A tile's paths with some least evidence, the best first. None runs along another.</summary>
    public static IEnumerable<List<Step>> Paths(Plane[] evidence, double least)
    {
        const int MostRounds = 300;
        Sweep[] sweeps = [new(evidence, isAcross: false), new(evidence, isAcross: true)];

        // Erasing only lowers what a sweep can find, so its last score bounds its next.
        double[] bounds = [double.MaxValue, double.MaxValue];
        for (var round = 0; round < MostRounds && bounds.Max() >= least; round++)
        {
            var turn = bounds[0] >= bounds[1] ? 0 : 1;
            var path = sweeps[turn].Best();
            bounds[turn] = path.Sum(step => step.Gain);
            if (bounds[turn] >= Math.Max(least, 0.9 * bounds[1 - turn]))
            {
                path.ForEach(step => Array.ForEach(sweeps, sweep => sweep.Erase(step.At)));
                yield return path;
            }
        }
    }

    /// <summary>Takes the evidence from around a pixel, so that no later path runs beside one that was found.</summary>
    private void Erase(Vec2 at)
    {
        const int Reach = 2;
        var (column, row) = _isAcross ? ((int)at.Y, (int)at.X) : ((int)at.X, (int)at.Y);
        var (first, last) = (Math.Max(0, column - Reach), Math.Min(_columns - 1, column + Reach));
        foreach (var gains in _gains)
        {
            for (var each = Math.Max(0, row - Reach); each <= Math.Min(_rows - 1, row + Reach); each++)
            {
                gains.AsSpan(Index(first, each), last - first + 1).Fill(-Ridges.Bar);
            }
        }
    }

    /// <summary>Empty if no pixel has evidence.</summary>
    private List<Step> Best()
    {
        var (row, best) = Score();
        var path = new List<Step>();
        if (best <= 0)
        {
            return path;
        }

        var lane = Array.FindIndex(_scores, scores => scores.AsSpan(Index(0, row), _columns).Contains(best));
        for (var column = _scores[lane].AsSpan(Index(0, row), _columns).IndexOf(best); ; row--)
        {
            var before = (Score: 0f, Lane: 0, Column: 0);
            for (var from = Math.Max(0, lane - 1); from <= Math.Min(Lanes - 1, lane + 1); from++)
            {
                foreach (var move in _moves[lane])
                {
                    var score = _scores[from][Index(column - move, row - 1)] - (from == lane ? 0 : Turn);
                    before = score > before.Score ? (score, from, column - move) : before;
                }
            }

            path.Add(new(_isAcross ? new(row + 0.5, column + 0.5) : new(column + 0.5, row + 0.5), _gains[lane][Index(column, row)]));
            if (before.Score <= 0)
            {
                return path;
            }

            (lane, column) = (before.Lane, before.Column);
        }
    }

    private int Heading(int lane) =>
        ((_isAcross ? Ridges.Headings / 2 + Widest - lane : lane - Widest) + Ridges.Headings) % Ridges.Headings;

    private int Index(int column, int row) => (row + 1) * _stride + Pad + column;

    /// <summary>Scores the best path that ends at each pixel in each heading, and gives the row where the best of all ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Row, float Score) Score()
    {
        var (best, turn) = ((Row: 0, Score: 0f), new Vector<float>(Turn));
        for (var row = 0; row < _rows; row++)
        {
            var most = Vector<float>.Zero;
            for (var lane = 0; lane < Lanes; lane++)
            {
                var (own, gains) = (_scores[lane], _gains[lane]);
                var (left, right) = (_scores[Math.Max(0, lane - 1)], _scores[Math.Min(Lanes - 1, lane + 1)]);
                var (near, far) = (_stride + _moves[lane][0], _stride + _moves[lane][1]);
                for (var (i, end) = (Index(0, row), Index(_columns, row)); i < end; i += Vector<float>.Count)
                {
                    var turned = Vector.MaxNative(Either(left, i - near, i - far), Either(right, i - near, i - far)) - turn;
                    var before = Vector.MaxNative(Either(own, i - near, i - far), turned);
                    var score = Vector.MaxNative(before + new Vector<float>(gains, i), Vector<float>.Zero);
                    score.CopyTo(own, i);
                    most = Vector.MaxNative(most, score);
                }
            }

            for (var i = 0; i < Vector<float>.Count; i++)
            {
                best = most[i] > best.Score ? (row, most[i]) : best;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Either(float[] scores, int one, int other) =>
        Vector.MaxNative(new(scores, one), new Vector<float>(scores, other));
}
