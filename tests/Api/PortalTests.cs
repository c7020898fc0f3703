using System.Text.Json;
using InfraTwin.Client;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Api;

/// <summary>The scenarios are in web/tests, and run in Chromium.</summary>
public sealed class PortalTests(SampleSurvey sample)
{
    [Theory]
    [InlineData("road")]
    [InlineData("bridge")]
    [InlineData("reader")]
    [InlineData("network")]
    public async Task In_a_browser(string scenario)
    {
        var keys = Enum.GetValues<Role>().ToDictionary(role => $"{role}".ToLowerInvariant(), role => ApiKeys.Create($"{role}", role));
        await using var server = await TestServer.Start(settings: settings =>
            settings.Access.Keys.AddRange(keys.Values.Select(k => k.Entry)));
        var model = Path.Combine(server.Deliver("models"), "bridge.ifc");
        File.WriteAllBytes(model, DrawnRevision.Of(new DrawnBridge(BridgeSpec.Showcase(3)).Whole()).File("model.ifc"));
        if (scenario == "reader")
        {
            await using var twin = new TwinClient(server.Server.Address, keys["surveyor"].Key);
            await twin.Ingest(sample.For("Read"));
            await twin.RecordAsync("Read", [new(new(2026, 6, 1), [new() { Type = "crack", Element = "lane-1" }]) { Method = "photos" }]);
        }

        var given = new
        {
            address = $"{server.Server.Address}",
            keys = keys.ToDictionary(k => k.Key, k => k.Value.Key),
            survey = sample.Files,
            model,
        };
        using var browser = new Child(
            ["node", Path.Combine(Repository.Root, "web", "tests", $"{scenario}.js")],
            [new("PORTAL", JsonSerializer.Serialize(given))]);
        await browser.Process.WaitForExitAsync();
        Assert.True(browser.Process.ExitCode == 0, string.Join('\n', browser.Lines));
    }

    [Fact]
    public async Task Its_page_is_open_to_all_and_may_reach_only_the_server_and_the_map()
    {
        await using var server = await TestServer.Start(settings: settings =>
        {
            settings.Access.Keys.Add(ApiKeys.Create("somebody", Role.Reader).Entry);
            settings.Map.Tiles = "https://tiles.example.org/grey/{z}/{x}/{y}.png?key=1;script-src";
        });
        var page = (await server.Http.GetAsync("/")).EnsureSuccessStatusCode();
        var policy = page.Headers.GetValues("Content-Security-Policy").Single().Split("; ");
        Assert.Subset(
            policy.ToHashSet(),
            new HashSet<string>
            {
                "default-src 'none'",
                "script-src 'self'",
                "style-src 'self'",
                "connect-src 'self' https://tiles.example.org",
            });
        Assert.Equal("""{"caller":null}""", await server.Http.GetStringAsync("me"));
    }
}
