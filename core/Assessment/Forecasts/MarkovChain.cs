using InfraTwin.Assessment.Conditions;

namespace InfraTwin.Assessment.Forecasts;

/// <summary>The chances that a rating becomes another within a year. Rows and columns are the scale's values, from best to worst.</summary>
/// <param name="Scale">Of the ratings.</param>
/// <param name="Matrix">From the row's value to the column's.</param>
/// <param name="Years">For each value, the years that the histories spent in it. With less than one, its row is assumed.</param>
internal sealed record MarkovChain(Scale Scale, double[][] Matrix, double[] Years)
{
    private const int MostRounds = 1000;
    private const double Settled = 1e-7;

    /// <summary>
    /// By maximum likelihood. The years within a gap were not seen, so expectation and maximisation alternate (Craig and Sendi 2002).
    /// Null if no transition is left to fit to.
    /// </summary>
    /// <param name="scale">Of the ratings.</param>
    /// <param name="transitions">Those off the scale are left out.</param>
    /// <param name="withRepairs">Whether ratings go on improving as often as they did. If not, those transitions are left out.</param>
    public static MarkovChain? Fit(Scale scale, IEnumerable<Transition> transitions, bool withRepairs)
    {
        var seen = Transition.Tally(transitions.Select(each => each with { From = scale.Rank(each.From), To = scale.Rank(each.To) })
            .Where(each => each is { From: >= 0, To: >= 0 } && (withRepairs || each.To >= each.From)));
        if (seen is [])
        {
            return null;
        }

        // A value that no history was in falls by one as often as the others do.
        var falling =
            (double)seen.Where(each => each.To > each.From).Sum(each => each.Count) / seen.Sum(each => (long)each.Count * each.Years);
        var size = scale.Values.Length;
        var assumed = Square(size, (i, j) => j == i ? i == size - 1 ? 1 : 1 - falling : j == i + 1 ? falling : 0);

        // Each round keeps a chance of 0 at 0, so the start allows all that may happen, and favours small steps.
        var (matrix, years) = (Square(size, (i, j) => withRepairs || j >= i ? Math.Pow(0.1, Math.Abs(j - i)) : 0), new double[size]);
        matrix = Array.ConvertAll(matrix, Shares);
        for (var (round, change) = (0, 1.0); round < MostRounds && change > Settled; round++)
        {
            var counts = Expected(matrix, seen);
            var next = counts.Select((row, i) => row.Sum() > 0 ? Shares(row) : matrix[i]).ToArray();
            change = next.Zip(matrix, (a, b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max()).Max();
            (matrix, years) = (next, Array.ConvertAll(counts, row => Math.Round(row.Sum(), 1)));
        }

        return new(scale, [.. matrix.Select((row, i) => years[i] >= 1 ? row : assumed[i])], years);
    }

    /// <summary>The chance of each of the scale's values in the year of a rating, and in each year after it.</summary>
    public IEnumerable<double[]> From(int value)
    {
        for (var chances = Array.ConvertAll(Scale.Values, each => each == value ? 1.0 : 0); ; chances = Times(chances, Matrix))
        {
            yield return chances;
        }
    }

    /// <summary>How often each step of one year is expected to have been taken on the way through the transitions.</summary>
    private static double[][] Expected(double[][] matrix, List<Transition> seen)
    {
        var size = matrix.Length;
        List<double[][]> powers = [Square(size, (i, j) => i == j ? 1 : 0)];
        while (powers.Count <= seen[^1].Years)
        {
            powers.Add(Array.ConvertAll(powers[^1], row => Times(row, matrix)));
        }

        var counts = Square(size, (_, _) => 0);
        foreach (var (from, to, years, count) in seen)
        {
            for (var year = 0; year < years; year++)
            {
                var (before, after) = (powers[year][from], powers[years - 1 - year]);
                for (var i = 0; i < size; i++)
                {
                    var weight = count * before[i] / powers[years][from][to];
                    for (var j = 0; j < size && weight > 0; j++)
                    {
                        counts[i][j] += weight * matrix[i][j] * after[j][to];
                    }
                }
            }
        }

        return counts;
    }

    private static double[] Times(double[] row, double[][] matrix) =>
        [.. row.Select((_, j) => row.Select((chance, i) => chance * matrix[i][j]).Sum())];

    private static double[] Shares(double[] row) => Array.ConvertAll(row, count => count / row.Sum());

    private static double[][] Square(int size, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => entry(i, j)).ToArray())];
}
