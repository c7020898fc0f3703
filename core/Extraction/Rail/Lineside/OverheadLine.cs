using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Lineside;

/// <summary>Finds the wires above and beside the tracks, tells them apart, and takes the shafts that reach up to them for masts.</summary>
internal sealed class OverheadLine(TrackAxis axis, IReadOnlyList<Track> tracks, RailOptions options)
{
    // Metres: the cells that keep wires apart; the most that a wire's points spread; and between two feet that are one.
    private const double Cell = 0.08, Thin = 0.07, SameFoot = 0.6;

    // Metres by which a contact wire may hang above another, where two tension lengths overlap.
    private const double Overlap = 0.15;

    // A metre that holds more separate specks than this is under a tree.
    private const int MostAround = 6;

    private readonly StationIndex<Track> _tracks = new(tracks, track => track.Stations().Widened(5));

    /// <summary>Where something thin and alone passes through a metre of the route: station, offset and height.</summary>
    public static IEnumerable<Vec3> Threads(int station, List<Spot> row, RailOptions options)
    {
        var cells = new Voxels(
            row.Where(point => point.Above > options.ContactHeights.Start).Select(point => point with { Along = 0 }),
            Cell);
        var groups = cells.Groups([.. cells.All]).Select(Voxel.Sum).ToList();
        return groups
            .Where(group => group.Variances.Y + group.Variances.Z < Thin * Thin)
            .Where(group => groups.Count(other => (other.Mean - group.Mean).Length < 8 * Cell) <= MostAround)
            .Select(group => group.Mean with { X = station });
    }

    public List<Wire> Wires(IEnumerable<Vec3> threads)
    {
        var wires = Linker.Link(threads.Where(thread => axis.Stations.Contains(thread.X)), thread => thread, options.Wires)
            .Where(line => line[^1].X - line[0].X >= options.ShortestWire && 2 * line.Count > line[^1].X - line[0].X)
            .Select(Traced)
            .ToList();
        bool IsOver(WireSection section) => Math.Abs(section.Stagger) < options.GreatestStagger;
        var over = wires.SelectMany(wire => wire.Sections).Where(IsOver).ToLookup(section => (int)section.Station);
        WireType TypeAt(WireSection section) =>
            !IsOver(section) ? WireType.Other
            : over[(int)section.Station]
                .Any(other => other.Height < section.Height - Overlap && (other.Point - section.Point).Plan.Length < 1.5)
                ? WireType.Messenger
            : options.ContactHeights.Contains(section.Height) ? WireType.Contact
            : WireType.Other;
        return wires.ConvertAll(wire => wire with { Type = wire.Sections.CountBy(TypeAt).MaxBy(votes => votes.Value).Key });
    }

    /// <summary>Lamp posts and signals stand lower than the wires, or where there are none.</summary>
    public List<Mast> Masts(IEnumerable<Shaft> shafts, List<Wire> wires)
    {
        var (masts, hanging) = (new List<Mast>(), wires.SelectMany(wire => wire.Sections).ToLookup(section => (int)section.Station));
        foreach (var shaft in shafts.Where(shaft => axis.Stations.Widened(1).Contains(shaft.Foot.X)).OrderBy(shaft => shaft.Foot.X))
        {
            var (foot, place) = (axis.OnMap(shaft.Foot), axis.Locate(shaft.Foot));
            var carries = Enumerable.Range((int)place.Station - 4, 9).SelectMany(station => hanging[station])
                .Any(wire => (wire.Point - foot).Plan.Length < options.Lineside + 1 && wire.Point.Z < foot.Z + shaft.Height);
            if (carries && !masts.TakeLast(4).Any(mast => (mast.Pole.Foot - foot).Plan.Length < SameFoot))
            {
                var pole = new Pole(foot, Math.Round(shaft.Height, 2), Math.Round(Math.Max(shaft.Diameter, 0.1), 2));
                masts.Add(
                    new("", new(Math.Round(place.Station, 3), Math.Round(place.Offset, 3)), pole, Source.Measured, Confidence.Of(0.8)));
            }
        }

        return masts;
    }

    private Wire Traced(List<Vec3> line)
    {
        var (offsets, heights) = (line.Select(p => p.Plan).ToArray(), line.Select(p => new Vec2(p.X, p.Z)).ToArray());
        Vec3 At(double station) => new(station, offsets.At(station), heights.At(station));
        var sections = Polyline.Parameters(new(line[0].X, line[^1].X), station => axis.OnMap(At(station))).ConvertAll(along =>
        {
            var (point, station) = (axis.OnMap(At(along)), Math.Round(axis.Locate(At(along)).Station, 3));
            var place = _tracks.At(station)
                .DefaultIfEmpty(tracks[0])
                .Select(track => track.At(station).InTrackFrame(point))
                .MinBy(p => Math.Abs(p.X));
            return new WireSection(station, point, Math.Round(place.X, 3), Math.Round(place.Y, 3));
        });
        return new("", WireType.Other, sections, Source.Measured, Confidence.Of(line.Count / (line[^1].X - line[0].X + 1)));
    }
}
