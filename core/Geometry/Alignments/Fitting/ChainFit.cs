using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>A few consecutive pieces fitted to their samples, and the weighted squared residuals that remain.</summary>
internal sealed record Chain(Piece[] Pieces, Anchor Entry, double Squares);

/// <summary>
/// Least squares for a chain's curvatures and inner joints. For given joints the rest is linear and is solved exactly;
/// the joints move by Levenberg-Marquardt steps. On each piece the function and all its derivatives by the unknowns
/// are cubics, so the normal equations come from a dozen sums a piece rather than a row a sample.
/// </summary>
internal sealed class ChainFit
{
    private const int MostSteps = 25;

    // Squared residuals beyond which subtracting one sum from another would lose the digits that matter.
    private const double LargestUpdate = 1e4;

    private const int Zero = -1;
    private const int Pinned = -2;

    private readonly Samples _samples;
    private readonly Piece[] _guess;
    private readonly Anchor? _entry;

    // The unknowns are, in order: value and slope at the start (unless pinned), curvatures, inner joints.
    private readonly (int Start, int End)[] _curvatureOf;
    private readonly int _firstJoint;

    private ChainFit(Samples samples, Piece[] guess, Anchor? entry)
    {
        (_samples, _guess, _entry) = (samples, guess, entry);
        _curvatureOf = new (int, int)[guess.Length];
        var next = entry is null ? 2 : 0;
        for (var i = 0; i < guess.Length; i++)
        {
            _curvatureOf[i] = guess[i].Bend switch { Bend.Constant => (next, next++), Bend.Linear => (next++, next++), _ => (Zero, Zero) };
        }

        for (var i = 0; i < guess.Length; i++)
        {
            if (guess[i].Bend == Bend.Transition)
            {
                var start = i > 0 ? _curvatureOf[i - 1].End : entry is null ? next++ : Pinned;
                _curvatureOf[i] = (
                    start,
                    i + 1 < guess.Length && guess[i + 1].Bend != Bend.Transition ? _curvatureOf[i + 1].Start : next++);
            }
        }

        _firstJoint = next;
    }

    /// <param name="samples">Those between the chain's ends are used.</param>
    /// <param name="guess">The bends, and the joints to start from. Both outer ends stay where they are.</param>
    /// <param name="precision">Iteration stops once a step gains less than this in squared residuals.</param>
    /// <param name="entry">Pins the start, to go on from an earlier chain.</param>
    public static Chain Fit(Samples samples, Piece[] guess, double precision, Anchor? entry = null) =>
        new ChainFit(samples, guess, entry).Solve(precision);

    private Chain Solve(double precision)
    {
        var start = new double[_firstJoint + _guess.Length - 1];
        if (_entry is null)
        {
            // Residuals this small keep their digits when squared and summed.
            var first = Math.Min(_samples.IndexAt(_guess[0].Start), _samples.Count - 2);
            start[0] = _samples.Values[first];
            start[1] = _samples.Values[first + 1] - _samples.Values[first];
        }

        for (var i = 1; i < _guess.Length; i++)
        {
            start[_firstJoint + i - 1] = _guess[i].Start;
        }

        var best = WithJointsFixed(start);
        var damping = 1e-9;
        for (var step = 0; step < MostSteps && _guess.Length > 1 && damping < 1; step++)
        {
            var trial = WithJointsFixed(Stepped(best, best.Unknowns.Length, damping));
            var gain = best.Squares - trial.Squares;
            (best, damping) = gain > 0 ? (trial, damping / 10) : (best, damping * 30);
            if (Math.Abs(gain) < precision)
            {
                break;
            }
        }

        var pieces = new Piece[_guess.Length];
        for (var i = 0; i < pieces.Length; i++)
        {
            pieces[i] = PieceOf(best.Unknowns, i);
        }

        return new(pieces, EntryOf(best.Unknowns), best.Squares);
    }

