using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Bench;

/// <summary>Simulated surveys, kept in a folder from run to run. Delete it after a change to the simulator.</summary>
internal sealed class Scenes(string folder)
{
    /// <summary>Metres.</summary>
    public const int UsualRoad = 800, UsualRailway = 400;

    public static readonly string[] Kinds = ["road", "rail", "truss", "bridge", "inspection"];

    /// <summary>A corridor is so many times as long as usual; a structure is scanned so many times as densely.</summary>
    public SurveyFiles Of(string kind, int times)
    {
        var path = Path.GetFullPath(Path.Combine(folder, $"{kind}-{times}"));
        if (!Directory.Exists(path))
        {
            // An interrupted simulation must not pass for a whole one.
            Console.Error.WriteLine($"Simulating {path}...");
            Simulate(kind, times, path + ".part");
            Directory.Move(path + ".part", path);
        }

        return new([.. Directory.GetFiles(path, "*.las").Order(StringComparer.Ordinal)], Path.Combine(path, "trajectory.csv"));
    }

    private static SurveyFiles Simulate(string kind, int times, string path) => kind switch
    {
        "road" => new RoadScene(RoadSpec.Showcase(1, UsualRoad * times) with { Scanner = new() { ProfileSpacing = 0.1, RaysATurn = 900 } })
            .Drive.Write(path),
        "rail" => new RailScene(RailSpec.Showcase(1, UsualRailway * times)).Drive.Write(path),
        "truss" => new TrussScene(TrussSpec.Showcase(1) with { Step = 0.0028 / Math.Sqrt(times) }).Survey.Write(path),
        "bridge" => new BridgeScene(BridgeSpec.Showcase(1) with { Step = 0.0036 / Math.Sqrt(times) }).Survey.Write(path),
        _ => Spalled(new(BridgeSpec.Showcase(1) with { Step = 0.0027 / Math.Sqrt(times) })).Write(path),
    };

    private static StaticSurvey Spalled(DamagedBridge bridge) => bridge.Survey(bridge.Spalls(10), visit: 1);
}
