using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>Gathers the tiles' signs and lamp posts into the inventory, on the map and by station and offset.</summary>
internal sealed class RoadsideRecords(Carriageway road)
{
    // Metres: two feet are one; and a plate over the carriageway that is lower than this is on a vehicle.
    private const double SameFoot = 0.4, LowestGantry = 4.2;

    public static Assets.Roads.Roadside Of(Carriageway road, List<RoadFindings> tiles, List<List<Strip>> lanes, RoadsideOptions options)
    {
        var records = new RoadsideRecords(road);
        var signs = Gathered(tiles.SelectMany(tile => tile.Roadside.Signs.Select(sign => records.Sign(tile.Tile, sign))), s => s.Foot)
            .ConvertAll(Joined);
        var lamps = Gathered(tiles.SelectMany(tile => tile.Roadside.Shafts.Select(shaft => records.Lamp(tile.Tile, shaft))), l =>
                l.Pole.Foot)
            .ConvertAll(same => same[0]);
        bool OnlyCarries(LampPost lamp, Sign sign) => Math.Abs(sign.Place.Station - lamp.Place.Station) < 5
            && sign.Poles.Any(pole => (pole.Foot - lamp.Pole.Foot).Plan.Length < SameFoot && lamp.Pole.Height < pole.Height + 1);
        return new(
            [.. new BarrierRuns(road, tiles, options).Find().OrderBy(guardrail => guardrail.Sections[0].Station)],
            signs,
            lamps.FindAll(lamp => !signs.Exists(sign => OnlyCarries(lamp, sign))),
            [.. Overhead.Find(road, tiles.SelectMany(tile => tile.Roadside.Soffits), lanes)]);
    }

    /// <summary>In order of station, with those on one foot together: two tiles may both have seen a thing.</summary>
    private static List<List<T>> Gathered<T>(IEnumerable<T?> findings, Func<T, Vec3> foot)
        where T : class, IFinding
    {
        var groups = new List<List<T>>();
        foreach (var finding in findings.OfType<T>().OrderBy(finding => finding.Stations().Start))
        {
            var group = groups.TakeLast(8).FirstOrDefault(group => (foot(group[0]) - foot(finding)).Plan.Length < SameFoot);
            groups.AddRange(group is null ? [group = []] : []);
            group.Add(finding);
        }

        return groups;
    }

    private static Sign Joined(List<Sign> same)
    {
        var plates = new List<Plate>();
        foreach (var plate in same.OrderByDescending(sign => sign.Confidence).SelectMany(sign => sign.Plates))
        {
            bool IsKnown(Plate other) => (other.Centre - plate.Centre).Length < 0.2 && Math.Cos(other.Facing - plate.Facing) > 0.7;
            plates.AddRange(plates.Exists(IsKnown) ? [] : [plate]);
        }

        return same.MaxBy(sign => sign.Poles.Sum(pole => pole.Height))! with { Plates = [.. plates.OrderBy(plate => plate.Centre.Z)] };
    }

    private static Vec3 Stationed(int tile, Vec3 place) => place + new Vec3(TileGrid.Origin(tile), 0, 0);

    private Vec3 OnMap(int tile, Vec3 place) => road.OnMap(Stationed(tile, place));

    private Pole PoleAt(int tile, Vec3 foot, double height, double diameter) =>
        new(OnMap(tile, foot), Math.Round(height, 2), Math.Round(Math.Max(diameter, 0.04), 3));

    private Sign? Sign(int tile, FoundSign found)
    {
        var (station, offset, ground) = Stationed(tile, found.Foot);
        var isOnVehicle = road.Beyond(station, offset) < 0 && found.Plates.Min(plate => plate.Centre.Z) - ground < LowestGantry;
        var plates = found.Plates.Select(plate =>
            plate with
            {
                Centre = OnMap(tile, plate.Centre),
                Width = Math.Round(plate.Width, 2),
                Height = Math.Round(plate.Height, 2),
                Facing = Math.Round(
                    (OnMap(tile, plate.Centre + Vec2.FromAngle(plate.Facing).WithZ(0)) - OnMap(tile, plate.Centre)).Plan.Angle,
                    3),
            });
        var support = found.Points / (found.Points + 15.0) * (found.IsReflective ? 1 : 0.6) * (found.Poles.Length > 0 ? 1 : 0.6);
        return isOnVehicle || !road.Stations.Contains(station) ? null : new(
            "",
            road.Locate(OnMap(tile, found.Foot), station),
            OnMap(tile, found.Foot),
            Array.ConvertAll(found.Poles, pole => PoleAt(tile, pole.Foot, pole.Height, pole.Diameter)),
            [.. plates],
            Source.Measured,
            Confidence.Of(support));
    }

    private LampPost? Lamp(int tile, Shaft shaft)
    {
        var (station, offset, _) = Stationed(tile, shaft.Foot);
        return road.Beyond(station, offset) < 0 || !road.Stations.Contains(station) ? null : new(
            "",
            shaft.Head is null ? LampPostType.Pole : LampPostType.Lamp,
            road.Locate(OnMap(tile, shaft.Foot), station),
            PoleAt(tile, shaft.Foot, shaft.Height, shaft.Diameter),
            shaft.Head is { } head ? OnMap(tile, head) : null,
            Source.Measured,
            Confidence.Of(shaft.Head is null ? 0.4 : 0.8));
    }
}
