using System.Text.Json.Nodes;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Tests.Exchange;

namespace InfraTwin.Tests.Pipeline;

public sealed class TrainingTests(SampleSurvey sample) : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task A_classifier_scores_well_on_held_out_tiles_and_decides_what_an_ingestion_finds()
    {
        Assert.Single(await Guardrails("--classified"));
        async Task<Ran> Train(params string[] more) =>
            await Infratwin.Run([
                "train",
                _temp["out/classified"],
                "--trajectory",
                sample.Trajectory,
                "--out",
                _temp["model.json"],
                "--json",
                .. more,
            ]);
        Assert.Contains("0 points of class 99", (await Train("--class", "99")).Refusal());
        Assert.InRange((double)JsonNode.Parse((await Train()).Succeeded().Out)!["fScore"]!, 0.9, 1);
        Assert.Single(await Guardrails("--classifier", _temp["model.json"]));

        File.WriteAllText(
            _temp["never.json"],
            """{"format":1,"trees":[{"feature":[],"threshold":[],"left":[],"right":[],"leaves":[-1]}]}""");
        Assert.Empty(await Guardrails("--classifier", _temp["never.json"]));
    }

    [Fact]
    public void A_damaged_classifier_is_refused_or_gives_a_verdict()
    {
        const string Text = """{"format":1,"trees":[{"feature":[0,7],"threshold":[2,3],"left":[1,-1],"right":[-2,-3],"leaves":[4,5,6]}]}""";
        Mutations.Survive(
            500,
            random => Mutations.OfTokens(Text, @"-?\d+", random, "0", "99", "-9", "null", "1e99"),
            file => BarrierClassifier.Read(file).IsBarrier(new float[BarrierClassifier.FeatureCount]));
    }

    public void Dispose() => _temp.Dispose();

    private async Task<JsonArray> Guardrails(params string[] options)
    {
        // Merged, a survey would keep the guardrail that the one before has found.
        string[] ingest = ["ingest", "road", sample.Folder, "--replace", "--store", _temp["store"], "--out", _temp["out"]];
        (await Infratwin.Run([.. ingest, .. options])).Succeeded();
        return JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!["guardrails"]!.AsArray();
    }
}
