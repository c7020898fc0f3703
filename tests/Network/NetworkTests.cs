using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Tests.Pipeline;

namespace InfraTwin.Tests.Network;

public sealed class NetworkTests : IDisposable
{
    private const string Sheet = """
        asset,title,kind,longitude,latitude,date,grade,traffic
        B7,=Mill bridge,bridge,9.5,48.5,2021-03-01,4,900
        B8/1,Ford bridge,bridge,9.51,48.5,2025-03-01,5,
        B9,,bridge,,,2026-01-01,1,9900
        A52,,road,11,50,2023-06-01,2,
        """;

    private readonly TempFolder _temp = new();

    public NetworkTests() => File.WriteAllText(_temp["assets.csv"], Sheet);

    [Fact]
    public async Task A_server_filters_ranks_and_pages()
    {
        await using var server = await TestServer.Start();
        var twin = server.Client;
        Assert.Equal(4, (await twin.ImportInventoryFileAsync(new(_temp["assets.csv"]))).Added);
        async Task<string> Find(NetworkQuery query) =>
            string.Join(
                ' ',
                (await twin.QueryAsync(query with { AsAt = query.AsAt ?? new(2026, 1, 1) })).Items.Select(asset => asset.Name));
        (string, NetworkQuery)[] cases =
        [
            ("B8/1 B7 A52 B9", new() { Sort = "condition" }),
            ("B9 B8/1 B7 A52", new() { Reverse = true }),
            ("B7 B9 A52 B8/1", new() { Sort = "traffic", Reverse = true }),
            ("B7", new() { MinGrade = 3, MaxGrade = 4 }),
            ("B7 A52 B8/1", new() { Overdue = true }),
            ("B7", new() { Overdue = true, AsAt = new(2025, 6, 1) }),
            ("B7 A52", new() { DueBy = new(2025, 6, 1) }),
            ("B9", new() { Overdue = false }),
            ("B8/1 B7 A52", new() { Priority = true }),
            ("A52 B8/1", new() { Since = new(2023, 6, 1), Until = new(2025, 3, 1) }),
            ("B7 B8/1", new() { Search = "BRIDGE" }),
            ("A52", new() { Kind = "road" }),
            ("B7", new() { Near = new(9.5, 48.5), Radius = 700 }),
            ("B7 B8/1", new() { Box = new(530_000, 5_370_000, 540_000, 5_380_000), Crs = "EPSG:25832" }),
            ("", new() { Defect = "any" }),
        ];
        foreach (var (expected, query) in cases)
        {
            Assert.Equal((query, expected), (query, await Find(query)));
        }

        var first = await twin.QueryAsync(new() { Priority = true, AsAt = new(2026, 1, 1) }, 1, total: true);
        var second = await twin.QueryAsync(new() { Priority = true, AsAt = new(2026, 1, 1) }, 1, first.Next);
        Assert.Equal(3, first.Total);
        Assert.Equal(
            ["condition is poor (asset rated 4)", "routine inspection overdue since 2022-03-01", "900 vehicles a day"],
            second.Items[0].Reasons);
        Assert.Equal(112.5, second.Items[0].Priority);

        Assert.Equal((0, 5), ((await twin.GetAssetAsync("B8/1")).Revision, (await twin.GetInventoryAsync("B8/1")).Ratings[0].Grade));
        Assert.Empty(await twin.GetRevisionsAsync("B7"));
        Assert.Equal(["B7", "B8/1", "B9"], await twin.ListAssetsAsync(new() { Kind = "bridge" }).Select(asset => asset.Name).ToListAsync());
        var points = JsonNode.Parse(await server.Http.GetStringAsync("query.geojson?kind=bridge"))!["features"]!.AsArray();
        Assert.Equal(["[9.5,48.5]", "[9.51,48.5]", null], points.Select(point => point!["geometry"]?["coordinates"]!.ToJsonString()));
        var table = new MemoryStream();
        await twin.DownloadQueryAsync(new() { Search = "mill" }, "csv", table);
        Assert.Matches("\r\nB7,'=Mill bridge,bridge,0,.*,9.5,48.5\r\n$", Encoding.UTF8.GetString(table.ToArray()));
        Assert.Contains("\"minGrade\"", await server.Http.GetStringAsync("openapi.json"));
        const string Bad = "sort=x minGrade=9 box=1,2,3 box=1,2,3,x near=1,2 crs=EPSG:25832 defect=x after=! limit=0 maxHealth=NaN";
        foreach (var query in Bad.Split(' '))
        {
            Assert.Equal((query, HttpStatusCode.BadRequest), (query, (await server.Http.GetAsync($"query?{query}")).StatusCode));
        }

        foreach (var route in new[] { "query", "query.csv", "query.geojson" })
        {
            var refused = await server.Http.GetAsync($"{route}?MINGRADE=1&mingrad=5");
            Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
            Assert.Matches(@"no parameter \S*mingrad\b", await refused.Content.ReadAsStringAsync());
        }

        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await server.Http.GetAsync("query?box=500000,1,500001,2")).StatusCode);
    }

    [Fact]
    public async Task A_listed_asset_gains_a_model_whose_inspection_then_gives_its_condition()
    {
        Assert.Contains("4 assets added", (await Run("import", _temp["assets.csv"])).Out);
        Assert.Matches("(?s)B7: bridge, without a model.*4 poor.*2022-03-01 routine", (await Run("show", "B7")).Out);
        Assert.Contains("no model yet", (await Infratwin.Run("export", "B7", "--store", _temp["store"])).Refusal());

        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC4"));
        await Run("import", _temp["b.ifc"], "--asset", "B7", "--out", _temp["out"]);
        var modelled = Assert.Single(await Query("--near", "500000,5400000", "--radius", "50", "--crs", "EPSG:25832"));
        Assert.Equal(
            (1, 4, "=Mill bridge", new DateOnly(2022, 3, 1)),
            (modelled.Revision, modelled.Grade, modelled.Title, modelled.Due[0].Date));

        File.WriteAllText(_temp["f.csv"], "date,type,element,width (mm),length (m)\n2024-05-01,crack,G1,1.5,2");
        await Run("findings", "B7", _temp["f.csv"], "--out", _temp["out"]);
        var inspected = Assert.Single(await Query("--defect", "crack", "--min-width", "1.5mm"));
        Assert.Equal((3, 1, new DateOnly(2026, 5, 1)), (inspected.Grade, inspected.Defects, inspected.Due[0].Date));

        await Run("inventory", "export", _temp["elements.xml"]);
        (await Infratwin.Run("inventory", "import", _temp["elements.xml"], "--store", _temp["other"])).Succeeded();
        var copy = JsonNode.Parse((await Infratwin.Run("show", "B7", "--json", "--store", _temp["other"])).Out)!["state"]!;
        Assert.Equal(inspected.HealthIndex!.Value, (double)copy["healthIndex"]!, 0.01);
        Assert.Equal("2024-05-01", (string?)copy["date"]);
    }

    [Fact]
    public async Task An_engineers_grade_for_a_listed_asset_lasts_until_it_is_withdrawn_or_lapses()
    {
        await Run("import", _temp["assets.csv"]);
        File.WriteAllText(_temp["rate.json"], """{ "type": "rate", "grade": 2, "note": "Repaired since" }""");
        await Run("correct", "B7", _temp["rate.json"]);
        await Run("correct", "B7", _temp["rate.json"]);
        await Run("import", _temp["assets.csv"]);
        Assert.Matches(
            @"(?s)grade 2.*set by correction 1: Repaired since \(the scheme gives 4: asset rated 4\).*2023-03-01",
            (await Run("condition", "B7")).Out);
        Assert.Matches("1 +rate the asset grade 2.*Repaired since", (await Run("correct", "B7")).Out);
        await Run("correct", "B7", "--withdraw", "1");
        Assert.Equal(4, (await Query("--search", "B7"))[0].Grade);

        await using var server = await TestServer.Start();
        var twin = server.Client;
        await twin.ImportInventoryFileAsync(new(_temp["assets.csv"]));
        Assert.Equal(0, (await twin.CorrectAsync("B7", [new("rate") { Grade = 2, Note = "Repaired since" }])).Number);
        Assert.Equal(422, (await Assert.ThrowsAsync<TwinException>(() => twin.CorrectAsync("B7", [new("rate") { Grade = 1 }]))).Status);
        Assert.Equal(2, (await twin.GetConditionAsync("B7")).Grade);
        File.WriteAllText(_temp["later.csv"], Sheet.Replace("2021-03-01", "2023-03-01"));
        await twin.ImportInventoryFileAsync(new(_temp["later.csv"]));
        Assert.Equal("asset rated 4; correction 1 lapsed with the inspection of 2023-03-01", (await twin.GetConditionAsync("B7")).Basis);
    }

    [Fact]
    public async Task Inventories_are_imported_once_kept_apart_by_state_and_mended_from_a_backup()
    {
        await using var server = await TestServer.Start();
        Task<InventoryImport> Import(string text, string? prefix = null, string? scheme = null)
        {
            var path = _temp[$"{Guid.NewGuid()}.csv"];
            File.WriteAllText(path, text);
            return server.Client.ImportInventoryFileAsync(new(path) { Prefix = prefix, Scheme = scheme });
        }

        string[] Stored() => [.. Twins.Blobs(server.Settings.Store).Where(path => path.Contains("inventories"))];
        await Import(InventoryFileTests.Bridges);
        var (blobs, again) = (Stored(), await Import(InventoryFileTests.Bridges));
        Assert.Equal((0, 0, 3), (again.Added, again.Updated, again.Unchanged));
        Assert.Equal(blobs, Stored());
        Assert.Equal(1, (await Import(InventoryFileTests.Bridges.Replace("4,N,1009", "3,N,1011"))).Updated);
        var otherState = InventoryFileTests.Bridges.Replace("\n54,", "\n41,");
        Assert.Equal([2, 3, 4, 5], (await Import(otherState)).Skipped.Select(row => row.Row));
        const string Lenient = """{ "scales": [{ "name": "nbi", "values": [7, 4], "grades": [1, 2] }] }""";
        Assert.Equal(3, (await Import(otherState, "OR ", Lenient)).Added);

        var backup = new MemoryStream();
        await server.Client.BackupAsync(backup);
        File.WriteAllBytes(_temp["twin.tar"], backup.ToArray());
        Assert.Contains("Restored 6 assets", (await Run("restore", _temp["twin.tar"])).Out);
        Assert.Equal([4, 1, null, 2, 1, null], (await Query()).Select(asset => asset.Grade));

        await server.Stop();
        Array.ForEach(Stored(), path => File.WriteAllText(path, "{}"));
        await server.Resume();
        Assert.Equal(Stored().Length, (await server.Client.VerifyAsync().SingleAsync()).Faults.Count);
        Assert.Contains(
            "infratwin verify",
            (await Assert.ThrowsAsync<TwinException>(() => server.Client.GetInventoryAsync("001A"))).Message);
        await server.Client.RestoreAsync(new MemoryStream(backup.ToArray()));
        Assert.Empty((await server.Client.VerifyAsync().SingleAsync()).Faults);
        Assert.Equal([4, 3], (await server.Client.GetInventoryAsync("001A")).Ratings.Select(rating => rating.Value));
    }

    public void Dispose() => _temp.Dispose();

    private async Task<Ran> Run(params string[] arguments) => (await Infratwin.Run([.. arguments, "--store", _temp["store"]])).Succeeded();

    private async Task<IReadOnlyList<AssetState>> Query(params string[] filters) =>
        JsonSerializer.Deserialize<NetworkPage>((await Run(["query", "--json", .. filters])).Out, JsonSerializerOptions.Web)!.Items;
}
