using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Simulation.Photos;

namespace InfraTwin.Cli.Commands;

/// <summary>
/// Simulates two visits to a bridge, two years apart, with a scan and a photo from each. In between, two spalls grow, one is repaired,
/// two are new, and a crack widens.
/// </summary>
internal sealed class InspectionDemo(int seed, string folder)
{
    private static readonly string[] Dates = ["2023-05-15", "2025-05-12"];

    private readonly DamagedBridge _bridge = new(
        new(seed) { Spans = [9, 11], Width = 7, Girders = 3, Crossbeams = 1, HasFlanges = false, Headroom = 4.2, Step = 0.0035 });

    /// <summary>Writes what the visits bring home, and gives the commands that take it in.</summary>
    public List<string[]> Simulate(string asset, ReportProgress report, CancellationToken cancellation)
    {
        var spalls = _bridge.Spalls(8);
        List<TrueSpall>[] visits = [spalls[..6], [spalls[0].Grown(1.35), spalls[1].Grown(1.25), .. spalls[3..]]];
        var commands = new List<string[]>();
        foreach (var (visit, date) in Dates.Index())
        {
            var (scans, photo, pairs) = (At(date, "scans"), At(date, "girder.jpg"), At(date, "pairs.csv"));
            _bridge.Survey(visits[visit], visit)
                .Write(scans, (done, all) => report($"Simulating the visit of {date}", done, all), cancellation);
            var picture = new Photograph(CrackedFace(0.0006 * (1 + visit)), default, 0.0005)
            {
                Width = 1600,
                Height = 1200,
                Tilt = 0.3 * visit,
            };
            picture.Save(photo);
            File.WriteAllLines(pairs, [Photograph.PairsHeader, .. picture.Pairs(Path.GetFileName(photo))]);
            string[] by = ["--date", date, "--inspector", $"Team {(char)('A' + visit)}"];
            commands.AddRange(visit == 0 ? [["ingest", "bridge", scans, "--asset", asset, "--date", date]] : []);
            commands.Add(["cracks", photo, "--pairs", pairs, "--asset", asset, .. by]);
            commands.Add(["inspect", asset, scans, .. by]);
        }

        return commands;
    }

    private string At(string date, string name) => Path.Combine(folder, date, name);

    /// <summary>The outer side of the first girder, where a shear crack rises from its bearing.</summary>
    private ConcreteFace CrackedFace(double width)
    {
        var site = _bridge.Design.Site;
        var girder = new TriangleTree(_bridge.Built.First(element => element.Type == ElementType.Girder).Mesh.Triangles());
        var (triangle, point, _) = girder.Nearest(site.Under(site.At(1.5, -5), 0.85))!.Value;
        return ConcreteFace.At(point, girder[triangle].Normal, seed) with
        {
            Cracks = [DrawnCrack.Between(new Vec2(-0.24, -0.22), new Vec2(0.24, 0.22), width, seed)],
        };
    }
}
