using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Extraction.Damage.Losses;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>Checks what is asked of a scan's inspection, and ties it to the asset's model as that is now.</summary>
internal static class ScanInspections
{
    private const int MostPairs = 1000;

    public static async Task<SurveyRequest> With(
        this SurveyRequest request,
        InspectionOptions? options,
        IGrainFactory grains,
        IBlobStore blobs)
    {
        if (options is null)
        {
            return request;
        }

        var last = (await grains.GetGrain<IModelGrain>(request.Asset).Revisions()).LastOrDefault()
            ?? throw new TwinException(404, $"There is no asset {request.Asset}. Ingest a scan of it or import its model first.");
        var manifest = await Blocking.Run(() => blobs.Read(last.Manifest, Manifest.Read));
        Refuse.Unless(
            last.Summary.Kind == AssetKind.Bridge && manifest.Model is not null,
            $"Only a bridge of solid elements is inspected by scan. Ingest a new survey of {request.Asset}, or record findings by hand.");
        var pairs = options.Pairs ?? [];
        Refuse.Unless(
            pairs.Count is 0 or (>= 3 and <= MostPairs) && pairs.All(pair => pair?.Count == 6 && pair.All(value => Math.Abs(value) < 1e9)),
            $"There are 3 to {MostPairs:N0} point pairs, each of x, y and z in the scan and then in the model.");
        Refuse.Unless(options.LeastDepth is null or (>= 0.001 and <= 0.1), "The least depth is from 1 to 100 mm.");
        Refuse.Unless(!(request.Date > DateOnly.FromDateTime(DateTime.UtcNow).AddDays(1)), $"The date {request.Date:O} is in the future.");
        static string? Text(string? text, string what, int longest = Vocabulary.LongestName) =>
            Vocabulary.Text(text, what, fault => throw new TwinException(400, $"The inspection: {fault}."), longest);
        double[][] numbers = [.. pairs.Select(pair => pair.ToArray())];
        return request with
        {
            Inspection = new(last.Records, manifest.Model!.Hash, options.Scale, numbers, options.LeastDepth ?? Hollows.LeastDepth)
            {
                Inspector = Text(options.Inspector, "inspector"),
                Kind = Text(options.Kind, "kind"),
                Note = Text(options.Note, "note", Vocabulary.LongestNote),
            },
        };
    }
}
