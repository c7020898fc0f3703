using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Pipeline;

public sealed class InspectTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private static DamagedBridge Bridge => SpalledBridge.Bridge;

    [Fact]
    public async Task Scans_in_any_frame_and_order_give_each_spall_one_id_and_its_history()
    {
        var (spalls, origin) = (SpalledBridge.Spalls, Bridge.Design.Stations[0]);
        var local = Affine.Turn(Vec3.Up * 2) * Affine.Shift(origin * -1);
        var earlier = Write("2022.ply", SpalledBridge.Points.Select(local.Point));
        List<TrueSpall> later = [spalls[0].Grown(1.3), .. spalls[2..], Bridge.Spalls(6)[5]];
        var folder = Path.GetDirectoryName(Bridge.Survey(later, 2).Write(_temp["2025"]).Scans[0])!;

        (await Run("ingest", "bridge", folder, "--asset", "B7")).Succeeded();
        var second = await Defects("inspect", "B7", folder, "--date", "2025-06-01", "--inspector", "Team A");
        Assert.Equal(later.Count, second.Count);
        var first = await Defects("inspect", "B7", earlier, "--date", "2022-06-01");
        Assert.Equal(spalls.Count, first.Count);
        Assert.All(spalls[2..], spall => Assert.Equal(IdAt(second, spall.Bowl.Origin), IdAt(first, local.Point(spall.Bowl.Origin))));

        var defects = JsonNode.Parse((await Infratwin.Run("defects", "B7", "--json", "--store", _temp["store"])).Succeeded().Out)!
            .AsArray();
        var status = defects.ToDictionary(defect => (string)defect!["id"]!, defect => (string)defect!["status"]!);
        Assert.Equal(
            ["grown", "repaired", "unchanged", "unchanged", "unchanged", "new"],
            [.. spalls.Select(spall => status[IdAt(first, local.Point(spall.Bowl.Origin))]), status[IdAt(second, later[^1].Bowl.Origin)]]);

        Assert.Contains("nothing has changed", (await Run("inspect", "B7", earlier, "--date", "2022-06-01")).Succeeded().Error);
        Assert.Empty(Directory.GetFiles(_temp["store"], "points-*", SearchOption.AllDirectories));
        (await Infratwin.Run("prune", "--older-than", "0", "--store", _temp["store"])).Succeeded();
        (await Infratwin.Run("verify", "--store", _temp["store"])).Succeeded();
    }

    [Fact]
    public async Task A_server_inspects_a_mesh_of_unknown_scale_from_point_pairs_and_refuses_what_does_not_fit()
    {
        await using var server = await TestServer.Start();
        var url = server.Http.BaseAddress!.GetLeftPart(UriPartial.Authority);
        Task<Ran> Remote(params string[] arguments) => Infratwin.Run([.. arguments, "--server", url, "--out", _temp["out"]]);
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC2X3"));
        (await Remote("import", _temp["b.ifc"], "--asset", "B7")).Succeeded();
        var solids = Result()["elements"]!.AsArray().Where(each => (string)each!["type"]! != "bearing").Select(each => new TriangleMesh(
            [.. each!["vertices"]!.AsArray().Select(Point)],
            [.. each["triangles"]!.AsArray().SelectMany(triangle => triangle!.AsArray().Select(index => (int)index!))]));

        // Out of the outer face of girder G1.
        var bowl = new TrueSpall(0, new(new(0, 0, 0.2), new(0.3, 0, 0), new(0, 0.05, 0), new(3, -2.25, 5.7))).Solid();
        var small = Affine.Turn(new(1, 2, 0.5), 0.07);
        var mesh = small.Mesh(TriangleMesh.Join(solids.Select(solid => solid.Minus(bowl))));
        File.WriteAllLines(
            _temp["mesh.obj"],
            [
                .. mesh.Vertices.Select(v => $"v {v.X} {v.Y} {v.Z}"),
                .. mesh.Corners.Chunk(3).Select(t => $"f {t[0] + 1} {t[1] + 1} {t[2] + 1}"),
            ]);
        Vec3[] marks = [new(0, -2, 5), new(9, 2, 6), new(4, 2, 0), new(8, -2, 1)];
        File.WriteAllLines(
            _temp["pairs.csv"],
            ["x,y,z,X,Y,Z", .. marks.Select(at => small.Point(at) is var p ? $"{p.X},{p.Y},{p.Z},{at.X + 0.03},{at.Y},{at.Z}" : "")]);

        Assert.Contains("mesh.obj", (await Remote("inspect", "B7", _temp["mesh.obj"])).Refusal());
        (await Remote("inspect", "B7", _temp["mesh.obj"], "--scale", "--pairs", _temp["pairs.csv"])).Succeeded();
        var defect = Assert.Single(Result()["defects"]!.AsArray())!;
        Assert.Equal("G1", (string)defect["element"]!);
        Assert.Equal(1, (double)defect["volume"]! / (bowl.Volume() / 2), 0.06);

        var bare = new LocalSurvey("B8", "bridge", [_temp["mesh.obj"]], null) { Inspection = new() };
        Assert.Contains("no asset B8", (await Assert.ThrowsAsync<TwinException>(() => server.Client.SubmitAsync(bare))).Message);
        Assert.Contains("1 to 100 mm", (await Remote("inspect", "B7", _temp["mesh.obj"], "--least-depth", "0")).Refusal());
    }

    [Fact]
    public async Task The_demo_shows_two_inspections_with_every_turn_that_a_defect_takes()
    {
        (await Infratwin.Run("demo", "inspection", "--out", _temp["out"])).Succeeded();
        string[] Of(string key) => [.. Result()[key]!.AsArray().Select(each => $"{each!["type"]} {each["status"]}").Distinct().Order()];
        Assert.Equal(["crack grown", "spalling grown", "spalling new", "spalling unchanged"], Of("defects"));
        Assert.Equal(["spalling repaired"], Of("closedDefects"));
        (await Infratwin.Run("check", _temp["out/model.ifc"], "--rules", "inspection")).Succeeded();

        // A person who measures only its depth takes nothing from what is known of a spall.
        var spall = Result()["defects"]!.AsArray().First(each => (string)each!["type"]! == "spalling")!;
        string[] finding =
        [
            "findings",
            "Demo inspection",
            "--defect",
            (string)spall["id"]!,
            "--measure",
            "depth=70mm",
            "--date",
            "2025-09-01",
        ];
        (await Infratwin.Run([.. finding, "--store", _temp["out/store"], "--out", _temp["out"]])).Succeeded();
        var again = Result()["defects"]!.AsArray().Single(each => (string)each!["id"]! == (string)spall["id"]!)!;
        Assert.Equal(((double)spall["volume"]!, 0.07), ((double)again["volume"]!, (double)again["depth"]!));

        File.WriteAllBytes(_temp["cut.jpg"], File.ReadAllBytes(_temp["out/2023-05-15/girder.jpg"])[..30_000]);
        Assert.Contains("truncated", (await Infratwin.Run("cracks", _temp["cut.jpg"], "--out", _temp["out"])).Refusal());
        Assert.Contains("without a comma", (await Infratwin.Run("cracks", _temp["cut.jpg"], "--scale", "0,2")).Refusal());
    }

    public void Dispose() => _temp.Dispose();

    private static Vec3 Point(JsonNode? node) => new((double)node![0]!, (double)node[1]!, (double)node[2]!);

    private static string IdAt(JsonArray defects, Vec3 place) =>
        (string)Assert.Single(defects, defect => (Point(defect!["centre"]) - place).Length < 0.15)!["id"]!;

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!;

    private Task<Ran> Run(params string[] arguments) => Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]]);

    private async Task<JsonArray> Defects(params string[] arguments)
    {
        (await Run(arguments)).Succeeded();
        return Result()["defects"]!.AsArray();
    }

    private string Write(string name, IEnumerable<Vec3> points)
    {
        using var writer = new BinaryWriter(File.Create(_temp[name]));
        writer.Write($"ply\nformat binary_little_endian 1.0\nelement vertex {points.Count()}\n".AsSpan());
        writer.Write("property double x\nproperty double y\nproperty double z\nend_header\n".AsSpan());
        points.SelectMany(point => new[] { point.X, point.Y, point.Z }).ToList().ForEach(writer.Write);
        return _temp[name];
    }
}
