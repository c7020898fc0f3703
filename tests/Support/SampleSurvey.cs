using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

[assembly: AssemblyFixture(typeof(SampleSurvey))]
[assembly: AssemblyFixture(typeof(Azurite))]

namespace InfraTwin.Tests.Support;

/// <summary>A small delivery on disk, shared by the tests and never changed: seven tiles in two scans, and a trajectory.</summary>
public sealed class SampleSurvey : IDisposable
{
    public const int Tiles = 7;

    private readonly TempFolder _folder = new();
    private readonly Lazy<SurveyFiles> _files;
    private readonly Lazy<Task<string>> _expected;

    public SampleSurvey()
    {
        _files = new(() => new RoadScene(Spec).Drive.Write(_folder["A52"]));
        _expected = new(async () =>
        {
            await using var twin = new LocalTwin(_folder["store"]);
            await twin.Ingest(For("A52"));
            return await twin.Text("A52", 1, "result.json");
        });
    }

    internal static RoadSpec Spec { get; } = new(21, 340)
    {
        Scanner = new() { ProfileSpacing = 0.25, RaysATurn = 500 },
        Roadside = new()
        {
            Guardrails = [new(180, 330)],
            Bushes = [205, 260, 310],
            Signs = [new(70, (Assets.Roads.PlateShape.Circle, 1.2, 1.2))],
        },
    };

    public string Folder => Path.GetDirectoryName(Trajectory)!;

    public IReadOnlyList<string> Scans => _files.Value.Scans;

    public string Trajectory => _files.Value.Trajectory;

    public IEnumerable<string> Files => Scans.Append(Trajectory);

    /// <summary>The result.json of the first revision of A52, as a command makes it on the embedded store.</summary>
    public Task<string> Expected => _expected.Value;

    public LocalSurvey For(string asset) => new(asset, "road", Scans, Trajectory);

    public void Dispose() => _folder.Dispose();
}
