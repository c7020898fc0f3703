using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Rail.Lineside;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Rail;

/// <summary>
/// Models the track that the scanner rode, or else the nearest: its alignment and rails, other tracks, and the overhead line.
/// </summary>
internal sealed class RailMethod(RailOptions options) : ICorridorMethod
{
    // Ruts or two kerbs may pass for rails here and there, but not along this share of their own length.
    private const double LeastSeen = 0.3;

    // Metres: a gap that is worth a look, and a distance between the measured track and the alignment.
    private const double ShortestDoubt = 15, LargeDeviation = 0.05;

    public int Version => 1;

    public (byte[] Findings, PlanImage Image) Examine(int tile, IEnumerable<ArraySegment<TilePoint>> points)
    {
        var (findings, image) = RailFindings.Examine(tile, points, options);
        return (JsonSerializer.SerializeToUtf8Bytes(findings, RailFindingsJson.Default.RailFindings), image);
    }

    public AssetModel Assemble(
        Route route,
        CoordinateSystem crs,
        IEnumerable<byte[]> findings,
        params IReadOnlyList<Correction> corrections)
    {
        var clearance = corrections.LastOrDefault(correction => correction.Type == CorrectionType.Clearance);
        var tiles = findings.Select(bytes => JsonSerializer.Deserialize(bytes, RailFindingsJson.Default.RailFindings)!)
            .Select(tile => clearance is null ? tile with { Obstacles = [] } : tile)
            .ToList();
        var pairs = RailPair.Among(tiles.SelectMany(tile => tile.Rails).Where(rail => rail.Station <= route.Length), options);
        var found = pairs.Count == 0 ? [] : TrackFinder.Find(pairs, options.Gauge ?? Gauges.Commonest(pairs), options);
        if (found is not [var main, ..]
            || main.Count < Math.Max(2 * options.ShortestTrack, LeastSeen * (main[^1].Station - main[0].Station)))
        {
            var apart = options.Gauge is { } given ? $"{given * 1000:F0} mm" : "a gauge";
            throw new NothingFoundException(
                $"no track was found: nowhere do two rails stand out of the ground {apart} apart for {2 * options.ShortestTrack} m");
        }

        var axis = new TrackAxis(route, main, options);
        List<Track> tracks =
        [
            axis.Track(main, isMain: true),
            .. found.Skip(1)
                .Select(track => track.FindAll(pair => axis.Stations.Contains(pair.Station)))
                .Where(track => track.Count >= options.ShortestTrack)
                .Select(track => axis.Track(track, isMain: false)),
        ];
        var gauge = options.Gauge ?? Gauges.Recognised(tracks[0].Sections.Select(section => section.Gauge));
        var overhead = new OverheadLine(axis, tracks, options);
        var wires = overhead.Wires(tiles.SelectMany(tile => tile.Wires));
        var railway = new Railway(
            gauge ?? Math.Round(main.Select(pair => pair.Gauge).Median(), 3),
            tracks.ConvertAll(track => track with { IsCrossover = Joins(track, tracks) }),
            overhead.Masts(tiles.SelectMany(tile => tile.Shafts), wires),
            wires);
        // A profile keeps its sides if the survey runs the other way.
        var sense = clearance?.StartOn(axis.Axis.Alignment).Sense ?? 1;
        var profile = clearance?.Profile!.Select(corner => corner with { X = sense * corner.X }).ToArray();
        var intrusions = profile is null ? [] : Obstacles.Intrusions(tiles.Select(tile => tile.Obstacles), axis, railway, profile);
        return new(AssetKind.Rail, crs, axis.Axis, [.. Doubts(route, axis, tracks[0], gauge is null).OrderBy(item => item.Stations.Start)])
        {
            Railway = railway with { ClearanceProfile = profile, Intrusions = intrusions },
        };
    }

    public Func<Vec3, PointClass> Classes(AssetModel model, IEnumerable<Vec3> points) => new RailClasses(model, points).Of;

    /// <summary>Whether it begins between the rails of one track and ends between those of another.</summary>
    private static bool Joins(Track track, List<Track> tracks)
    {
        Track? Under(TrackSection end) => tracks.Find(other => other.Sections != track.Sections
            && other.Stations().Contains(end.Station) && Math.Abs(other.At(end.Station).Offset - end.Offset) < end.Gauge);
        return (Under(track.Sections[0]), Under(track.Sections[^1])) is ({ } from, { } to) && from != to;
    }

    private static IEnumerable<ReviewItem> Doubts(Route route, TrackAxis axis, Track main, bool isOddGauge)
    {
        static IEnumerable<ReviewItem> Each(string reason, IEnumerable<Interval> stretches, double shortest) =>
            Interval.Merge(stretches, gap: 2)
                .Where(stretch => stretch.Length >= shortest)
                .Select(stretch => new ReviewItem(stretch, reason));
        var (whole, before, after) = (main.Stations(), axis.Stations.Start, route.Length - axis.Stations.End);
        var astray = axis.Axis.Deviations.Where(d => Math.Max(Math.Abs(d.Plan), Math.Abs(d.Height)) > LargeDeviation);
        return
        [
            .. Each("The gauge is none in common use; give the nominal one with --gauge.", isOddGauge ? [whole] : [], 0),
            .. Each("A rail is hidden or embedded; the track is inferred and its geometry is not judged.", main.Inferred, ShortestDoubt),
            .. Each(
                $"The track is more than {LargeDeviation} m from the alignment.",
                astray.Select(d => new Interval(d.Station, d.Station)),
                2),
            .. Each($"No track was found in {before:F0} m at this end of the survey.", before < ShortestDoubt ? [] : [new(0, 1)], 0),
            .. Each(
                $"No track was found in {after:F0} m at this end of the survey.",
                after < ShortestDoubt ? [] : [new(whole.End - 1, whole.End)],
                0),
        ];
    }
}
