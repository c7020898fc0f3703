using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road;

/// <summary>Models the carriageway that the scanner drove on: its alignment, lanes, markings, edges, surface and roadside.</summary>
internal sealed class RoadMethod(RoadOptions options, BarrierClassifier? classifier = null) : ICorridorMethod
{
    private const int ShortestRoad = 15;

    // A field or a railway has a line or an edge now and then by chance, but not along this share of the way.
    private const double LeastRoadShare = 0.2;

    public int Version => 3;

    public (byte[] Findings, PlanImage Image) Examine(int tile, IEnumerable<ArraySegment<TilePoint>> points)
    {
        var (findings, image) = RoadTile.Examine(tile, points, classifier, options);
        return (JsonSerializer.SerializeToUtf8Bytes(findings, RoadFindingsJson.Default.RoadFindings), image);
    }

    public AssetModel Assemble(
        Route route,
        CoordinateSystem crs,
        IEnumerable<byte[]> findings,
        params IReadOnlyList<Correction> corrections)
    {
        var tiles = findings.Select(bytes => JsonSerializer.Deserialize(bytes, RoadFindingsJson.Default.RoadFindings)!).ToList();
        var surface = new RoadSurface(route, tiles, options.Lanes.NarrowestLane);
        if (surface.Count < ShortestRoad)
        {
            throw new NothingFoundException(
                $"no road was found: not even {ShortestRoad} m of the trajectory run on a pavement as wide as a lane");
        }

        var strokes = LineLinker.Joined(LineLinker.WithoutDull([.. tiles.SelectMany(tile => tile.Strokes)], options.Paint))
            .FindAll(stroke => surface.Stations.Contains(stroke.Along.Middle));
        var drift = new Drift(strokes, route.Length);
        var lines = LineLinker.Link(strokes, drift, options);
        var laneLines = new StationIndex<LaneLine>(LaneLine.Among(lines, surface, options), line => line.Stations);
        var edges = new EdgeFinder(surface, laneLines, drift, options.Lanes);
        var (right, left) = (edges.Find(Side.Right), edges.Find(Side.Left));
        DrawnEdges.Apply(route, surface.First, [right, left], corrections);
        var lanes = new LaneFinder(surface.First, right, left, drift, options.Lanes).Find(laneLines.All);
        var stations = Enumerable.Range(surface.First, surface.Count).ToList();
        bool LooksLikeRoad(int station) => laneLines.At(station).Any()
            || right.Measured[station - surface.First]
            || left.Measured[station - surface.First]
            || surface.RowAt(station) is { } row && row.IsEvenAndBounded(options.Surface.Roughness);
        if (lanes.Count == 0
            || stations.Count(LooksLikeRoad) < LeastRoadShare * stations.Count(station => surface.RowAt(station) is not null))
        {
            throw new NothingFoundException("no road was found: the ground under the trajectory has neither markings nor edges");
        }

        var paved = new PavedSurface(route, surface, right, left);
        var axis = new AxisFit(
            surface.First,
            [.. stations.Select(paved.CentreAt)],
            [.. right.Measured.Zip(left.Measured, (a, b) => a && b)],
            options.Fit);
        var records = new RoadRecords(paved, axis, surface.Stations, drift);
        var others = lines.Except(laneLines.All.Select(line => line.Line)).SelectMany(line => line.Strokes);
        var isPaint = PaintTest(laneLines.All);
        var markings = laneLines.All.SelectMany(records.Markings)
            .Concat(others.Where(isPaint).Select(stroke => records.Other(stroke, across: false)))
            .Concat(tiles.SelectMany(tile => tile.Bars).Where(isPaint).Select(bar => records.Other(bar, across: true)));
        var road = new Assets.Roads.Road(
            lanes.ConvertAll(records.Lane),
            [.. markings.OrderBy(marking => marking.Stations.Start)],
            [.. records.Edges(right), .. records.Edges(left)],
            records.Sections(),
            RoadsideRecords.Of(new(route, surface.Stations, drift, right, left, paved, axis), tiles, lanes, options.Roadside));
        return new(AssetKind.Road, crs, axis.Axis, RoadReview.List(surface, [right, left], lanes, axis)) { Road = road };
    }

    public Func<Vec3, PointClass> Classes(AssetModel model, IEnumerable<Vec3> points) => new RoadClasses(model, points).Of;

    /// <summary>A stroke that no line vouches for must be plain to see, and nearly as bright as this road's lines are.</summary>
    private Func<Stroke, bool> PaintTest(IEnumerable<LaneLine> lines)
    {
        var usual = lines.SelectMany(line => line.Line.Strokes).Select(stroke => stroke.Contrast).Median();
        var least = double.MaxNumber(2 * options.Paint.LeastContrast, usual / 2);
        return stroke =>
            stroke.Significance >= 1.5 * options.Paint.SureSignificance && stroke.Contrast >= least && stroke.Along.Length >= 1;
    }
}
