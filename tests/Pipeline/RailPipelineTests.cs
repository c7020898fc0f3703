using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Simulation.Railways;

namespace InfraTwin.Tests.Pipeline;

public sealed class RailPipelineTests(SampleSurvey road) : IDisposable
{
    private static readonly RailSpec Spec = new(4, 120)
    {
        IsElectrified = true,
        Platform = new(10, 35),
        Branch = 90,
        Faults = [new(55, 20, Outward: 0.018, Low: 0)],
    };

    private readonly TempFolder _temp = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_owners_limits_and_profile_are_queried_and_outlive_a_survey()
    {
        await using var server = await TestServer.Start();
        var (twin, files) = (server.Client, new RailScene(Spec).Drive.Write(_temp["scans"], null, Stop));
        await twin.Ingest(new("L810", "rail", files.Scans, files.Trajectory));
        Assert.Empty(await twin.GetExceedancesAsync("L810", null, Stop));
        Assert.Empty(await twin.ListAssetsAsync(new() { Exceeding = true }, Stop).ToListAsync(Stop));

        double[][] profile = [[-1.6, 0], [-1.6, 0.6], [-2, 0.6], [-2, 4], [-1, 6], [1, 6], [2, 4], [2, 0]];
        NewCorrection[] rules =
            [new("limits") { Limits = new(WideGauge: 10) }, new("clearance") { Profile = profile }, new("station") { Station = 5000 }];
        await twin.CorrectAsync("L810", rules, Stop);

        // The next survey is flown 30 m higher, the other way.
        var flight = File.ReadLines(files.Trajectory)
            .Skip(1)
            .Reverse()
            .Select(row => row.Split(','))
            .Select(row => $"{row[1]},{row[2]},{double.Parse(row[3]) + 30}");
        File.WriteAllLines(_temp["flight.csv"], flight.Prepend("x,y,z"));
        await twin.Ingest(new("L810", "rail", files.Scans, _temp["flight.csv"], new(2026, 9, 1)));
        var wide = Assert.Single(await twin.GetExceedancesAsync("L810", new("gauge", 5040, 5070), Stop));
        Assert.Equal((10, true), (wide.Limit, wide.IsCertain));
        Assert.Equal(18, wide.Value, 2.0);
        Assert.Empty(await twin.GetExceedancesAsync("L810", new(From: 5070), Stop));
        Assert.Empty(await twin.GetExceedancesAsync("L810", new(Revision: 1), Stop));
        Assert.Equal(
            1,
            Assert.Single(await twin.ListAssetsAsync(new() { Exceeding = true }, Stop).ToListAsync(Stop)).Summary.Rail!.Exceedances);

        // The platform, the wires and the cantilevers stay out of it.
        var intrusion = Assert.Single(JsonNode.Parse(await twin.Text("L810", 3, "result.json"))!["intrusions"]!.AsArray())!;
        Assert.Equal(5090, (double)intrusion["stations"]![0]!, 2.0);
        Assert.Equal(0.8, (double)intrusion["depth"]!, 0.1);
        Assert.Contains("1 intrusion into", await twin.Text("L810", 3, "report.html"));

        var refusal = await Assert.ThrowsAsync<TwinException>(() => twin.SubmitAsync(road.For("L810"), null, Stop));
        Assert.Contains("this asset's kind is rail", refusal.Message);
    }

    [Fact]
    public async Task The_command_takes_a_gauge_classifies_the_points_and_refuses_a_road()
    {
        var files = new RailScene(Spec with { Length = 60, Gauge = 1.524 }).Drive.Write(_temp["scans"], null, Stop);
        string[] common = ["--store", _temp["store"], "--out", _temp["out"]];
        Assert.Contains(
            "1524 mm gauge",
            (await Infratwin.Run(["ingest", "rail", _temp["scans"], "--gauge", "1524", "--classified", .. common])).Succeeded().Out);
        var bytes = File.ReadAllBytes(Path.Combine(_temp["out"], "classified", Path.GetFileName(files.Scans[0])));
        var classes = bytes.Skip(BitConverter.ToInt32(bytes, 96))
            .Chunk(BitConverter.ToUInt16(bytes, 105))
            .CountBy(point => (int)point[16])
            .ToDictionary();
        Assert.All([2, 10, 14, 15], code => Assert.InRange(classes[code], 500, int.MaxValue));
        Assert.InRange(classes[10] / (double)classes[2], 0.03, 0.12);

        Assert.Contains("1000 mm apart", (await Infratwin.Run(["ingest", "rail", _temp["scans"], "--gauge", "1000", .. common])).Refusal());
        Assert.Contains("no track was found", (await Infratwin.Run(["ingest", "rail", road.Folder, .. common])).Refusal());
    }

    public void Dispose() => _temp.Dispose();
}
