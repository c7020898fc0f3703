using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>
/// The pavement as a smooth sheet without holes: heights along threads that follow its edges and divide the carriageway
/// evenly. Lanes and markings take their heights from it, so that they lie on the pavement of the model.
/// </summary>
internal sealed class PavedSurface
{
    // Even, so that one thread is the centreline.
    private const int Divisions = 12;
    private const double SmoothingScale = 1.5;

    private readonly Route _route;
    private readonly int _first;
    private readonly double[][] _offsets;
    private readonly double[][] _heights;

    public PavedSurface(Route route, RoadSurface surface, CarriagewayEdge right, CarriagewayEdge left)
    {
        (_route, _first) = (route, surface.First);
        _offsets =
        [
            right.PavementOffsets,
            .. Enumerable
                .Range(0, Divisions + 1)
                .Select(k => right.Offsets.Zip(left.Offsets, (a, b) => double.Lerp(a, b, (double)k / Divisions)).ToArray()),
            left.PavementOffsets,
        ];

        // Heights above the route change slowly, so gaps are bridged in those; a thread that is nowhere seen takes its neighbours'.
        var above = Array.ConvertAll(_offsets, thread =>
            Smoothing.FillGaps([.. thread.Select((offset, i) => surface.HeightAt(_first + i, offset))]));
        var rows = Enumerable.Range(0, surface.Count).Select(i => Smoothing.FillGaps([.. above.Select(thread => thread[i])])).ToArray();
        _heights =
        [
            .. above.Select((_, k) => Smoothing.Smooth([.. rows.Select((row, i) => row[k] + route.HeightAt(_first + i))], SmoothingScale)),
        ];
    }

    /// <summary>From the pavement's right edge to its left, at a whole station of the route.</summary>
    public Vec3[] SectionAt(int station) => [.. _offsets.Select((_, thread) => PointOn(thread, station))];

    public Vec3 CentreAt(int station) => PointOn(1 + Divisions / 2, station);

    public Vec3 PointAt(double station, double offset)
    {
        double OffsetOf(int thread) => Smoothing.Interpolate(_offsets[thread], station - _first);
        double HeightOf(int thread) => Smoothing.Interpolate(_heights[thread], station - _first);
        var next = 1;
        while (next < _offsets.Length - 1 && OffsetOf(next) < offset)
        {
            next++;
        }

        var share = Math.Clamp((offset - OffsetOf(next - 1)) / Math.Max(1e-6, OffsetOf(next) - OffsetOf(next - 1)), 0, 1);
        return _route.PlanAt(station, offset).WithZ(double.Lerp(HeightOf(next - 1), HeightOf(next), share));
    }

    private Vec3 PointOn(int thread, int station) =>
        _route.PlanAt(station, _offsets[thread][station - _first]).WithZ(_heights[thread][station - _first]);
}
