using InfraTwin.Assets;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road;

/// <summary>Finds the pavement of one tile, the paint on it, and what stands beside it.</summary>
internal static class RoadTile
{
    // Metres: lane lines, wide lines and crossing bars; and stop lines.
    private static readonly double[] LineWidths = [0.15, 0.35, 0.55];
    private static readonly double[] BarWidths = [0.35, 0.55];

    private const double ShortestBar = 1.5;
    private const double PictureMargin = 4;

    public static (RoadFindings Findings, PlanImage Image) Examine(
        int tile,
        IEnumerable<ArraySegment<TilePoint>> points,
        BarrierClassifier? classifier,
        RoadOptions options)
    {
        using var ground = new Ground(points);
        var rows = Pavement.Find(ground.Heights, options.Surface);
        using var standing = new Standing(ground, points);
        var roadside = RoadsideFindings.Of(tile, standing, classifier, options.Roadside);
        var findings = new RoadFindings(tile, rows[TileGrid.Overlap..^TileGrid.Overlap], [], [], roadside);
        using var along = PaintGrid.Of(ground, rows, TileGrid.Origin(tile));
        if (along is null)
        {
            return (findings, GroundPicture.Draw(ground, default(Interval).Widened(2 * PictureMargin)));
        }

        using var across = along.Transposed();
        var core = TileGrid.Core(tile);
        findings.Strokes.AddRange(StrokeTracer.Trace(along, LineWidths, options.Paint)
            .Where(stroke => stroke.Along.Intersect(core).Length > 0.01)
            .Select(stroke => stroke.Over(stroke.Along.Intersect(core), stroke.AcrossAt)));
        findings.Bars.AddRange(StrokeTracer.Trace(across, BarWidths, options.Paint)
            .Where(bar => bar.Along.Length >= ShortestBar && core.Contains(bar.Across.Average())));

        var paved = new Interval(along.Origin.Y, along.Origin.Y + along.Cells.Columns * along.CellSize.Y);
        return (findings, GroundPicture.Draw(ground, paved.Widened(PictureMargin)));
    }
}
