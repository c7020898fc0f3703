using System.Text.Json.Serialization;
using InfraTwin.Assets;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Rail.Heads;
using InfraTwin.Extraction.Rail.Lineside;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Rail;

/// <summary>What one tile shows of a railway, over its core, in the route's frame.</summary>
/// <param name="Rails">In order of station, and then from right to left.</param>
/// <param name="Wires">See <see cref="OverheadLine.Threads"/>.</param>
/// <param name="Shafts">Also a little beyond its core, so that none is lost on a seam.</param>
/// <param name="Obstacles">See <see cref="Lineside.Obstacles"/>.</param>
internal sealed record RailFindings(List<RailSection> Rails, List<Vec3> Wires, List<Shaft> Shafts, byte[] Obstacles)
{
    // Metres: the cubes in which masts are looked for, from this high above the ground.
    private const double CubeSize = 0.25, AbovePlatforms = 1.2;

    public static (RailFindings Findings, PlanImage Image) Examine(
        int tile,
        IEnumerable<ArraySegment<TilePoint>> points,
        RailOptions options)
    {
        using var ground = new Ground(points);
        var rails = RailSections.Find(tile, ground, points, options);

        // A tile in which the rails are covered has its wires all the same.
        var offsets = rails.Select(rail => rail.Head.Middle()).Append(0).ToList();
        var lineside = new Interval(offsets.Min(), offsets.Max()).Widened(options.Lineside);
        using var standing = new Standing(ground, points);
        var origin = new Vec3(TileGrid.Origin(tile), 0, 0);
        var rows = Enumerable.Range(TileGrid.Overlap, TileGrid.Length)
            .Select(metre => standing.Between(metre - 0.5, metre + 0.5, point => lineside.Contains(point.Offset)))
            .ToList();
        var voxels = new Voxels(standing.Points.Where(point => point.Above > AbovePlatforms && lineside.Contains(point.Offset)), CubeSize);
        var shafts = Corridor.Objects.Shafts.Find(standing, voxels, options.ContactHeights.Start, options.ThickestMast)
            .Select(shaft => shaft with { Foot = shaft.Foot + origin, Head = null })
            .Where(shaft => TileGrid.Core(tile).Widened(1).Contains(shaft.Foot.X));
        var first = tile * TileGrid.Length;
        return (
            new(
                rails,
                [.. rows.SelectMany((row, i) => OverheadLine.Threads(first + i, row, options))],
                [.. shafts],
                Lineside.Obstacles.Pack(rows.SelectMany((row, i) => Lineside.Obstacles.In(first + i, row)))),
            GroundPicture.Draw(ground, lineside));
    }
}

[JsonSourceGenerationOptions(Converters = [typeof(Vec3Json)])]
[JsonSerializable(typeof(RailFindings))]
internal sealed partial class RailFindingsJson : JsonSerializerContext;
