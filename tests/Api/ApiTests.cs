using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Network;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Services;

namespace InfraTwin.Tests.Api;

public sealed class ApiTests(SampleSurvey sample)
{
    [Fact]
    public async Task An_upload_resumes_with_its_missing_chunks_and_has_the_files_own_hash()
    {
        await using var server = await TestServer.Start();
        var content = RandomNumberGenerator.GetBytes(InputFile.ChunkSize + 999);
        async Task<Upload> Open() =>
            (
                await (
                    await server.Http.PostAsJsonAsync("uploads", new NewUpload("a.las", content.Length, "v1"))
                ).Content.ReadFromJsonAsync<Upload>()
            )!;
        var upload = await Open();
        async Task<HttpStatusCode> Put(int index, byte[] chunk) =>
            (await server.Http.PutAsync($"uploads/{upload.Id}/chunks/{index}", new ByteArrayContent(chunk))).StatusCode;
        Assert.Equal([0, 1], upload.Missing);

        Assert.Equal(HttpStatusCode.NoContent, await Put(1, content[upload.ChunkSize..]));
        Assert.Equal(HttpStatusCode.BadRequest, await Put(0, content[..100]));
        Assert.Equal(HttpStatusCode.Conflict, await Put(1, new byte[content.Length - upload.ChunkSize]));
        var early = new NewSurvey("A52", "road", [$"upload:{upload.Id}"], $"upload:{upload.Id}");
        Assert.Equal(409, (await Assert.ThrowsAsync<TwinException>(() => server.Client.SubmitAsync(early))).Status);

        await server.Stop();
        await server.Resume();
        Assert.Equal([0], (await Open()).Missing);
        await Put(0, content[..upload.ChunkSize]);
        Assert.Equal(Inputs.Of(content).Hash(default), (await server.Service<UploadService>().Finished(upload.Id)).Hash);
    }

    [Fact]
    public async Task Revisions_are_found_by_date_and_downloaded_with_ETags_under_any_name()
    {
        const string Name = "A/52 %2F é?";
        await using var server = await TestServer.Start();
        var stages = await server.Client.FollowSurveyAsync((await server.Client.SubmitAsync(sample.For(Name))).Id).ToListAsync();
        Assert.Equal((SurveyState.Running, SurveyState.Done), (stages[0].State, stages[^1].State));
        await server.Client.Ingest(sample.For(Name) with { Date = new(2020, 1, 1) });

        async Task<int> At(int year) => (await server.Client.GetAssetAsync(Name, new(year, 6, 1))).Revision;
        Assert.Equal((2, 2, 1), ((await server.Client.GetAssetAsync(Name)).Revision, await At(2025), await At(2026)));
        Assert.Equal(404, (await Assert.ThrowsAsync<TwinException>(() => At(2019))).Status);

        var path = $"assets/{Uri.EscapeDataString(Name)}/revisions/1/files/model.ifc";
        var tag = (await server.Http.GetAsync(path)).Headers.ETag!;
        Assert.Equal($"\"{Hashes.Of(await server.Http.GetByteArrayAsync(path))}\"", tag.Tag);
        Assert.Equal(
            HttpStatusCode.NotModified,
            (await server.Http.SendAsync(new(HttpMethod.Get, path) { Headers = { IfNoneMatch = { tag } } })).StatusCode);
        Assert.Equal(
            "10303",
            await (await server.Http.SendAsync(new(HttpMethod.Get, path) { Headers = { Range = new(4, 8) } })).Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Queries_go_by_place_and_station_and_are_paged_from_the_catalogue_alone()
    {
        await using var server = await TestServer.Start();

        // Road i runs east for a kilometre, i kilometres north. No Model grain knows of these.
        foreach (var i in Enumerable.Range(0, 250))
        {
            Grains.Models.Stretch Half(double from) => new(from, from + 500, [from, 1000 * i, from + 500, 1000 * i + 10], 2, 0);
            var summary = new Summary(
                AssetKind.Road,
                i == 7 ? "EPSG:1" : "EPSG:2",
                1000,
                [0, 1000 * i, 1000, 1000 * i + 10],
                2,
                0,
                1,
                0,
                0,
                [Half(0), Half(500)]);
            await Catalog.ShardOf(server.Service<IGrainFactory>(), $"R{i:D3}").Put([new($"R{i:D3}", 1, default, summary)]);
        }

        async Task<List<string>> Find(AssetQuery query) => await server.Client.ListAssetsAsync(query)
            .Select(asset => $"{asset.Name} {string.Join('+', asset.Summary.Stretches.Select(stretch => stretch.From))}").ToListAsync();
        Assert.Equal(Enumerable.Range(0, 250).Select(i => $"R{i:D3} 0+500"), await Find(new() { Kind = "road" }));
        Assert.Equal(["R003 500", "R004 500"], await Find(new() { Bounds = [600, 2500, 700, 4500] }));
        Assert.Equal(["R007 0"], await Find(new() { Crs = "epsg:1", FromStation = 100, ToStation = 200 }));
        Assert.Empty(await Find(new() { Bounds = [600, 2500, 700, 4500], ToStation = 200 }));
        foreach (var query in new[] { "bbox=1,2,3", "bbox=3,0,1,x", "kind=canal", "limit=0", "from=2&to=1", "from=x" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await server.Http.GetAsync($"assets?{query}")).StatusCode);
        }
    }

    [Fact]
    public async Task A_cancelled_survey_leaves_nothing_and_can_be_sent_again()
    {
        using ManualResetEventSlim reached = new(), released = new();
        await using var server = await TestServer.Start(configure: services => services.WatchBlobs(key =>
        {
            if (key.Contains("tiles/"))
            {
                reached.Set();
                released.Wait(TimeSpan.FromMinutes(2));
            }
        }));
        var survey = await server.Client.SubmitAsync(sample.For("A52"));
        await Eventually.True(() => reached.IsSet, "the tiles");
        await server.Client.CancelSurveyAsync(survey.Id);
        released.Set();

        Assert.Equal(SurveyState.Cancelled, (await server.Client.Ended(survey)).State);
        Assert.Empty(await server.Service<IBlobStore>().ListAsync(BlobKeys.Surveys).ToListAsync());
        Assert.Equal(1, (await server.Client.Ingest(sample.For("A52"))).Revision);
        Assert.Equal(409, (await Assert.ThrowsAsync<TwinException>(() => server.Client.CancelSurveyAsync(survey.Id))).Status);
    }

    [Fact]
    public async Task The_OpenAPI_document_describes_the_routes_and_their_types()
    {
        await using var server = await TestServer.Start();
        var document = JsonNode.Parse(await server.Http.GetStringAsync("openapi.json"))!;
        var operations = document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()).ToList();
        Assert.True(operations.Count >= 40);
        Assert.All(operations, operation => Assert.NotNull(operation.Value!["summary"]));
        Assert.Contains("cancelled", document["components"]!["schemas"]!["SurveyState"]!.ToJsonString());
    }

