namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>A first guess at the pieces: the best division into polynomials that need not meet, by dynamic programming.</summary>
internal static class Segmentation
{
    // In samples. The cap on length keeps the time linear; PieceSearch joins up what it cuts.
    private const int Stride = 4;
    private const int ShortestPiece = 2 * Stride;
    private const int LongestPiece = 600;
    private const int NoiseBlock = 30;

    /// <summary>The scatter of the samples about a smooth curve in metres, from the calmer blocks, which hold no joint.</summary>
    public static double Noise(Samples samples)
    {
        var scatter = new List<double>();
        for (var first = 0; first + NoiseBlock <= samples.Count; first += NoiseBlock / 2)
        {
            var sums = default(PolynomialSums);
            for (var i = first; i < first + NoiseBlock; i++)
            {
                sums.Add(samples.Stations[i] - samples.Stations[first], Detrended(samples, first, i), 1);
            }

            scatter.Add(Math.Sqrt(sums.Residuals().Cubic / NoiseBlock));
        }

        return scatter.Count > 0 ? scatter.Quantile(0.25) : 0;
    }

    /// <param name="samples">At least two.</param>
    /// <param name="price">Of each piece and of each degree above a line, in squared residuals.</param>
    /// <param name="transitions">Whether cubics may be used.</param>
    public static List<Piece> Guess(Samples samples, double price, bool transitions)
    {
        var cuts = Math.Max(1, samples.Count / Stride);
        int SampleAt(int cut) => cut == cuts ? samples.Count : cut * Stride;

        var best = new (double Cost, int From, Bend Bend)[cuts + 1];
        best.AsSpan(1).Fill((double.PositiveInfinity, 0, Bend.None));
        for (var from = 0; from < cuts; from++)
        {
            var (first, sums) = (SampleAt(from), default(PolynomialSums));
            for (var to = from + 1; to <= cuts && SampleAt(to) - first <= LongestPiece; to++)
            {
                for (var i = SampleAt(to - 1); i < SampleAt(to); i++)
                {
                    sums.Add(samples.Stations[i] - samples.Stations[first], Detrended(samples, first, i), samples.Weights[i]);
                }

                if (SampleAt(to) - first < ShortestPiece)
                {
                    continue;
                }

                var (line, parabola, cubic) = sums.Residuals();
                ReadOnlySpan<double> costs =
                [
                    line + price,
                    parabola + 2 * price,
                    transitions ? cubic + 3 * price : double.PositiveInfinity,
                ];
                for (var bend = 0; bend < costs.Length; bend++)
                {
                    if (best[from].Cost + costs[bend] < best[to].Cost)
                    {
                        best[to] = (best[from].Cost + costs[bend], from, (Bend)bend);
                    }
                }

                // Residuals only grow, so a piece that is already dearer than a cut here can never be the best.
                if (best[from].Cost + cubic > best[to].Cost + 3 * price)
                {
                    break;
                }
            }
        }

        var pieces = new List<Piece>();
        for (var to = cuts; to > 0; to = best[to].From)
        {
            pieces.Add(
                new(best[to].Bend, samples.Stations[SampleAt(best[to].From)], samples.Stations[Math.Min(SampleAt(to), samples.Count - 1)]));
        }

        pieces.Reverse();
        return pieces;
    }

    /// <summary>A value less the tangent at an earlier sample, so that squaring it loses no digits.</summary>
    private static double Detrended(Samples samples, int first, int i) => samples.Values[i] - samples.Values[first]
        - (samples.Values[first + 1] - samples.Values[first]) * (samples.Stations[i] - samples.Stations[first]);
}
