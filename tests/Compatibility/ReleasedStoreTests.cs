using System.IO.Compression;
using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Tests.Compatibility;

/// <summary>Each zip in stores/ is a store that a release wrote, with what it answered then. None may ever be changed.</summary>
public sealed class ReleasedStoreTests
{
    private static readonly string Stores = Path.Combine(Repository.Root, "tests", "Compatibility", "stores");
    private static readonly Scanner Sparse = new() { ProfileSpacing = 0.25, RaysATurn = 300 };
    private static readonly RoadSpec Road = new(21, 60) { Scanner = Sparse };

    public static TheoryData<string> Releases => [.. Directory.GetFiles(Stores).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_released_store_opens_whole_and_can_be_worked_on(string release)
    {
        using var temp = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(Path.Combine(Stores, release), temp.Root);
        await using var server = await TestServer.Start(settings: settings => settings.Store = temp["store"]);
        Assert.All(await server.Client.VerifyAsync().ToListAsync(), verified => Assert.Empty(verified.Faults));
        foreach (var (route, then) in JsonNode.Parse(File.ReadAllText(temp["answers.json"]))!.AsObject())
        {
            Assert.Subset(Facts(await Get(server, route), route).ToHashSet(), Facts(then, route).ToHashSet());
        }

        foreach (var (name, number, _, _) in (await server.Client.ListAssetsAsync().ToListAsync()).Where(asset => asset.Revision > 0))
        {
            var revision = $"assets/{name}/revisions/{number}";
            foreach (var file in (await Get(server, $"{revision}/files")).AsArray())
            {
                Assert.NotEmpty(await server.Http.GetByteArrayAsync($"{revision}/files/{file!["name"]}"));
            }

            // This works the model out anew from what the survey stored, and result.json still has every key.
            await server.Client.CorrectAsync(name, [new("property") { Name = "Owner", Value = Reading.Of("", "Later").Value }]);
            var (then, now) = (
                await Get(server, $"{revision}/files/result.json"),
                await Get(server, $"assets/{name}/revisions/{number + 1}/files/result.json"));
            Assert.Subset(Keys(now).ToHashSet(), Keys(then).ToHashSet());
        }

        var again = new RoadScene(Road).Drive.Again(new(60, 0), 2, 0.02).Write(temp["again"]);
        Assert.Equal(SurveyState.Done, (await server.Client.Ingest(new("Road", "road", again.Scans, again.Trajectory))).State);
        Assert.Empty((await server.Client.GetChangesAsync("Road")).Changes);
    }

    /// <summary>For a release that stores anything new. Its files come through the inbox, so that it holds no path of a machine.</summary>
    [Fact(Explicit = true)]
    public async Task Write_the_store_of_this_release()
    {
        using var temp = new TempFolder();
        await using var server = await TestServer.Start(settings: settings => settings.Store = temp["store"]);
        var twin = server.Client;
        async Task Ingest(string name, string kind, int year, Action<string> write)
        {
            write(server.Deliver($"{name}-{year}"));
            var survey = await twin.Ended(
                await twin.SubmitAsync(new NewSurvey(name, kind, [$"folder:{name}-{year}"], Date: new(year, 5, 1))));
            Assert.Null(survey.Error);
        }

        await Ingest("Road", "road", 2023, folder => new RoadScene(Road).Drive.Write(folder));
        await Ingest("Road", "road", 2024, folder => new RoadScene(Road).Drive.Again(new(10, 50), 1, 0.02).Write(folder));
        await twin.CorrectAsync(
            "Road",
            [
                new("edge")
                {
                    Side = "right",
                    From = 20,
                    To = 30,
                    Offsets = [-3.2],
                },
                new("station") { Station = 1200 },
            ]);
        await Ingest("Rail", "rail", 2024, folder =>
            new RailScene(new(3, 30) { IsElectrified = true, Scanner = Sparse with { RaysATurn = 1100 } }).Drive.Write(folder));
        await Ingest("Truss", "truss", 2024, folder => File.WriteAllLines(
            Path.Combine(folder, "members.xyz"),
            new SurveyedTruss(new TrussSpec(1, Panels: 4)).Segments()
                .SelectMany((member, i) => member.Points.Select(at => $"{at.X:F3} {at.Y:F3} {at.Z:F3} {i + 1}"))
                .Prepend("x y z member")));

        var files = server.Deliver("files");
        File.WriteAllBytes(
            Path.Combine(files, "bridge.ifczip"),
            DrawnRevision.Of(new DrawnBridge(BridgeSpec.Showcase(3)).Whole().Inspected()).File("model.ifczip"));
        await twin.ImportAsync("Bridge", new(["folder:files/bridge.ifczip"]));
        await twin.RecordAsync("Bridge", [new(new(2025, 5, 1), [new() { Type = "moisture", Element = "element-1", Note = "By hand" }])]);
        File.WriteAllText(
            Path.Combine(files, "list.csv"),
            "asset,longitude,latitude,grade,date\nListed,8.5,50.1,2,2018-05-01\nListed,8.5,50.1,3,2022-05-01\n");
        await twin.ImportInventoryAsync(new("folder:files/list.csv"));
        await twin.SetScheduleAsync("leap", new("Road", "folder:files", "0 2 29 2 *", "Europe/Madrid"));

        var answers = new JsonObject { ["assets/Listed/inventory"] = await Get(server, "assets/Listed/inventory") };
        answers["schedules/leap"] = new JsonObject { ["settings"] = (await Get(server, "schedules/leap"))["settings"]!.DeepClone() };
        foreach (var route in from asset in (string[])["Road", "Rail", "Truss", "Bridge"]
                              from topic in (string[])["revisions", "corrections", "defects", "inspections"]
                              select $"assets/{asset}/{topic}")
        {
            answers[route] = await Get(server, route);
        }

        await server.Stop();
        File.WriteAllText(temp["answers.json"], answers.ToJsonString());
        await ZipFile.CreateFromDirectoryAsync(
            temp.Root,
            Path.Combine(Stores, $"{InfraTwin.Exchange.Wording.Version}.zip"),
            CompressionLevel.SmallestSize,
            false);
    }

    private static async Task<JsonNode> Get(TestServer server, string route) => JsonNode.Parse(await server.Http.GetStringAsync(route))!;

    private static IEnumerable<string> Facts(JsonNode? node, string path) => node switch
    {
        JsonObject members => members.SelectMany(member => Facts(member.Value, $"{path}.{member.Key}")),
        JsonArray items => items.SelectMany((item, i) => Facts(item, $"{path}[{i}]")),
        _ => [$"{path} = {node}"],
    };

    private static IEnumerable<string> Keys(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Keys(member.Value).Select(key => $"{member.Key}.{key}").Append(member.Key)),
        JsonArray items => items.SelectMany(Keys),
        _ => [],
    };
}
