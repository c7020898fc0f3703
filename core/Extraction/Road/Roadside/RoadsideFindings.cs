using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>What one tile shows beside and above the road.</summary>
/// <param name="Barriers">In its core.</param>
/// <param name="Bare">For each row of its core, see <see cref="BarrierSections.BareColumns"/>.</param>
/// <param name="Signs">In its own frame, and a little beyond its core, so that none is lost on a seam.</param>
/// <param name="Shafts">Likewise.</param>
/// <param name="Soffits">See <see cref="Overhead.Soffits"/>.</param>
internal sealed record RoadsideFindings(BarrierSection[] Barriers, byte[][] Bare, FoundSign[] Signs, Shaft[] Shafts, Vec3[] Soffits)
{
    private const double CubeSize = 0.25;

    public static RoadsideFindings Of(int tile, Standing standing, BarrierClassifier? classifier, RoadsideOptions options)
    {
        var rows = Enumerable.Range(TileGrid.Overlap, TileGrid.Length).ToList();
        var (sections, mayBeBarrier) = (new BarrierSections(standing, tile, options), classifier?.Test(standing) ?? (_ => true));
        var voxels = new Voxels(standing.Points.Where(point => point.Above > options.LowestPlate), CubeSize);
        var core = new Interval(TileGrid.Overlap, TileGrid.Overlap + TileGrid.Length).Widened(1);
        var shafts = Corridor.Objects.Shafts.Find(standing, voxels, options.ShortestLampPost, options.ThickestLampPost);
        return new(
            [.. rows.SelectMany(row => sections.InRow(row, mayBeBarrier))],
            [.. rows.Select(sections.BareColumns)],
            [.. new SignFinder(standing, voxels, options).Find().Where(sign => core.Contains(sign.Foot.X) && sign.Foot.IsFinite)],
            [.. shafts.Where(shaft => core.Contains(shaft.Foot.X))],
            [.. rows.SelectMany(row => Overhead.Soffits(standing, tile, row))]);
    }
}
