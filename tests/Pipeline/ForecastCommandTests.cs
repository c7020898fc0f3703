using System.Text.Json;
using InfraTwin.Client;

namespace InfraTwin.Tests.Pipeline;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    /// <summary>Of twenty decks at 7, two fall to 6 in a year, which is from grade 1 to grade 2.</summary>
    public ForecastCommandTests() => File.WriteAllLines(_temp["h.csv"], Enumerable.Range(0, 20)
        .SelectMany(i => new[] { $"D{i},2020-06-01,7", $"D{i},2021-06-01,{(i < 2 ? 6 : 7)}" })
        .Prepend("asset,date,deck"));

    [Fact]
    public async Task An_asset_of_a_history_file_needs_no_store()
    {
        string[] command = ["forecast", "D5", "--history", _temp["h.csv"], "--store", _temp["none"]];
        var ran = (await Infratwin.Run([.. command, "--years", "2", "--json"])).Succeeded();
        var deck = JsonSerializer.Deserialize<AssetForecast>(ran.Out, JsonSerializerOptions.Web)!.Ratings.Single();
        Assert.Equal((2023, 0.81), (deck.Years[^1].Year, deck.Years[^1].Chances[2]));
        Assert.Matches("2022 +90 % +10 %", (await Infratwin.Run(command)).Out);
        Assert.StartsWith($"{DateTime.UtcNow.Year + 10}", (await Infratwin.Run(command)).Out.Trim().Split('\n')[^1].Trim());
        Assert.Contains("1 to 100 years", (await Infratwin.Run([.. command, "--years", "0"])).Refusal());
        Assert.Contains("those that are: deck", (await Infratwin.Run([.. command, "--component", "pier"])).Refusal());
    }

    [Fact]
    public async Task A_server_forecasts_listed_and_modelled_assets_from_its_inventories()
    {
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC4"));
        await using var server = await TestServer.Start();
        var twin = server.Client;
        await twin.ImportFilesAsync("B7", new([_temp["b.ifc"]]));
        static NewExamination Crack(int year, double width) => new(
            new(year, 5, 1), [new() { Defect = "c", Type = "crack", Element = "G1", Measurements = [Reading.Of("width", width)] }]);
        await twin.RecordAsync("B7", [Crack(2022, 0.0004), Crack(2024, 0.0007)]);
        var alone = await twin.ForecastAsync("B7");
        Assert.Equal((0, 0.001, 2026), (alone.Ratings.Count, alone.Defects.Single().Limit, alone.Defects[0].Expected!.Value.Year));
        Assert.StartsWith("There are no histories", alone.Warnings.Single());

        await twin.ImportInventoryFileAsync(new(_temp["h.csv"]));
        Assert.Equal(0.9, (await twin.ForecastAsync("D5")).Ratings.Single().Years[1].Chances[2]);
        var listed = await twin.GetConditionAsync("D0");
        Assert.Equal((2, "deck rated 6", new DateOnly(2023, 6, 1)), (listed.Grade, listed.Basis, listed.Due.Single().Date));
        var thin = await twin.ForecastAsync("B7");
        Assert.Empty(thin.Ratings);
        Assert.Matches("too few to forecast the whole asset.*--history", thin.Warnings.Single());
        Assert.Empty((await twin.ForecastAsync("D5", new() { Histories = [new("deck", "nbi", 7, 7, 10, 3)] })).Ratings);

        var yearly = """{ "intervals": [{ "inspection": "yearly", "assets": ["bridge"], "months": [12, 12, 12, 12, 12] }] }""";
        Assert.Equal(1, (await twin.SetInventorySchemeAsync(new(yearly, ["D0", "B7"]))).Assets);
        Assert.Equal((2022, yearly), ((await twin.GetConditionAsync("D0")).Due.Single().Date.Year, (await twin.GetSchemeAsync("D0")).Text));
        Assert.Equal(20, (await twin.SetInventorySchemeAsync(new(yearly))).Assets);

        var own = new ForecastQuery { Histories = [new("deck", "nbi", 6, 6, 1, 30), new("deck", "nbi", 6, 4, 1, 10)] };
        Assert.Equal([0, 0.75, 0, 0.25, 0], (await twin.ForecastAsync("B7", own)).Ratings.Single().Years[1].Chances);
        var bad = new ForecastQuery { Histories = [new("deck", "nbi", 6, 6, 0, 30)] };
        Assert.Equal(400, (await Assert.ThrowsAsync<TwinException>(() => twin.ForecastAsync("B7", bad))).Status);
    }

    public void Dispose() => _temp.Dispose();
}
