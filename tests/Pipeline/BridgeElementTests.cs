using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Cli.Commands;
using InfraTwin.Client;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Pipeline;

public class BridgeElementTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_bridge_is_listed_with_its_figures_and_each_element_has_its_history()
    {
        await using var server = await TestServer.Start();
        var (twin, model) = (server.Client, new DrawnBridge(BridgeSpec.Showcase(1)).Whole());
        var (deck, others) = (model.Bridge.Elements[0], model.Bridge.Elements.Skip(1));
        var sunk = deck with { Mesh = deck.Mesh.Moved(vertex => vertex - Vec3.Up * 0.02) };
        foreach (var (i, decks) in new Element[][] { [deck], [deck], [sunk], [] }.Index())
        {
            await Publish(server, i, model with { Bridge = model.Bridge with { Elements = [.. decks, .. others] } });
        }

        var summary = (await twin.GetRevisionsAsync("B/7", Stop))[0].Summary;
        Assert.Equal([14, 19, 14], summary.Bridge!.Spans, (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Matches(@"^47 m, girder bridge, 3 spans, \d+ elements \(worst fit 4 mm\), \d+ to review", AssetCommands.Figures(summary));
        Assert.Equal("B/7", Assert.Single(await twin.ListAssetsAsync(new() { Kind = "bridge" }, Stop).ToListAsync(Stop)).Name);

        var history = await twin.GetElementAsync("B/7", "element-1", Stop);
        Assert.Equal([(1, "deck"), (3, "deck"), (4, null)], history.Select(change => (change.Revision, change.Element?.Type)));
        var (first, second) = (history[0].Element!, history[1].Element!);
        Assert.Equal(0.02, first.Bounds[2] - second.Bounds[2], 0.001);
        Assert.Equal(deck.Mesh.Volume(), first.Volume!.Value, 0.1);
        Assert.Equal((0.75, false), (first.Seen, first.Shape == second.Shape));
    }

    [Fact]
    public async Task The_demo_makes_a_bridge_whose_model_meets_its_requirements()
    {
        using var temp = new TempFolder();
        var demo = await Infratwin.Run("demo", "bridge", "--seed", "3", "--out", temp["demo"]);
        Assert.Contains("slab bridge, 3 spans", demo.Succeeded().Out);
        Assert.Contains("0 errors and 0 warnings", (await Infratwin.Run("check", temp["demo/model.ifc"], "--rules", "bridge")).Out);
    }

    [Fact]
    public async Task A_bridge_takes_neither_a_trajectory_nor_what_is_for_trusses()
    {
        foreach (var option in new[] { "--trajectory", "--catalogue", "--source-ids" })
        {
            Assert.Contains($"There is no option {option}", (await Infratwin.Run("ingest", "bridge", "scan.xyz", option)).Refusal());
        }

        await using var server = await TestServer.Start();
        File.WriteAllText(Path.Combine(server.Deliver("b7"), "scan.xyz"), "1 2 3\n4 5 6\n");
        var survey = new NewSurvey("B7", "bridge", ["folder:b7/scan.xyz"], null) { SourceIds = true };
        Assert.Contains("Only a truss", (await Assert.ThrowsAsync<TwinException>(() => server.Client.SubmitAsync(survey, Stop))).Message);

        server.Deliver("in/2026-05-12", Path.Combine(server.Deliver("b7"), "scan.xyz"));
        await server.Client.SetScheduleAsync("b7", new("B7", "folder:in", "* * * * * *", Kind: "bridge"), Stop);
        await Eventually.Get(() => server.Client.GetScheduleAsync("b7", Stop), s => s.Deliveries is [{ Survey: not null }], "its survey");
    }

    private static async Task Publish(TestServer server, int day, AssetModel model)
    {
        var survey = $"{day:x32}";
        var blob = server.Service<IBlobStore>().Write($"surveys/{survey}/model", stream => Assets.RevisionFile.Write(stream, model));
        var draft = new Draft(survey, new(2026, 5, day + 1), blob, null, [], [], ["scan.laz"], 1, []);
        var grain = server.Service<IGrainFactory>().GetGrain<IModelGrain>("B/7");
        await Eventually.Get(() => grain.Publish(draft), outcome => outcome.Result is not null, "the revision");
    }
}
