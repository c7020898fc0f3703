using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>
/// How the whole road moves sideways in the route's frame as the vehicle sways and changes lanes. Less this drift, a line
/// keeps a steady offset, so one that is hidden can follow those that are seen.
/// </summary>
internal sealed class Drift
{
    // Metres. A shorter stroke tells its direction too roughly.
    private const double ShortestStroke = 7;

    // Strokes whose slope differs from the majority's by more than this belong to a taper or an exit.
    private const double Agreement = 0.03;

    private const double SmoothingScale = 2.5;

    private readonly double[] _offsets;

    public Drift(IEnumerable<Stroke> strokes, double length)
    {
        var slopes = new List<(double Slope, double Weight)>?[(int)length + 1];
        foreach (var stroke in strokes.Where(stroke => stroke.Along.Length >= ShortestStroke))
        {
            for (var i = Math.Max(0, (int)Math.Ceiling(stroke.Along.Start + 1)); i + 2 <= stroke.Along.End && i < slopes.Length; i++)
            {
                (slopes[i] ??= []).Add((stroke.AcrossAt(i + 1) - stroke.AcrossAt(i), Math.Min(stroke.Significance, 20)));
            }
        }

        var steps = slopes.Select(Consensus).ToArray();

        // Across a short gap the drift keeps its rate. In a long one nothing is known of it.
        var nearby = Statistics.RunningQuantile(steps, reach: 6, share: 0.5);
        steps = Smoothing.Smooth([.. steps.Select((step, i) => double.IsNaN(nearby[i]) ? 0 : step)], SmoothingScale);
        _offsets = new double[steps.Length + 1];
        for (var i = 0; i < steps.Length; i++)
        {
            _offsets[i + 1] = _offsets[i] + steps[i];
        }
    }

    public double At(double station) => Smoothing.Interpolate(_offsets, station);

    /// <summary>Smooths offsets, one a metre from station <paramref name="first"/>, and bridges those that are NaN.</summary>
    public double[] Smooth(int first, IEnumerable<double> offsets, double scale)
    {
        var steady = offsets.Select((offset, i) => offset - At(first + i)).ToArray();
        var (start, end) = (Array.FindIndex(steady, double.IsFinite), Array.FindLastIndex(steady, double.IsFinite));
        if (start >= 0)
        {
            // A cubic follows a short gap best, but swings wide in a long one, so the middle of that is a straight line.
            var (straight, nearby) = (
                Smoothing.FillGaps(Statistics.RunningQuantile(steady, 2, 0.5)),
                Statistics.RunningQuantile(steady, 10, 0.5));
            Smoothing
                .Smooth([.. Enumerable.Range(start, end - start + 1).Select(i => double.IsNaN(nearby[i]) ? straight[i] : steady[i])], scale)
                .CopyTo(steady, start);
        }

        return [.. Smoothing.FillGaps(steady).Select((offset, i) => offset + At(first + i))];
    }

    private static double Consensus(List<(double Slope, double Weight)>? slopes)
    {
        if (slopes is null)
        {
            return double.NaN;
        }

        var majority = Statistics.WeightedMedian(slopes);
        var agreeing = slopes.FindAll(item => Math.Abs(item.Slope - majority) <= Agreement);
        return agreeing.Sum(item => item.Slope * item.Weight) / agreeing.Sum(item => item.Weight);
    }
}
