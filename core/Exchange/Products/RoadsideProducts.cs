using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>
/// Signs, guardrails and lamp posts as assemblies. Materials, and sizes too small for a scan to show, are the usual ones.
/// </summary>
internal sealed class RoadsideProducts(AssetModel model) : Assemblies(model)
{
    // Metres: sheet metal; half the depth of a beam's corrugation; and by how much a rail may stray from its measured line.
    private const double Metal = 0.004, Wave = 0.04, Tolerance = 0.005;

    private static readonly Finish Concrete = new("Concrete", 0.76, 0.74, 0.69);
    private static readonly Finish Aluminium = new("Aluminium", 0.2, 0.42, 0.75);
    private static readonly Finish Headroom = new("Clearance", 0.84, 0.16, 0.37);

    public static IEnumerable<Product> Of(AssetModel model)
    {
        var (products, (guardrails, signs, lamps, overpasses)) = (new RoadsideProducts(model), model.Road.Roadside);
        return
        [
            .. guardrails.Select(products.Of),
            .. signs.Select(products.Of),
            .. lamps.Select(products.Of),
            .. overpasses.SelectMany(products.Of),
        ];
    }

    /// <summary>X is away from the traffic. The back of a solid barrier is not seen, and is taken to mirror its face.</summary>
    private static Vec2[] Profile(Guardrail guardrail)
    {
        var ((depth, width, toe), height) = (guardrail.Profile, guardrail.TypicalHeight());
        Vec2[] Mirrored(Vec2[] face, double across) => [.. face, .. face.Reverse().Select(corner => corner with { X = across - corner.X })];
        Vec2[] wave = [.. new[] { 1, -1, 1, -1, 1 }.Select((side, i) => new Vec2(side * Wave, -Math.Min(depth, 0.5) * i / 4))];
        Vec2[] profile = guardrail.Type switch
        {
            GuardrailType.Beam => [.. wave, .. wave.Reverse().Select(corner => corner with { X = corner.X + 2 * Metal })],
            GuardrailType.Concrete when toe > 0.03 =>
                Mirrored([default, new(-toe / 4, -0.6 * height), new(-toe, -0.9 * height), new(-toe, -height)], Math.Max(width, 0.15)),
            GuardrailType.Concrete => Mirrored([default, new(0, -height)], Math.Max(width, 0.2)),
            _ => Mirrored([default, new(0, -depth)], Math.Max(width, 0.05)),
        };
        return guardrail.Side == Side.Left ? profile : [.. profile.Reverse().Select(corner => corner with { X = -corner.X })];
    }

    private Product Of(Guardrail guardrail)
    {
        var (id, stations, path) = (guardrail.Id, guardrail.Stations(), guardrail.Trace().ToList());
        var finish = guardrail.Type == GuardrailType.Concrete ? Concrete : Steel;
        var rail = new Product($"{id}/rail", "IfcRailing", "GUARDRAIL", $"{guardrail.Type} barrier", stations.Start)
        {
            Id = id,
            Bodies = [new Sweep(Polyline.Simplified(path, Tolerance), stations.Start, Profile(guardrail), finish)],
            Material = guardrail.Type == GuardrailType.Other ? "Unknown" : finish.Name,
            Sets =
            [
                new("Pset_RailingCommon", PropertySet.Existing, ("Height", Measure.PositiveLength(guardrail.TypicalHeight()))),
                new("Pset_RoadGuardElement", ("IsMoveable", PropertySet.Blank), ("TerminalType", PropertySet.Blank)),
                new("Qto_RailingBaseQuantities", ("Length", Polyline.Length(path))),
            ],
        };
        var posts = guardrail.Posts.Select((post, i) =>
        {
            var along = Vec2.FromAngle(Model.Axis.Alignment.DirectionAt(post.Place.Station)).WithZ(0);
            var colour = post.Source == Source.Inferred ? Inferred : Steel;
            var shape = new Prism(post.Foot, post.Foot + Vec3.Up * post.Height, along, Polygon.Rectangle(0.06, 0.1), colour);
            return Member($"{id}/post-{i + 1}", id, post.Source == Source.Inferred ? "Inferred post" : "Post", post.Place.Station, shape);
        });
        return Assembly(
            guardrail,
            "Guardrail",
            $"Guardrail {Wording.Stations(Model.Chainage.At(stations))}",
            guardrail.Sections[0].Offset,
            [rail, .. posts],
            ("EndStation", Measure.Length(Model.Chainage.At(stations.End))),
            ("InferredLength", Measure.Length(guardrail.Inferred.Sum(gap => gap.Length))));
    }

