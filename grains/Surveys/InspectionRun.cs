using InfraTwin.Assets;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Surveys;

/// <summary>
/// What an inspection does in place of finding a structure: it places the scans, sorts them, and has each element measured.
/// </summary>
/// <param name="id">Of the survey.</param>
/// <param name="request">With an inspection.</param>
/// <param name="services">Of its silo.</param>
internal sealed class InspectionRun(string id, SurveyRequest request, SurveyServices services)
{
    private InspectionRequest Inspection => request.Inspection!;

    /// <summary>A scan of unknown scale is brought near the model's size, so that thinning leaves enough of it.</summary>
    public Delivery Scaled(Delivery delivery)
    {
        var pairs = Inspection.PairsOf(delivery.Scans[0].Conversion);
        var pose = PointPairs.Fit(pairs, Inspection.Scales);
        if (pose is { } fit && pairs.Max(pair => (fit.Point(pair.Scan) - pair.Model).Length) is > 1 and var worst)
        {
            throw new InputException("The point pairs", $"they disagree by {worst:F1} m", "Check their columns, or give --scale");
        }

        if (pose is null && Inspection.Pairs.Length > 0)
        {
            throw new InputException("The point pairs", "there are fewer than three, or they lie on one line", "Pick them far apart");
        }

        var scale = !Inspection.Scales ? 1
            : pose?.X.Length
            ?? Registrar.RoughScale([.. delivery.Scans.SelectMany(scan => scan.Places())], services.Blobs.Subjects(Inspection.Records));
        var scans = delivery.Scans.Select(scan => scan with { Conversion = scan.Conversion with { Scale = scale } });
        return scale is > 0.8 and < 1.25 ? delivery : delivery with { Scans = [.. scans] };
    }

    public async Task<PlacedScan> Place(PlacementJob job, CancellationToken cancellation) =>
        (await services.Dispatcher.Run("Registering the scans", () => Placement.Run(job), cancellation)).Result!;

    public Task<TiledPart[]> Sort(PlacedScan placed, List<PartJob> parts, Action done, CancellationToken cancellation) =>
        services.Dispatcher.RunAll(
            parts.Count,
            i => $"Sorting {parts[i].Scan.Name}",
            i => Sorter(i).Run(new(parts[i], placed.Records, placed.Matrix)),
            _ => done(),
            cancellation);

    /// <summary>The largest first, so that no core waits for one at the end.</summary>
    public async Task<Blob[]> Measure(PlacedScan placed, TiledPart[] sorted, Action done, CancellationToken cancellation)
    {
        var runs = sorted.SelectMany(part => part.Runs).ToLookup(run => run.Tile);
        var order = Enumerable.Range(0, placed.Elements.Length).OrderByDescending(i => runs[i].Sum(run => (long)run.Count)).ToList();
        var results = await services.Dispatcher.RunAll(
            order.Count,
            i => $"Measuring {placed.Elements[order[i]]}",
            i => Element(placed.Elements[order[i]]).Inspect(new(id, placed.Records, order[i], [.. runs[order[i]]], Inspection.LeastDepth)),
            _ => done(),
            cancellation);
        return [.. results.Zip(order).OrderBy(each => each.Second).Select(each => each.First)];
    }

    /// <param name="placed">The scans.</param>
    /// <param name="elements">What each has found.</param>
    /// <param name="date">Of the inspection.</param>
    /// <param name="examined">All but the examination.</param>
    /// <param name="cancellation">Of the run.</param>
    public async Task<StoredRevision> Record(
        PlacedScan placed,
        Blob[] elements,
        DateOnly date,
        Examined examined,
        CancellationToken cancellation)
    {
        Examined Joined()
        {
            var parts = elements.Prepend(placed.Examination)
                .SelectMany(blob => services.Blobs.Read(blob, RevisionFile.ReadExaminations))
                .ToList();

            // In the wrong place, a sound bridge has hollows too.
            var trust = parts[0].Registration!.IsAmbiguous ? 0.3 : 1;
            var whole = parts[0] with
            {
                Date = date,
                Inspector = Inspection.Inspector,
                Kind = Inspection.Kind,
                Note = Inspection.Note,
                Files = examined.Scans,
                Sightings =
                [
                    .. parts.SelectMany(part => part.Sightings).Select(each => each with { Confidence = Math.Min(trust, each.Confidence) }),
                ],
                Elements = [.. parts.SelectMany(part => part.Elements)],
                Doubts = [.. parts.SelectMany(part => part.Doubts)],
            };
            return examined with
            {
                Examinations = services.Blobs.Write(BlobKeys.Scratch(id, "examination"), stream => RevisionFile.Write(stream, [whole])),
                Warnings = [.. examined.Warnings, .. parts[0].Doubts],
            };
        }

        var joined = await services.Dispatcher.Retry("Joining the elements", () => services.Pool.Run(Joined, cancellation), cancellation);
        var model = services.Grains.GetGrain<IModelInspections>(request.Asset);
        return (await services.Dispatcher.Run("Writing the revision", () => model.Record(joined), cancellation)).Result!;
    }

    /// <summary>The sorted points are large, and a revision does not need them.</summary>
    public Task Tidy(CancellationToken cancellation) =>
        services.Dispatcher.Retry("Tidying up", () => services.Blobs.DeleteFolderAsync(BlobKeys.ScratchFolder(id)), cancellation);

    public IEnumerable<IStepGrain> Steps(int parts) => [Placement, .. Enumerable.Range(0, parts).Select(Sorter)];

    public async Task StopElements()
    {
        foreach (var batch in (await Task.Run(() => services.Blobs.Subjects(Inspection.Records))).Chunk(64))
        {
            await Task.WhenAll(batch.Select(subject => Element(subject.Id).Stop(id)));
        }
    }

    private IPlacementGrain Placement => services.Grains.GetGrain<IPlacementGrain>(0, id);

    private ISortGrain Sorter(int part) => services.Grains.GetGrain<ISortGrain>(part, id);

    private IElementInspections Element(string element) =>
        services.Grains.GetGrain<IElementInspections>(ElementGrain.Key(request.Asset, element));
}
