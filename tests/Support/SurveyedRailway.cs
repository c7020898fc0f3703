using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Railways;

namespace InfraTwin.Tests.Support;

/// <summary>A simulated railway, and what the rail method makes of it without any silo.</summary>
internal sealed class SurveyedRailway
{
    private static readonly Lazy<SurveyedRailway> LazyShowcase = new(() => new(RailSpec.Showcase(2, 330)));

    public SurveyedRailway(RailSpec spec, Func<IEnumerable<ScanPoint>, IEnumerable<ScanPoint>>? change = null)
    {
        var scene = new RailScene(spec);
        (Spec, Truth) = (spec, scene.Layout);
        var route = new Trajectory("path", [.. scene.Drive.Fixes]).ToRoute(new(1, 1, 1), []);
        Model = Corridors.Extract(route, (change ?? (points => points))(scene.Drive.Points()), AssetKind.Rail).Model;
    }

    public static SurveyedRailway Showcase => LazyShowcase.Value;

    public RailSpec Spec { get; }

    public RailLayout Truth { get; }

    public AssetModel Model { get; }

    public Track Main => Model.Railway.Tracks[0];

    /// <summary>On the true alignment.</summary>
    public StationOffset Place(Vec3 point) => Truth.Alignment.Locate(point.Plan);

    /// <summary>The main track's measured sections, each with its true station.</summary>
    public IEnumerable<(TrackSection Section, double Station)> Seen() => Main.Sections
        .Where(section => !Main.Inferred.Any(gap => gap.Widened(1).Contains(section.Station)))
        .Select(section => (section, Place(section.Centre()).Station));
}