    private Estimate WithJointsFixed(double[] unknowns)
    {
        // Keep the joints in order and apart.
        var least = Math.Min(Piece.LeastLength, (_guess[^1].End - _guess[0].Start) / _guess.Length);
        var previous = _guess[0].Start;
        for (var joint = _firstJoint; joint < unknowns.Length; joint++)
        {
            previous = unknowns[joint] = Math.Min(
                Math.Max(unknowns[joint], previous + least),
                _guess[^1].End - least * (unknowns.Length - joint));
        }

        var before = Measure(unknowns);
        var solved = Stepped(before, _firstJoint, 0);
        if (before.Squares > LargestUpdate)
        {
            return Measure(solved);
        }

        // Each sample is still in the same piece, so the sums follow without another pass over them.
        var cubics = new Cubic[_guess.Length];
        Trace(solved, solved, cubics);
        for (var i = 0; i < cubics.Length; i++)
        {
            before.Sums[i].Subtract(cubics[i] - before.Cubics[i]);
        }

        return new(solved, cubics, before.Sums, before.Sums.Sum(sums => sums.Squares));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Estimate Measure(double[] unknowns)
    {
        var cubics = new Cubic[_guess.Length];
        Trace(unknowns, unknowns, cubics);
        var sums = new PolynomialSums[_guess.Length];
        var (stations, values, weights) = _samples;
        var (sample, squares) = (_samples.IndexAt(_guess[0].Start), 0.0);
        for (var i = 0; i < sums.Length; i++)
        {
            var (piece, cubic, sum) = (PieceOf(unknowns, i), cubics[i], default(PolynomialSums));
            for (; sample < stations.Length && stations[sample] <= piece.End; sample++)
            {
                var u = stations[sample] - piece.Start;
                sum.Add(u, values[sample] - cubic.At(u), weights[sample]);
            }

            sums[i] = sum;
            squares += sum.Squares;
        }

        return new(unknowns, cubics, sums, squares);
    }

    /// <summary>A Gauss-Newton step in the first <paramref name="count"/> unknowns.</summary>
    private double[] Stepped(Estimate from, int count, double damping)
    {
        var n = _guess.Length;
        var moved = (double[])from.Unknowns.Clone();
        var derivatives = new Cubic[count * n];
        var normal = new BandedSystem(count, count);
        for (var a = 0; a < count; a++)
        {
            var nudge = a < _firstJoint ? 1 : 1e-3;
            moved[a] += nudge;
            Trace(moved, from.Unknowns, derivatives.AsSpan(a * n, n));
            moved[a] = from.Unknowns[a];
            for (var i = 0; i < n; i++)
            {
                var derivative = derivatives[a * n + i] = (derivatives[a * n + i] - from.Cubics[i]) * (1 / nudge);
                var moments = from.Sums[i].Moments(derivative);
                normal.Right[a] += from.Sums[i].Against(derivative);
                for (var b = 0; b <= a; b++)
                {
                    normal[a, b] += moments.Dot(derivatives[b * n + i]);
                }
            }

            normal[a, a] *= a < _firstJoint ? 1 : 1 + damping;
        }

        var change = normal.Solve();
        for (var a = 0; a < count; a++)
        {
            moved[a] += change[a];
        }

        return moved;
    }

    /// <summary>Each piece's cubic, with u counted from where that piece starts in <paramref name="origins"/>.</summary>
    private void Trace(double[] unknowns, double[] origins, Span<Cubic> cubics)
    {
        var at = EntryOf(unknowns);
        for (var i = 0; i < cubics.Length; i++)
        {
            var piece = PieceOf(unknowns, i);
            var cubic = new Cubic(
                at.Value,
                at.Slope,
                piece.StartCurvature / 2,
                (piece.EndCurvature - piece.StartCurvature) / (6 * piece.Length));
            cubics[i] = cubic.From(Joint(origins, i) - piece.Start);
            at = piece.Exit(at);
        }
    }

    private Anchor EntryOf(double[] unknowns) => _entry ?? new(_guess[0].Start, unknowns[0], unknowns[1], 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Piece PieceOf(double[] unknowns, int i) => new(
        _guess[i].Bend,
        Joint(unknowns, i),
        Joint(unknowns, i + 1),
        Curvature(unknowns, _curvatureOf[i].Start),
        Curvature(unknowns, _curvatureOf[i].End));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Joint(double[] unknowns, int i) =>
        i == 0 ? _guess[0].Start : i == _guess.Length ? _guess[^1].End : unknowns[_firstJoint + i - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Curvature(double[] unknowns, int slot) => slot >= 0 ? unknowns[slot] : slot == Zero ? 0 : _entry!.Value.Curvature;

    private sealed record Estimate(double[] Unknowns, Cubic[] Cubics, PolynomialSums[] Sums, double Squares);
}
