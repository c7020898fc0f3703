using InfraTwin.Simulation;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Cli.Commands;

/// <summary>Simulates a small network: a road that is surveyed twice, a railway, a truss, and a bridge that is inspected twice.</summary>
internal sealed class NetworkDemo(int seed, string folder, Func<string, string> name)
{
    /// <summary>Writes the surveys, and gives the commands that take them in. Each asset has its own seed, and so its own place.</summary>
    public List<string[]> Simulate(ReportProgress report, CancellationToken cancellation)
    {
        string[] Ingest(string kind, string date, Func<string, Action<int, int>, CancellationToken, SurveyFiles> write)
        {
            var scans = Path.Combine(folder, kind, date);
            write(scans, (done, all) => report($"Simulating the {kind} survey of {date}", done, all), cancellation);
            return ["ingest", kind, scans, "--asset", name(kind), "--date", date];
        }

        var road = SurveyPair.Road(seed + 1, stretches: 6);
        return
        [
            Ingest("road", "2024-04-22", road.First.Write),
            Ingest("road", "2026-05-12", road.Second.Write),
            Ingest("rail", "2026-03-09", new RailScene(RailSpec.Showcase(seed + 2)).Drive.Write),
            Ingest("truss", "2022-09-19", new TrussScene(TrussSpec.Showcase(seed + 4)).Survey.Write),
            [
                "findings",
                name("truss"),
                "--type",
                "corrosion",
                "--element",
                "member-2",
                "--measure",
                "sectionLoss=12%",
                "--date",
                "2026-06-15",
            ],
            .. new InspectionDemo(seed, Path.Combine(folder, "bridge")).Simulate(name("bridge"), report, cancellation),
        ];
    }
}
