using System.Diagnostics;
using System.Text.RegularExpressions;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Bench;

/// <summary>
/// Distances from every point of a simulated scan to its bridge's model, against CloudCompare's. Both have all cores, and both times
/// take in building the index and leave out reading the files. Each figure is the median of three turns.
/// </summary>
internal static partial class DistanceBenchmark
{
    private static readonly (string, string) Headless = ("QT_QPA_PLATFORM", "offscreen");

    public static async Task Run(Workspace workspace)
    {
        if (!await Timing.IsInstalled("CloudCompare", ["CloudCompare", "-SILENT", "-AUTO_SAVE", "OFF"], Headless))
        {
            return;
        }

        var (scene, folder) = (new BridgeScene(BridgeSpec.Showcase(1)), Directory.CreateDirectory(workspace.NewFolder()).FullName);

        // Near the origin and as floats, which is all that CloudCompare keeps.
        Vec3 Near(Vec3 point) => point - scene.Stations[0] is var (x, y, z) ? new((float)x, (float)y, (float)z) : default;
        var mesh = TriangleMesh.Join(scene.Elements.Select(element => element.Mesh)).Moved(Near);
        var points = scene.Survey.Points().Select(point => Near(point.Position)).ToArray();
        var (cloud, model, answer) = (
            Path.Combine(folder, "cloud.ply"),
            Path.Combine(folder, "model.ply"),
            Path.Combine(folder, "c2m.asc"));
        WritePly(cloud, new(points, []));
        WritePly(model, mesh);

        var (ours, turns) = (new double[points.Length], new List<(double Ours, double Theirs)>());
        for (var turn = 0; turn < 3; turn++)
        {
            var clock = Stopwatch.StartNew();
            var field = new DistanceField([.. mesh.Triangles().Where(triangle => triangle.Area > 0)]);
            Parallel.For(0, points.Length, i => ours[i] = field.Nearest(points[i])!.Value.Distance);
            turns.Add((clock.Elapsed.TotalSeconds, await Rival(cloud, model, turn == 0 ? answer : null)));
        }

        var differences = File.ReadLines(answer)
            .Select((line, i) => Math.Abs(Math.Abs(double.Parse(line.Split(' ')[3])) - ours[i]))
            .ToList();
        string[] row =
        [
            $"{points.Length / 1e6:F1} M",
            $"{mesh.Corners.Length / 3:N0}",
            $"{turns.Select(turn => turn.Theirs).Median():F2} s",
            $"{turns.Select(turn => turn.Theirs / turn.Ours).Median():F1}",
            $"{differences.Max() * 1000:F3} mm",
        ];
        Table.Print(["Points", "Triangles", "CloudCompare", "Times as fast", "Greatest difference"], [row]);
    }

    /// <summary>The seconds that it says the distances took.</summary>
    private static async Task<double> Rival(string cloud, string model, string? answer)
    {
        string[] save = answer is null ? [] : ["-C_EXPORT_FMT", "ASC", "-PREC", "6", "-SAVE_CLOUDS", "FILE", answer];
        string[] command = ["CloudCompare", "-SILENT", "-AUTO_SAVE", "OFF", "-O", cloud, "-O", model, "-C2M_DIST", .. save];
        var log = (await Timing.Of(command, Headless)).Output;
        return Seconds().Match(log) is { Success: true } time ? double.Parse(time.Groups[1].Value) : throw new InvalidDataException(log);
    }

    private static void WritePly(string path, TriangleMesh mesh)
    {
        using var writer = new BinaryWriter(File.Create(path));
        var faces = mesh.Corners.Length == 0 ? "" : $"element face {mesh.Corners.Length / 3}\nproperty list uchar int vertex_indices\n";
        writer.Write(($"ply\nformat binary_little_endian 1.0\nelement vertex {mesh.Vertices.Length}\n"
            + $"property float x\nproperty float y\nproperty float z\n{faces}end_header\n").AsSpan());
        foreach (var value in mesh.Vertices.SelectMany(vertex => new[] { vertex.X, vertex.Y, vertex.Z }))
        {
            writer.Write((float)value);
        }

        foreach (var triangle in mesh.Corners.Chunk(3))
        {
            writer.Write((byte)3);
            Array.ForEach(triangle, writer.Write);
        }
    }

    [GeneratedRegex(@"\[ComputeDistances\] Time: ([\d.]+)")]
    private static partial Regex Seconds();
}