    private Product Of(Sign sign)
    {
        var (id, station) = (sign.Id, sign.Place.Station);
        var poles = sign.Poles.Select((pole, i) => Member($"{id}/pole-{i + 1}", id, "Pole", station, Shape(pole, sign.Lean)));
        var plates = sign.Plates.Select((plate, i) =>
        {
            var facing = Vec2.FromAngle(plate.Facing);
            var shape = new Prism(plate.Centre - facing.WithZ(0) * Metal, plate.Centre, facing.Left.WithZ(0), plate.Outline(), Aluminium);
            return new Product($"{id}/plate-{i + 1}", "IfcSign", "PICTORAL", $"{plate.Shape} plate", station)
            {
                Id = id,
                Bodies = [shape],
                Material = Aluminium.Name,
                Sets =
                [
                    new("Pset_SignCommon", ("IsExternal", Measure.Boolean(true)), ("Category", PropertySet.Blank)),
                    new("Qto_SignBaseQuantities", ("Height", plate.Height), ("Width", plate.Width)),
                    new("Qto_PictorialSignQuantities", ("Area", Polygon.Area(shape.Profile))),
                    new(
                        "InfraTwin_Plate",
                        ("Shape", Measure.Label(Wording.Word(plate.Shape))),
                        ("MountingHeight", Measure.Length(sign.MountingHeight(plate))),
                        ("Facing", Measure.Angle(double.DegreesToRadians(plate.Bearing())))),
                ],
            };
        });
        return Assembly(
            sign,
            "SIGNALASSEMBLY",
            $"Sign at {Wording.Station(Model.Chainage.At(station))}",
            sign.Place.Offset,
            [.. poles, .. plates]);
    }

    private Product Of(LampPost lamp)
    {
        var (id, station, shaft) = (lamp.Id, lamp.Place.Station, Shape(lamp.Pole));
        List<Product> parts = [Member($"{id}/pole", id, "Pole", station, shaft)];
        if (lamp is { Type: LampPostType.Lamp, Head: { } head })
        {
            var arm = Prism.Round(shaft.End, head, lamp.Pole.Diameter / 2, Steel);
            parts.Add(new($"{id}/head", "IfcLightFixture", "DIRECTIONSOURCE", "Arm and luminaire", station) { Id = id, Bodies = [arm] });
        }

        var name = $"{(lamp.Type == LampPostType.Lamp ? "Lamp post" : "Pole")} at {Wording.Station(Model.Chainage.At(station))}";
        return Assembly(lamp, "MAST", name, lamp.Place.Offset, parts);
    }

    /// <summary>The structure itself is another asset, so only the height under it is drawn.</summary>
    private IEnumerable<Product> Of(Overpass overpass) => overpass.Clearances.Select((clearance, i) =>
    {
        var (lane, (_, place, soffit, height)) = (Model.Road.Lanes[clearance.Lane].Id, clearance);
        return new Product(
            i == 0 ? overpass.Id : $"{overpass.Id}/{i}",
            "IfcAnnotation",
            "Clearance",
            $"{height:F2} m over {lane}",
            place.Station)
        {
            Id = overpass.Id,
            Bodies = [new Stroke([soffit - Vec3.Up * height, soffit], Headroom)],
            Sets = [Survey(overpass, place, ("Lane", Measure.Label(lane)), ("VerticalClearance", Measure.PositiveLength(height)))],
        };
    });
}
