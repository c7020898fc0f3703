using InfraTwin.Client;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

[assembly: AssemblyFixture(typeof(SampleSurvey))]

namespace InfraTwin.Tests.Support;

/// <summary>A small delivery on disk, shared by the tests and never changed: seven tiles in two scans, and a trajectory.</summary>
public sealed class SampleSurvey : IDisposable
{
    public const int Tiles = 7;

    private readonly TempFolder _folder = new();
    private readonly Lazy<SurveyFiles> _files;

    public SampleSurvey() => _files = new(() =>
        new RoadScene(new(21, 340) { Scanner = new() { ProfileSpacing = 0.25, RaysATurn = 500 } }).Drive.Write(_folder["A52"]));

    public string Folder => Path.GetDirectoryName(Trajectory)!;

    public IReadOnlyList<string> Scans => _files.Value.Scans;

    public string Trajectory => _files.Value.Trajectory;

    public LocalSurvey For(string asset) => new(asset, "road", Scans, Trajectory);

    public void Dispose() => _folder.Dispose();
}
