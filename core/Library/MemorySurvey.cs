using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Extraction.Truss;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Core;

/// <summary>The steps that the grains take with a survey, in memory and with nothing kept.</summary>
internal sealed class MemorySurvey(Delivery delivery, CancellationToken cancellation)
{
    private const long PartPoints = 1 << 21;

    /// <summary>Read so far.</summary>
    public long Points { get; private set; }

    private IEnumerable<(CheckedScan Scan, ScanPart Part)> Parts =>
        delivery.Scans.SelectMany(scan => scan.Split(PartPoints), (scan, part) => (scan, part));

    public AssetModel Model(AssetKind kind) => kind.IsStructure() ? Structure(kind) : Corridor(ICorridorMethod.For(kind));

    private AssetModel Corridor(ICorridorMethod method)
    {
        var (route, runs) = (delivery.FindRoute(cancellation), new List<(Func<Stream> Open, TileRun Run)>());
        foreach (var (scan, part) in Parts)
        {
            using var tiler = new Tiler(route, scan.Conversion.ToMetres());
            Read(scan, part, tiler.Add);
            var written = new MemoryStream();
            var (own, bytes) = (tiler.WriteTo(written), written.ToArray());
            runs.AddRange(own.Select(run => ((Func<Stream>)(() => new MemoryStream(bytes)), run)));
        }

        var findings = runs.GroupBy(each => each.Run.Tile).OrderBy(tile => tile.Key).SelectAhead(tile =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var points = new TilePoints([.. tile]);
            return method.Examine(tile.Key, points).Findings;
        });
        return method.Assemble(route, delivery.Crs, findings);
    }

    private AssetModel Structure(AssetKind kind)
    {
        var origin = delivery.Middle();
        var cloud = new ThinCloud(origin);
        foreach (var (scan, part) in Parts)
        {
            Read(scan, part, batch => cloud.Add(batch, scan.Conversion.ToMetres()));
        }

        return kind == AssetKind.Truss
            ? new TrussMethod(null).Model(cloud, origin, delivery.Crs)
            : BridgeMethod.Model(cloud, origin, delivery.Crs);
    }

    private void Read(CheckedScan scan, ScanPart part, Action<PointBatch> add)
    {
        var convert = scan.Conversion.Prepare();
        using var open = scan.Open();
        foreach (var batch in open.Read(part))
        {
            cancellation.ThrowIfCancellationRequested();
            convert(batch);
            add(batch);
            Points += batch.Count;
        }
    }
}
