using System.CommandLine;
using InfraTwin.Cli.Photos;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Extraction.Damage.Photos.Tracing;
using InfraTwin.Learning.Segmentation;
using InfraTwin.Scans;
using InfraTwin.Silo.Services;

namespace InfraTwin.Cli.Commands;

/// <summary>Traces cracks in photos, one photo at a time, and adds those that it can place to an asset.</summary>
internal static class CracksCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PHOTO")
        {
            Description = "JPEG, PNG, WebP or BMP, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "Where to put the results. Default: infratwin-out/cracks.",
            HelpName = "DIR",
        };
        var onnx = new Option<string>("--model")
        {
            Description = "An ONNX segmentation model, in place of the built-in detector.",
            HelpName = "FILE",
        };
        var classes = new Option<string>("--classes")
        {
            Description = "Its classes in order. Default: as its metadata says.",
            HelpName = "NAME,...",
        };
        var normalise = new Option<Normalisation?>("--normalise")
        {
            Description = "What it expects of a colour. Default: as its metadata says, or else unit.",
            HelpName = "unit|imagenet|signed|bytes",
        };
        var asset = new Option<string>("--asset") { Description = "The bridge to add the findings to.", HelpName = "NAME" };
        var date = DateOption.Create("--date", "Of the inspection. It goes with --asset.");
        var inspector = new Option<string>("--inspector") { Description = "Who took the photos.", HelpName = "NAME" };
        var command = new Command(
            "cracks",
            "Trace and measure cracks in photos, and place them on a bridge.\nExample: infratwin cracks photos --scale 0.2 --out cracks")
        {
            paths, output, onnx, classes, normalise, asset, date, inspector,
        };
        var (placing, store) = (new PlacementOptions(command), new StoreOptions(command));
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, day, file) = (parsed.GetValue(asset), parsed.GetValue(date), parsed.GetValue(onnx));
            Refuse.Unless(name is null == day is null, "--asset and --date go together.");
            Refuse.Unless(!(day > DateOnly.FromDateTime(DateTime.UtcNow).AddDays(1)), "--date is in the future.");
            Refuse.Unless(
                file is not null || (parsed.GetValue(classes), parsed.GetValue(normalise)) is (null, null),
                "--classes and --normalise go with --model.");
            placing.Check(parsed, name is not null);
            var directory = parsed.GetValue(output) ?? OutputFolder.DefaultFor("cracks");
            var folder = new PhotoFolder(directory);
            var photos = folder.Find(parsed.GetRequiredValue(paths));
            using var own = file is null ? null : SegmentationModel.Open(file, parsed.GetValue(classes), parsed.GetValue(normalise));
            await using var twin = name is null ? null : store.Open(parsed);
            var model = twin is null ? null : await LatestModel(twin, name!, cancellation);
            var places = placing.Read(parsed, photos, model, day, terminal);
            var (sightings, doubts) = (model is null ? null : new Sightings(), new List<string>());
            var detector = own ?? (IDetector)new CrackTracer();
            var results = await Examine(photos, detector, places, folder, sightings, doubts, terminal, cancellation);
            terminal.Say($"{Wording.Count(results.Sum(photo => photo.Cracks.Count), "crack")} in {Wording.Count(photos.Count, "photo")}");
            await folder.SaveTables(results, terminal);
            if (twin is not null)
            {
                Refuse.Unless(doubts.Count < photos.Count, $"No photo shows the model of {name}, so nothing was added. Check --frame.");
                var examination = new NewExamination(day!.Value, await PhotoFindings.Of(sightings!.Joined(), model!, folder.Textures))
                {
                    Method = "photos",
                    Inspector = parsed.GetValue(inspector),
                    Files = results.ConvertAll(photo => photo.Photo),
                    Doubts = doubts,
                };
                await CorrectionCommands.Revise(
                    terminal, twin, name!, directory, () => twin.RecordFilesAsync(name!, [examination], cancellation), cancellation);
            }
        });
        return command;
    }

    private static async Task<Assets.AssetModel> LatestModel(ITwin twin, string asset, CancellationToken cancellation)
    {
        var latest = (await twin.GetModelRevisionsAsync(asset, cancellation))[^1];
        return (await twin.GetRecordsAsync(asset, latest.Number, cancellation)).Model;
    }

    /// <summary>A photo that should have a place, but has none, gets one doubt.</summary>
    private static async Task<List<PhotoResult>> Examine(
        List<string> paths,
        IDetector detector,
        Dictionary<string, Func<Photo, PhotoPlacement>> places,
        PhotoFolder folder,
        Sightings? sightings,
        List<string> doubts,
        Terminal terminal,
        CancellationToken cancellation)
    {
        var results = new List<PhotoResult>();
        foreach (var path in paths)
        {
            using var photo = Photo.Read(InputFile.At(path));
            var placement = places.GetValueOrDefault(path)?.Invoke(photo);
            if (places.Count > 0 && placement?.ShowsAny(photo) != true)
            {
                var cause = placement is null ? "has no pose or point pairs" : "shows none of the model";
                doubts.Add($"{Path.GetFileName(path)} {cause}, so it is not placed.");
                terminal.Warn(doubts[^1]);
                placement = null;
            }

            var detection = await Task.Run(() => detector.Detect(photo, cancellation), cancellation);
            await folder.SavePictures(photo, detection, placement);
            results.Add(PhotoResult.Of(photo, detection, placement));
            if (placement is not null)
            {
                sightings?.Add(photo, detection, placement);
            }

            var fit =
                placement is not Rectified face ? ""
                : face.Residual is { } residual ? $"; its pairs fit to {residual * 1000:F1} mm"
                : "; a fifth pair would show how well they fit";
            var areas = detection.Classes.Count > 1 ? $", {Wording.Count(detection.Blots.Count, "area")}" : "";
            terminal.Note($"{path}: {Wording.Count(detection.Cracks.Count, "crack")}{areas}{fit}");
        }

        return results;
    }
}
