using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Maps a railway to IFC: a part for each track with its rails and ballast, one above the tracks, and one beside them.</summary>
internal static class IfcRailway
{
    public static void Write(Stream stream, Revision revision, IfcForm form)
    {
        var (model, products) = (revision.Model, new RailProducts(revision.Model));
        using var corridor = new IfcCorridor(stream, revision, form, ("IfcRailway", null));
        var parts = model.Railway.Tracks.Select((track, i) => Track(corridor, model, track, isMain: i == 0)).ToList();
        foreach (var (part, track) in parts.Zip(model.Railway.Tracks))
        {
            corridor.Contain(part, products.Of(track));
        }

        void Add(string key, string name, string usage, string type, List<Product> contents)
        {
            if (contents.Count > 0)
            {
                parts.Add(corridor.Part(key, name, usage, type));
                corridor.Contain(parts[^1], contents);
            }
        }

        Add("overhead", "Overhead line", "VERTICAL", "ABOVETRACK", [.. products.Wires()]);
        Add("lineside", "Lineside", "LATERAL", "LINESIDE", [.. products.Masts()]);

        corridor.Model.Relate("IfcRelAggregates", corridor.Facility, parts);
    }

    private static IfcObject Track(IfcCorridor corridor, AssetModel model, Track track, bool isMain)
    {
        var stations = model.Chainage.At(track.Stations());
        var part = corridor.Part(
            track.Id,
            isMain ? "Main track" : track.Id,
            "LATERAL",
            track.IsCrossover ? "TURNOUTTRACK" : "TRACK",
            new PropertySet(
                "InfraTwin_Survey",
                [
                    .. Measure.Of(track),
                    ("StartStation", Measure.Length(stations.Start)),
                    ("EndStation", Measure.Length(stations.End)),
                    ("NominalGauge", Measure.PositiveLength(model.Railway.Gauge)),
                    ("MedianGauge", Measure.PositiveLength(track.Sections.Select(section => section.Gauge).Median())),
                    ("InferredLength", Measure.Length(track.Inferred.Sum(gap => gap.Length))),
                    ("Exceedances", isMain ? Measure.Count(TrackGeometry.Exceedances(model).Count) : null),
                ]));
        Vec3 Place(Vec3 point, double station) =>
            new(station, Math.Round(model.Axis.Alignment.Locate(point.Plan, station).Offset, 4), point.Z);
        void Offset(string role, string name, Func<TrackSection, Vec3> point) =>
            corridor.Offset(part, name, [.. track.Sections.Select(section => Place(point(section), section.Station))], role);
        if (isMain)
        {
            Offset("right", "Right rail", section => section.Right);
            Offset("left", "Left rail", section => section.Left);
        }
        else
        {
            Offset("alignment", track.Id, section => section.Centre());
        }

        return part;
    }
}
