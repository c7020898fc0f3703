using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>Rails, ballast, masts and wires. A rail's section, the bed's width and a wire's thickness are the usual ones.</summary>
internal sealed class RailProducts(AssetModel model) : Assemblies(model)
{
    // Metres: of a piece that is short enough to select; by which a path may stray; from the rails to the bed's edge; and a wire.
    private const double PieceLength = 200, Tolerance = 0.002, Shoulder = 0.9, WireDiameter = 0.013;

    private static readonly Finish RailSteel = new("Rail steel", 0.42, 0.33, 0.29), Ballast = new("Ballast", 0.58, 0.56, 0.52);
    private static readonly Finish Copper = new("Copper", 0.72, 0.45, 0.2);

    // One side of a flat-bottom rail from its top down, as metres from its middle.
    private static readonly Vec2[] HalfRail =
    [
        new(0.024, 0), new(Railway.HeadWidth / 2, -0.012), new(Railway.HeadWidth / 2, -0.038), new(0.008, -0.05), new(0.008, -0.135),
        new(0.07, -0.153), new(0.07, -0.165),
    ];

    public IEnumerable<Product> All() => [.. Model.Railway.Tracks.SelectMany(Of), .. Wires(), .. Masts()];

    public IEnumerable<Product> Of(Track track)
    {
        var ends = track.Stations().Steps(PieceLength);
        foreach (var (i, stations) in ends.Zip(ends[1..], (start, end) => new Interval(start, end)).Index())
        {
            var sections = stations.Steps(1).Select(track.At).ToList();
            var where = Wording.Stations(Model.Chainage.At(stations));
            yield return Rail(track, $"{track.Id}/right-{i + 1}", $"Right rail {where}", sections, side: -1);
            yield return Rail(track, $"{track.Id}/left-{i + 1}", $"Left rail {where}", sections, side: 1);

            // A scanner sees the bed's surface but not its depth, so it is a sheet.
            var width = Model.Railway.Gauge + 2 * Shoulder;
            var rows = stations.Steps(4)
                .Select(track.At)
                .Select(s => new[] { s.OnMap(new(-width / 2, -s.Bed)), s.OnMap(new(width / 2, -s.Bed)) });
            yield return new($"{track.Id}/ballast-{i + 1}", "IfcCourse", "BALLASTBED", $"Ballast {where}", stations.Start)
            {
                Id = track.Id,
                Bodies = [new Sheet([.. rows], Ballast)],
                Material = Ballast.Name,
                Sets = [new("Qto_CourseBaseQuantities", ("Length", stations.Length), ("Width", width))],
            };
        }
    }

    public IEnumerable<Product> Masts() => Model.Railway.Masts.Select(mast => Assembly(
        mast,
        "MAST",
        $"Mast at {Wording.Station(Model.Chainage.At(mast.Place.Station))}",
        mast.Place.Offset,
        [Member($"{mast.Id}/pole", mast.Id, "Pole", mast.Place.Station, Shape(mast.Pole))]));

    public IEnumerable<Product> Wires() => Model.Railway.Wires.Select(wire =>
    {
        var (entity, type) = wire.Type switch
        {
            WireType.Contact => ("IfcCableSegment", "CONTACTWIRESEGMENT"),
            WireType.Messenger => ("IfcCableCarrierSegment", "CATENARYWIRE"),
            _ => ("IfcCableSegment", "CONDUCTORSEGMENT"),
        };
        var (stations, path) = (wire.Stations(), wire.Trace().ToList());
        return new Product(wire.Id, entity, type, $"{wire.Type} wire {Wording.Stations(Model.Chainage.At(stations))}", stations.Start)
        {
            Id = wire.Id,
            Bodies = [new Sweep(Polyline.Simplified(path, WireDiameter / 2), stations.Start, Polygon.Circle(WireDiameter, 6), Copper)],
            Sets =
            [
                new($"Qto_{entity[3..]}BaseQuantities", ("Length", Polyline.Length(path))),
                Survey(
                    wire,
                    Model.Axis.Alignment.Locate(path[0].Plan, stations.Start),
                    ("LeastHeight", Measure.Length(wire.Sections.Min(section => section.Height))),
                    ("GreatestStagger", Measure.Length(wire.Sections.Max(section => Math.Abs(section.Stagger))))),
            ],
        };
    });

    private static Product Rail(Track track, string key, string name, List<TrackSection> sections, int side)
    {
        var path = sections.ConvertAll(section => side > 0 ? section.Left : section.Right);
        var profile = HalfRail.Reverse().Concat(HalfRail.Select(corner => corner with { X = -corner.X }))
            .Select(corner => corner with { X = corner.X + side * Railway.HeadWidth / 2 });
        return new(key, "IfcRail", "RAIL", name, sections[0].Station)
        {
            Id = track.Id,
            Bodies = [new Sweep(Polyline.Simplified(path, Tolerance), sections[0].Station, [.. profile], RailSteel)],
            Material = RailSteel.Name,
            Sets =
            [
                new("Pset_RailTypeRail", ("PositionInTrack", new[] { Measure.Label(side > 0 ? "LEFT" : "RIGHT") })),
                new("Qto_RailBaseQuantities", ("Length", Polyline.Length(path))),
            ],
        };
    }
}
