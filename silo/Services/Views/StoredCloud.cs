using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans.Structures;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Silo.Services.Views;

/// <summary>Finds the points that belong with a revision. It reads blobs, and so blocks.</summary>
internal sealed class StoredCloud(IBlobStore blobs, Manifest manifest, Revision revision)
{
    // Metres between two routes along one corridor: a railway may be surveyed from another track.
    private const double Beside = 12;

    /// <param name="isAsAt">Whether the revision is as at an inspection, whose scan then counts even if the model is younger.</param>
    public List<CloudTile> Tiles(bool isAsAt) => revision.Model.Kind.IsStructure() ? OfStructure(isAsAt) : OfCorridor();

    /// <summary>Each stretch from the latest survey that ran along all of it.</summary>
    private List<CloudTile> OfCorridor()
    {
        var (tiles, later) = (new List<CloudTile>(), new List<Func<Vec2, bool>>());
        foreach (var survey in manifest.Layers(revision.Date).Reverse())
        {
            var route = blobs.Read(survey.Route, RouteFile.Read);
            var (runs, index) = (
                survey.Parts.SelectMany(part => part.Runs).ToLookup(run => run.Tile),
                new RouteIndex(route, TileGrid.Reach));
            tiles.AddRange(
                from tile in runs
                where !TileGrid.Core(tile.Key).Steps(10).All(station => later.Exists(passes => passes(route.PlanAt(station, 0))))
                orderby tile.Key
                select CloudTile.Along(route, tile.Key, () => blobs.Points(tile)));
            later.Add(point => index.Passes(point).ToArray().Select(near => route.Locate(point, near)).Any(place =>
                Math.Abs(place.Offset) < Beside && place.Station >= 0 && runs.Contains((int)place.Station / TileGrid.Length)));
        }

        return tiles;
    }

    /// <summary>The scans of the latest inspection, unless the model's own are younger.</summary>
    private List<CloudTile> OfStructure(bool isAsAt)
    {
        var scans = revision.Model.Damage.Examinations
            .Where(each => each.Cloud?.Parts.All(hash => manifest.WithHash(hash) is not null) == true)
            .GroupBy(each => each.Date, each => each.Cloud!)
            .LastOrDefault();
        return scans is not null && (isAsAt || manifest.Parts is [] || scans.Key >= revision.Date)
            ? [.. scans.SelectMany(scan => Squares(scan.Parts.Select(hash => manifest.WithHash(hash)!), Affine.FromNumbers(scan.Matrix)))]
            : manifest.Origin is [var x, var y, var z] ? Squares(manifest.Parts.Select(part => part.Points), Affine.Shift(new(x, y, z)))
            : [];
    }

    private List<CloudTile> Squares(IEnumerable<Blob> parts, Affine toMap)
    {
        var cloud = new ThinCloud(default);
        foreach (var part in parts)
        {
            cloud.Add(blobs.ReadAll(part));
        }

        return CloudTile.Squares(cloud.Thin(), toMap);
    }
}
