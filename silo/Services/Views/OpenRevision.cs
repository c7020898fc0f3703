using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Extraction;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Silo.Services.Views;

/// <summary>A revision that somebody is looking at. Threads may share it; it reads blobs, and so blocks.</summary>
internal sealed class OpenRevision
{
    // Ground and plants are told apart in cells of 125 mm, which the points of this level fill.
    private const int LevelForClasses = 3;

    private readonly Revision _revision;
    private readonly Lazy<List<CloudTile>> _tiles;
    private readonly Lazy<List<Product>> _products;
    private readonly Lazy<ModelSurface> _surface;

    public OpenRevision(Revision revision, Func<List<CloudTile>> tiles)
    {
        _revision = revision;

        // A read that failed is tried again, rather than remembered.
        _tiles = new(tiles, LazyThreadSafetyMode.PublicationOnly);
        _products = new(() => [.. Presentation.Of(Model).Products(Model)]);
        _surface = new(() => new(_products.Value));
    }

    private AssetModel Model => _revision.Model;

    private string[] Values => Model.Kind.IsStructure() ? ["height", "class", "deviation"] : ["intensity", "height", "class", "deviation"];

    public CloudIndex Index() =>
        new(
            CloudTile.Spacings,
            Values,
            _tiles.Value.ConvertAll(tile => Numbers(tile.Bounds.Min).Concat(Numbers(tile.Bounds.Max)).ToArray()));

    /// <summary>Four floats for each point: x, y and z from the tile's least corner, and its value.</summary>
    public List<float> Points(int number, int level, string? value)
    {
        Refuse.Unless(number >= 0 && number < _tiles.Value.Count, $"The cloud has {Wording.Count(_tiles.Value.Count, "tile")}.", 404);
        Refuse.Unless(level >= 0 && level < CloudTile.Spacings.Count, $"The levels are 0 to {CloudTile.Spacings.Count - 1}.", 404);
        Refuse.Unless(Values.Contains(value ??= Values[0]), $"The value is one of: {string.Join(", ", Values)}.");
        var tile = _tiles.Value[number];
        var measure = Measure(value, tile);
        var floats = new List<float>();
        foreach (var point in tile.Level(level))
        {
            var (x, y, z) = point.At - tile.Bounds.Min;
            floats.AddRange((float)x, (float)y, (float)z, (float)measure(point));
        }

        return floats;
    }

    public SectionView Section(double station, double thickness)
    {
        var (alignment, distance) = (Model.Axis.Alignment, Model.Chainage.DistanceAt(station));
        Refuse.Unless(
            alignment.Stations.Widened(0.01).Contains(distance),
            $"The stations are {Wording.Stations(Model.Chainage.At(alignment.Stations))}.");
        Refuse.Unless(thickness is >= 0.01 and <= 2, "The thickness is from 0.01 to 2 m.");
        var frame = new PlanFrame(alignment.PlanAt(distance, 0).WithZ(0), Vec2.FromAngle(alignment.DirectionAt(distance)));
        var around = Box.Around([frame.OnMap(new(0, -TileGrid.Reach, 0)), frame.OnMap(new(0, TileGrid.Reach, 0))]);
        var points = _tiles.Value.Where(tile => tile.Bounds.OverlapsInPlan(around, thickness))
            .SelectMany(tile => tile.Points)
            .Select(point => point with { At = frame.Local(point.At) })
            .Where(point => Math.Abs(point.At.X) <= thickness / 2 && Math.Abs(point.At.Y) < TileGrid.Reach)
            .DistinctBy(point => (Math.Round(point.At.Y * 100), Math.Round(point.At.Z * 100)));
        return new(
            Numbers(Model.Axis.PointAt(distance)),
            [.. points.Select(p => Rounded(float.IsNaN(p.Intensity) ? [p.At.Y, p.At.Z] : [p.At.Y, p.At.Z, p.Intensity]))],
            [.. _surface.Value.Cut(frame, TileGrid.Reach).Select(line => Rounded([line.From.X, line.From.Y, line.To.X, line.To.Y]))]);
    }

    public ModelObject Object(string id)
    {
        var parts = _products.Value.SelectMany(product => product.WithParts()).Where(product => (product.Id ?? product.Key) == id).ToList();
        Refuse.Unless(parts.Count > 0, $"Revision {_revision.Number} of {_revision.Asset} has no such object.", 404);
        var (whole, owner) = (parts[0], new OwnerProperties(Model.Properties));
        var finding = Model.Findings().FirstOrDefault(each => each.Id == id);
        var properties =
            from part in parts
            from set in owner.Added(part.Sets, part.Id, part == whole)
            from property in set.Values
            let value = property.Value is Typed[] choices ? choices.FirstOrDefault() : property.Value
            where value is not null && value != PropertySet.Blank
            select new ObjectProperty(set.Name, property.Name, (value as Typed)?.Value ?? value, (value as Typed)?.Type);
        var types = finding is not null && Corrector.TypesOf(finding) is { } choice ? Enum.GetNames(choice) : [];
        return new(
            id,
            whole.Name,
            whole.Entity,
            whole.GlobalId ?? GlobalIds.Of(_revision.Asset, whole.Key),
            [.. properties.DistinctBy(property => (property.Set, property.Name))],
            Array.ConvertAll(types, type => type.ToLowerInvariant()),
            [.. MeshFiles.Of(_revision, Model.Bridge.Elements.Select(each => each.Id).Intersect([id])).Select(file => file.Name)])
        {
            IsFinding = finding is not null,
        };
    }

    private static double[] Numbers(Vec3 point) => [point.X, point.Y, point.Z];

    private static double[] Rounded(double[] metres) => Array.ConvertAll(metres, value => Math.Round(value, 3));

    private Func<CloudPoint, double> Measure(string value, CloudTile tile)
    {
        switch (value)
        {
            case "class":
                var classes = PointClasses.Of(Model, tile.UpTo(LevelForClasses).Select(point => point.At));
                return point => (int)classes(point.At);
            case "deviation":
                var deviations = _surface.Value.Deviations(tile.Bounds);
                return point => deviations(point.At);
            default:
                return value == "height" ? point => point.At.Z : point => point.Intensity;
        }
    }
}
