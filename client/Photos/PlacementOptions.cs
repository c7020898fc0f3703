using System.CommandLine;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Cli.Commands;
using InfraTwin.Client;
using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Photos;

/// <summary>The options that give photos a scale or a place.</summary>
internal sealed class PlacementOptions
{
    // Metres. With a larger error, a crack would land on another face.
    private const double WorstFrame = 0.25;

    private readonly Option<double?> _scale = new("--scale") { Description = "The size of a pixel, in millimetres.", HelpName = "MM" };

    private readonly Option<string> _pairs = new("--pairs")
    {
        Description = "Four or more point pairs for each photo of a flat face: CSV or Excel with photo, u, v, x, y, z.",
        HelpName = "FILE",
    };

    private readonly Option<string> _colmap = new("--colmap")
    {
        Description = "Camera poses: cameras.txt and images.txt.",
        HelpName = "DIR",
    };

    private readonly Option<string> _frame = new("--frame")
    {
        Description = "What those are in: model, the default; scan, that inspected on --date; or a FILE of point pairs.",
        HelpName = "FRAME",
    };

    public PlacementOptions(Command command) => Array.ForEach<Option>([_scale, _pairs, _colmap, _frame], command.Add);

    /// <summary>Refuses what does not go together, before anything is opened.</summary>
    public void Check(ParseResult parsed, bool hasAsset)
    {
        var (scale, pairs, colmap) = (parsed.GetValue(_scale), parsed.GetValue(_pairs), parsed.GetValue(_colmap));
        var fault = scale is not (null or > 1e-4 and < 1e4) ? "--scale takes the size of a pixel in millimetres, such as 0.2."
            : new object?[] { scale, pairs, colmap }.Count(given => given is not null) > 1 ? "Give one of --scale, --pairs and --colmap."
            : hasAsset && (pairs ?? colmap) is null ? "--asset needs --pairs or --colmap, to place the photos on it."
            : colmap is not null && !hasAsset ? "--colmap needs --asset, whose model the photos are placed on."
            : colmap is null && parsed.GetValue(_frame) is not null ? "--frame goes with --colmap."
            : null;
        if (fault is not null)
        {
            throw new TwinException(400, fault);
        }
    }

    /// <summary>How to place each photo, by its path; none for one whose place is not given. Faults in the files show at once.</summary>
    public Dictionary<string, Func<Photo, PhotoPlacement>> Read(
        ParseResult parsed, IReadOnlyList<string> photos, AssetModel? model, DateOnly? date, Terminal terminal)
    {
        if (parsed.GetValue(_scale) is { } scale)
        {
            return photos.ToDictionary(path => path, Func<Photo, PhotoPlacement> (_) => _ => new Scaled(scale / 1000));
        }

        var structure = model is null ? null : StructureOf(model);
        if (parsed.GetValue(_pairs) is { } sheet)
        {
            var faces = PairSheet.OnFaces(sheet).Select(rows => (rows.Key is "" && photos is [var only] ? only : rows.Key, rows.ToList()));
            return Matched(photos, [.. faces], sheet, (path, pairs) =>
            {
                var face = Rectified.Fit(path, pairs, structure);
                return _ => face;
            });
        }

        if (parsed.GetValue(_colmap) is { } folder)
        {
            var (toModel, error) = Frame(parsed.GetValue(_frame), model!, date, terminal);
            return Matched(photos, Colmap.Read(folder), Path.Combine(folder, "images.txt"), (_, pose) =>
                photo => new Posed(photo, pose with { ToWorld = toModel * pose.ToWorld }, structure!, error));
        }

        return [];
    }

    private static Structure StructureOf(AssetModel model)
    {
        var places = new Places(model);
        return model.Kind.IsStructure()
            ? new(model.Findings().SelectMany(element => places.Surface(element.Id).Select(triangle => (element.Id, triangle))))
            : throw new TwinException(422, "Photos can be placed only on a bridge.");
    }

    /// <summary>A photo is known by its name without the extension; of several with that name, by its folders too.</summary>
    private static Dictionary<string, Func<Photo, PhotoPlacement>> Matched<T>(
        IReadOnlyList<string> photos, List<(string Name, T Place)> places, string file, Func<string, T, Func<Photo, PhotoPlacement>> place)
    {
        static string[] Parts(string path) => [.. Enumerable.Reverse(Path.ChangeExtension(path, null).ToUpperInvariant().Split('/', '\\'))];
        var byName = places.ToLookup(each => Parts(each.Name)[0]);
        var matched = photos.Where(path => byName.Contains(Parts(path)[0])).ToDictionary(path => path, path =>
        {
            var own = Parts(Path.GetFullPath(path));
            return place(path, byName[own[0]].MaxBy(each => Parts(each.Name).AsSpan().CommonPrefixLength(own)).Place);
        });
        return matched.Count > 0 ? matched : throw new InputException(file, "it names none of the photos", "Check their names in it");
    }

    private static (Affine ToModel, double Error) Frame(string? frame, AssetModel model, DateOnly? date, Terminal terminal)
    {
        if (frame is null or "model")
        {
            return (Affine.Identity, 0);
        }

        if (frame == "scan")
        {
            return
                model.Damage.Examinations.LastOrDefault(each => each.Date == date && each.Registration is not null)?.Registration
                    is { } scan
                ? (scan.ToModel(), scan.Error)
                : throw new TwinException(422, $"No scan was inspected on {date:O}. Run infratwin inspect with that date first.");
        }

        var pairs = InspectCommand.Pairs(frame).ConvertAll(row => new PointPair(new(row[0], row[1], row[2]), new(row[3], row[4], row[5])));
        var toModel = PointPairs.Fit(pairs, scales: true)
            ?? throw new InputException(frame, "it has no three pairs that are well off one line", "Add some");
        var error = Math.Sqrt(pairs.Average(pair => Math.Pow((toModel.Point(pair.Scan) - pair.Model).Length, 2)));
        terminal.Note($"The poses' frame fits the model to {error * 1000:F1} mm, at a scale of {toModel.X.Length:G5}.");
        return error <= WorstFrame
            ? (toModel, error)
            : throw new InputException(frame, $"its pairs disagree by {error:F2} m", "Check each");
    }
}
