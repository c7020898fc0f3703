using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Rail;

/// <summary>Gives points their class from a railway's finished model, so that the two agree. It is for one thread.</summary>
internal sealed class RailClasses
{
    // Metres: noise; the depth of a head, and of a whole rail; half a foot; and from the rails to the ballast's shoulder.
    private const double Skin = 0.015, HeadDepth = 0.06, RailDepth = 0.17, HalfFoot = 0.07, Shoulder = 1;

    // Metres around a wire, and around a mast beyond its radius.
    private const double AroundWire = 0.05, AroundMast = 0.15;

    private readonly Surroundings _surroundings;
    private readonly StationIndex<Track> _tracks;
    private readonly StationIndex<Mast> _masts;
    private readonly Dictionary<int, (Vec3 From, Vec3 To)[]> _wiresByMetre;

    public RailClasses(AssetModel model, IEnumerable<Vec3> points)
    {
        _tracks = new(model.Railway.Tracks, track => track.Stations());
        _masts = new(model.Railway.Masts, mast => mast.Stations().Widened(1));
        _wiresByMetre = (
            from wire in model.Railway.Wires
            from chord in wire.Sections.Zip(wire.Sections.Skip(1))
            from metre in Enumerable.Range((int)chord.First.Station, 2)
            group (chord.First.Point, chord.Second.Point) by metre)
            .ToDictionary(chords => chords.Key, chords => chords.ToArray());
        _surroundings = new(model.Axis.Alignment);
        _surroundings.Learn(points, (point, place) => Built(point, place) is not null);
    }

    public PointClass Of(Vec3 point) => _surroundings.Places(point)
        .Select(place => Built(point, place) ?? _surroundings.Natural(point, place))
        .FirstOrDefault(found => found != PointClass.Other, PointClass.Other);

    private PointClass? Built(Vec3 point, StationOffset place)
    {
        foreach (var section in _tracks.At(place.Station).Select(track => track.At(place.Station)))
        {
            var (aside, up) =
                Math.Abs(place.Offset - section.Offset) < section.Gauge / 2 + Shoulder ? section.InTrackFrame(point) : new(0, 1);
            var fromRail = Math.Abs(Math.Abs(aside) - (section.Gauge + Railway.HeadWidth) / 2);
            if (up is < Skin and > -RailDepth && fromRail < (up > -RailDepth + 2 * Skin ? Railway.HeadWidth / 2 + Skin : HalfFoot))
            {
                return PointClass.Rail;
            }

            if (up < -HeadDepth && up > -section.Bed - RailDepth)
            {
                return PointClass.Ground;
            }
        }

        foreach (var (from, to) in _wiresByMetre.GetValueOrDefault((int)place.Station, []))
        {
            if ((point - from).Cross((to - from).Unit).Length < AroundWire)
            {
                return PointClass.Wire;
            }
        }

        return _masts.At(place.Station).Any(mast => (point - mast.Pole.Foot) is var away
            && away.Plan.Length < mast.Pole.Diameter / 2 + AroundMast && away.Z > 0.1 && away.Z < mast.Pole.Height + 0.1)
            ? PointClass.Mast
            : null;
    }
}