    [Fact]
    public async Task Every_command_works_on_a_server()
    {
        using var temp = new TempFolder();
        await using var server = await TestServer.Start();
        server.Deliver("May", sample.Files);
        async Task<string> Run(params string[] command) =>
            (await Infratwin.Run([.. command, "--server", $"{server.Server.Address}"])).Succeeded().Out;

        Assert.Contains("A52, revision 1", await Run("ingest", "road", sample.Folder, "--out", temp["out"]));
        Assert.Equal(await sample.Expected, File.ReadAllText(temp["out/result.json"]));
        Assert.Contains("May, revision 1", await Run("ingest", "road", "folder:May", "--out", temp["may"]));
        Assert.Contains("May", await Run("assets"));
        Assert.Contains("2026-05-12", await Run("show", "A52"));
        Assert.Contains("model.ifc", await Run("export", "A52", "--out", temp["copy"]));
        Assert.Contains("EPSG:25832", await Run("info", sample.Scans[0]));
        Assert.Contains("2 revisions: 0 faults", await Run("verify"));
        Assert.Contains("3 uploads", await Run("prune", "--older-than", "0"));
        await Run("backup", temp["twin.tar"]);
        Assert.Contains("2 assets", await Run("restore", temp["twin.tar"]));
        Assert.Contains("2 assets", (await Infratwin.Run("restore", temp["twin.tar"], "--store", temp["store"])).Succeeded().Out);
        Assert.StartsWith($"{sample.Scans[0]}: ", (await Infratwin.Run("restore", sample.Scans[0], "--store", temp["store"])).Refusal());
    }

    [Fact]
    public async Task One_trace_leads_from_the_request_to_every_tile_and_metrics_reach_the_collector()
    {
        const string Trace = "0af7651916cd43dd8448eb211c80319c";
        await using var collector = await Receiver.Start();
        await using var server = await TestServer.Start(settings: settings => settings.Telemetry.Endpoint = collector.Address);
        server.Deliver("May", sample.Files);
        using var request = new HttpRequestMessage(HttpMethod.Post, "surveys")
        {
            Headers = { { "traceparent", $"00-{Trace}-b7ad6b7169203331-01" } },
            Content = JsonContent.Create(new NewSurvey("Traced", "road", ["folder:May"])),
        };
        await server.Client.Ended((await (await server.Http.SendAsync(request)).Content.ReadFromJsonAsync<Survey>())!);
        await server.Stop();

        // In OTLP's protocol buffers a span's name follows its trace, span and parent ids.
        string Sent(string path) =>
            Encoding.Latin1.GetString([.. collector.Received.Where(sent => sent.Path == path).SelectMany(sent => sent.Body)]);
        var spans = Sent("/v1/traces")
            .Split(Encoding.Latin1.GetString(Convert.FromHexString(Trace)))[1..]
            .Select(span => span[..Math.Min(40, span.Length)])
            .ToList();
        Assert.Equal(SampleSurvey.Tiles, spans.Count(span => span.Contains("\u0004tile")));
        Assert.Contains(spans, span => span.Contains("fitting"));
        Assert.All(["points", "jobs.queued", "stage.duration", "surveys"], name =>
            Assert.Contains($"infratwin.{name}", Sent("/v1/metrics")));
    }
}
