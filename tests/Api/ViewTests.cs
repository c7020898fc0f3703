using System.Net;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Scans.Tiles;
using InfraTwin.Silo.Services.Views;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Api;

public sealed class ViewTests(SampleSurvey sample)
{
    private const string Revision = "assets/A52/revisions/1";

    [Fact]
    public void A_structures_tiles_share_out_its_points_and_their_levels_thin_them_evenly()
    {
        var (random, cloud) = (new Random(1), new ThinCloud(default));
        var toMap = Affine.Frame(new(512_345, 5_412_345, 321), Vec3.Up, new(0.6, 0.8, 0));
        for (var i = 0; i < 20_000; i++)
        {
            cloud.Add(new Vec3(40 * random.NextDouble() - 20, 2 * random.NextDouble() - 1, 0.1 * random.NextDouble()));
        }

        var tiles = CloudTile.Squares(cloud.Thin(), toMap);
        Assert.Equal(cloud.Select(toMap.Point).ToHashSet(), [.. tiles.SelectMany(tile => tile.Points).Select(point => point.At)]);
        Assert.Equal((8, cloud.Count), (tiles.Count, tiles.Sum(tile => tile.Points.Count())));
        foreach (var (level, spacing) in CloudTile.Spacings.Index().Take(3))
        {
            var kept = Enumerable.Range(0, level + 1).SelectMany(tiles[0].Level).ToList();
            Assert.Equal(tiles[0].UpTo(level).Count(), kept.Distinct().Count());
            Assert.Equal(kept.Count, kept.Distinct().Count());
            Assert.All(tiles[0].Points, point => Assert.Contains(kept, near => (near.At - point.At).Length <= Math.Sqrt(3) * spacing));
        }
    }

    [Fact]
    public async Task A_roads_points_come_back_where_they_were_scanned_with_their_class_and_deviation()
    {
        await using var server = await TestServer.Start();
        await server.Client.Ingest(sample.For("A52"));
        var index = (await server.Http.GetFromJsonAsync<CloudIndex>($"{Revision}/cloud"))!;
        Assert.Equal(SampleSurvey.Tiles, index.Tiles.Count);
        async Task<List<CloudPoint>> Points(string value) =>
            [
                .. MemoryMarshal
                    .Cast<byte, float>(await server.Http.GetByteArrayAsync($"{Revision}/cloud/2/1?value={value}"))
                    .ToArray()
                    .Chunk(4)
                    .Select(p => new CloudPoint(new(index.Tiles[2][0] + p[0], index.Tiles[2][1] + p[1], index.Tiles[2][2] + p[2]), p[3])),
            ];

        var scanned = sample.Scans.SelectMany(scan => Inputs.Points(InputFile.At(scan))).ToLookup(point => (int)point.Intensity);
        var points = await Points("intensity");
        Assert.InRange(points.Count, 5_000, 50_000);
        Assert.All(points.Take(500), point =>
            Assert.Contains(scanned[(int)point.Intensity], each => (each.Position - point.At).Length < 0.003));

        var paved = (await Points("class")).Zip(await Points("deviation"))
            .Where(point => point.First.Intensity == (int)PointClass.RoadSurface)
            .Select(point => Math.Abs((double)point.Second.Intensity))
            .ToList();
        Assert.InRange(paved.Count, 2_000, points.Count - 1_000);
        Assert.InRange(paved.Where(double.IsFinite).Median(), 0.0005, 0.01);

        var section = (await server.Http.GetFromJsonAsync<SectionView>($"{Revision}/section?station=120"))!;
        Assert.InRange(section.Points.Where(point => Math.Abs(point[0]) < 0.3).Average(point => point[1] - section.Centre[2]), -0.01, 0.01);
        Assert.InRange(section.Lines.Sum(line => Math.Abs(line[2] - line[0])), 7, 10);
        Assert.Equal(HttpStatusCode.BadRequest, (await server.Http.GetAsync($"{Revision}/section?station=999")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.GetAsync($"{Revision}/cloud/7/0")).StatusCode);

        // Every listed file can be had.
        foreach (var (name, _) in (await server.Http.GetFromJsonAsync<ListedFile[]>($"{Revision}/files"))!)
        {
            Assert.NotEmpty(await server.Http.GetByteArrayAsync($"{Revision}/files/{name}"));
        }
    }

    [Fact]
    public async Task An_accepted_doubt_leaves_the_list_until_that_is_withdrawn()
    {
        await using var server = await TestServer.Start();
        var hidden = new RoadScene(SampleSurvey.Spec with { Traffic = [new(60, -0.75, 30, 3.8), new(130, -0.75, 30, 3.8)] });
        var files = hidden.Drive.Write(server.Deliver("hidden"));
        await server.Client.Ingest(new("A52", "road", files.Scans, files.Trajectory));
        async Task<Doubt[]> Doubts() => (await server.Http.GetFromJsonAsync<Doubt[]>("assets/A52/review"))!;
        var doubts = await Doubts();
        Assert.Equal(doubts[0].Reason, doubts[1].Reason);

        var revision = await server.Client.CorrectAsync("A52", [new("accept") { Id = doubts[0].Id }]);
        Assert.Equal(doubts[1..], await Doubts());
        Assert.Equal(doubts.Length - 1, revision.Summary.ReviewItems);
        await server.Client.WithdrawAsync("A52", 1);
        Assert.Equal(doubts, await Doubts());
    }
}
