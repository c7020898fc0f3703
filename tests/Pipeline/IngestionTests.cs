using System.Collections.Concurrent;
using InfraTwin.Client;
using InfraTwin.Grains.Work;
using InfraTwin.Silo;
using InfraTwin.Simulation;
using Microsoft.Extensions.DependencyInjection;

namespace InfraTwin.Tests.Pipeline;

/// <summary>The grains on the embedded store.</summary>
public sealed class IngestionTests(SampleSurvey sample) : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task Each_survey_adds_a_revision_that_never_changes_and_the_same_one_adds_none()
    {
        string first;
        await using (var twin = new LocalTwin(_temp["store"]))
        {
            Assert.Equal(1, (await twin.Ingest(sample.For("A52"))).Revision);
            first = await twin.Text("A52", 1, "model.ifc");
        }

        await using var reopened = new LocalTwin(_temp["store"]);
        var again = await reopened.SubmitAsync(sample.For("A52") with { Scans = [.. sample.Scans.Reverse()] });
        Assert.Equal((SurveyState.Done, 1), (again.State, again.Revision));
        Assert.Equal(2, (await reopened.Ingest(sample.For("A52") with { Date = new(2027, 1, 1) })).Revision);

        Assert.Equal(
            [new(2026, 5, 12), new DateOnly(2027, 1, 1)],
            (await reopened.GetRevisionsAsync("A52")).Select(revision => revision.Date));
        Assert.Equal(first, await reopened.Text("A52", 1, "model.ifc"));
        Assert.Equal(
            first.Split('\n').Where(line => line.Contains("IFCSURFACEFEATURE(")),
            (await reopened.Text("A52", 2, "model.ifc")).Split('\n').Where(line => line.Contains("IFCSURFACEFEATURE(")));
        Assert.Equal(2, Assert.Single(await reopened.ListAssetsAsync().ToListAsync()).Revision);
    }

    [Fact]
    public async Task The_result_depends_neither_on_the_files_nor_on_the_threads()
    {
        var points = sample.Scans.SelectMany(scan => Inputs.Points(InfraTwin.Scans.InputFile.At(scan))).ToList();
        var squares = points.GroupBy(point => ((int)point.Position.X / 100, (int)point.Position.Y / 100)).Select((square, i) =>
        {
            File.WriteAllBytes(_temp[$"{i}.las"], Inputs.Las(square.Reverse(), new(StandardTime: true), MobileSurvey.Crs));
            return _temp[$"{i}.las"];
        }).ToList();
        Assert.True(squares.Count > 3);

        await using var strips = new LocalTwin(_temp["strips"]);
        await using var alone = new LocalTwin(_temp["squares"], services => services.AddSingleton(_ => new WorkPool(1)));
        await Task.WhenAll(strips.Ingest(sample.For("A52")), alone.Ingest(sample.For("A52") with { Scans = squares }));

        // Warnings name files, so they may differ.
        async Task<string> Findings(LocalTwin twin) => (await twin.Text("A52", 1, "result.json")).Split("\"warnings\"")[0];
        Assert.Equal(await Findings(strips), await Findings(alone));
        Assert.Equal(await strips.Text("A52", 1, "model.ifc"), await alone.Text("A52", 1, "model.ifc"));
    }

    [Fact]
    public async Task Two_surveys_of_one_asset_at_once_get_a_revision_each()
    {
        await using var twin = new LocalTwin(_temp["store"]);
        var surveys = await Task.WhenAll(twin.Ingest(sample.For("A52")), twin.Ingest(sample.For("A52") with { Date = new(2027, 1, 1) }));
        Assert.Equal([1, 2], surveys.Select(survey => survey.Revision).Order());
    }

    [Fact]
    public async Task Tiles_are_examined_at_the_same_time()
    {
        using var both = new Barrier(2);
        var met = new ConcurrentBag<bool>();
        await using var twin = Twins.Watched(_temp["store"], key =>
        {
            if (key.EndsWith("000000.json", StringComparison.Ordinal) || key.EndsWith("000001.json", StringComparison.Ordinal))
            {
                met.Add(both.SignalAndWait(TimeSpan.FromSeconds(60)));
            }
        });
        await twin.Ingest(sample.For("A52"));
        Assert.Equal([true, true], met);
    }

    [Fact]
    public async Task A_tile_that_keeps_failing_ends_the_survey_and_the_next_run_redoes_only_what_is_missing()
    {
        await using (
            var broken = Twins.Watched(_temp["store"], key =>
                _ = key.EndsWith("000006.json", StringComparison.Ordinal) ? throw new InvalidDataException("Bad luck.") : 0))
        {
            var failed = await broken.Ingest(sample.For("A52"));
            Assert.Equal(
                (SurveyState.Failed, "The tile from 0+300 to 0+350 failed 3 times: Bad luck.", false),
                (failed.State, failed.Error, failed.IsBadInput));
            Assert.Empty(await broken.ListAssetsAsync().ToListAsync());
        }

        var written = new ConcurrentBag<string>();
        await using var twin = Twins.Watched(_temp["store"], written.Add);
        var survey = await twin.Ingest(sample.For("A52"));
        Assert.Equal((1, SampleSurvey.Tiles - 1), (survey.Revision, survey.ReusedTiles));
        Assert.All(written.Where(key => key.Contains("/tiles/") || key.Contains("/points/")), key => Assert.Contains("/tiles/000006", key));
    }

    [Theory]
    [InlineData("points/000001")]
    [InlineData("tiles/000003.json")]
    [InlineData("result.json")]
    public async Task A_full_disk_leaves_the_store_as_it_was(string at)
    {
        var isFull = false;
        await using var twin = Twins.Watched(_temp["store"], key =>
            _ = isFull && key.EndsWith(at, StringComparison.Ordinal) ? throw new IOException("No space left on device", 28) : 0);
        await twin.Ingest(sample.For("A52"));
        var (before, later) = (Twins.Blobs(_temp["store"]), sample.For("A52") with { Date = new(2027, 1, 1) });

        isFull = true;
        var failed = await twin.Ingest(later);
        Assert.StartsWith($"{_temp["store"]}: the disk is full.", failed.Error);
        Assert.Equal(before, Twins.Blobs(_temp["store"]));
        Assert.Single(await twin.GetRevisionsAsync("A52"));

        isFull = false;
        Assert.Equal(2, (await twin.Ingest(later)).Revision);
    }

    [Fact]
    public async Task After_kill_9_the_same_command_finishes_without_redoing_finished_tiles()
    {
        string[] command = ["ingest", "road", sample.Folder, "--store", _temp["store"], "--out", _temp["out"]];
        string[] Findings() =>
            Array.FindAll(Twins.Blobs(_temp["store"]), path => path.Contains("tiles") && path.EndsWith(".json", StringComparison.Ordinal));
        using (var child = new Child([.. Infratwin.Program, .. command]))
        {
            await Eventually.True(() => child.Lines.Any(line => line is "Fitting the alignment..." or "Writing the model..."), "the tiles");
            child.Kill();
        }

        var finished = Findings().ToDictionary(path => path, File.GetLastWriteTimeUtc);
        Assert.Equal(SampleSurvey.Tiles, finished.Count);
        Assert.Contains("A52, revision 1", (await Infratwin.Run(command)).Succeeded().Out);
        Assert.Equal(finished, Findings().ToDictionary(path => path, File.GetLastWriteTimeUtc));
    }

    public void Dispose() => _temp.Dispose();
}
