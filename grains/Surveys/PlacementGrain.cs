using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Damage;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>Lays an inspection's thinned scan on the asset's model. A survey has one of these.</summary>
[Alias("placement")]
internal interface IPlacementGrain : IStepGrain
{
    [Alias("run"), AlwaysInterleave]
    Task<Outcome<PlacedScan>> Run(PlacementJob job);
}

/// <param name="Cloud">The survey and its thinned parts.</param>
/// <param name="Plan">That of any part, which has the scale that they were thinned at.</param>
/// <param name="Crs">The scans', as the records store it.</param>
[GenerateSerializer, Immutable, Alias("placement-job")]
internal sealed record PlacementJob([property: Id(0)] StructureJob Cloud, [property: Id(1)] string Plan, [property: Id(2)] string Crs);

/// <param name="Records">Of the revision that it lies on, which all later steps use too.</param>
/// <param name="Elements">The ids of that one's subjects, in order.</param>
/// <param name="Matrix">From the points as the parts convert them, to the model.</param>
/// <param name="Examination">With the registration alone.</param>
[GenerateSerializer, Immutable, Alias("placed-scan")]
internal sealed record PlacedScan(
    [property: Id(0)] Blob Records,
    [property: Id(1)] string[] Elements,
    [property: Id(2)] double[] Matrix,
    [property: Id(3)] Blob Examination) : IStepResult
{
    public Blob Last => Examination;
}

[GrainType("placement")]
internal sealed class PlacementGrain(
    [PersistentState("state")] IPersistentState<StepState<PlacedScan>> state,
    IBlobStore blobs,
    WorkPool pool,
    ILogger<PlacementGrain> logger) : StepGrain<PlacementJob, PlacedScan>(state, blobs, pool, logger), IPlacementGrain
{
    protected override PlacedScan Work(PlacementJob job, CancellationToken cancellation)
    {
        var (request, inspection, (_, conversion, origin)) = (job.Cloud.Request, job.Cloud.Request.Inspection!, PartPlan.Parse(job.Plan));
        var model = Blobs.Read(inspection.Records, RevisionFile.ReadRevision).Model;
        var (subjects, scaled) = (Subject.Of(model), Affine.Turn(default, conversion.Scale));

        // The scanner's system is likely the one of the last inspection, or the model's own.
        var likely = model.Damage.Examinations.Reverse().Select(examination => examination.Registration?.ToModel()).OfType<Affine>();
        var hints = new Hints(
            inspection.Scales,
            PointPairs.Fit(inspection.PairsOf(conversion), inspection.Scales),
            [.. likely.Take(3).Append(Affine.Identity).Select(pose => pose * scaled.Inverse())]);
        try
        {
            var (toModel, error, matched, isAmbiguous, doubts) = Registrar.Place(
                job.Cloud.Joined(Blobs),
                origin,
                subjects,
                hints,
                cancellation);
            var examination = new Examination(Survey, default, Method.Scan, [])
            {
                Registration = new((toModel * scaled).ToNumbers(), RevisionFile.CrsFromText(job.Crs), error, matched, isAmbiguous),
                Cloud = new([.. job.Cloud.Parts.Select(part => part.Hash)], (toModel * Affine.Shift(origin)).ToNumbers()),
                Doubts = doubts,
            };
            var stored = Blobs.Write(BlobKeys.Scratch(Survey, "placement"), stream => RevisionFile.Write(stream, [examination]));
            return new(inspection.Records, [.. subjects.Select(subject => subject.Id)], toModel.ToNumbers(), stored);
        }
        catch (NothingFoundException nothing)
        {
            throw new InputException(
                request.Blamed(),
                nothing.Message,
                hints.Given is null
                    ? $"If it is of {request.Asset}, give point pairs with --pairs"
                        + (hints.Scales ? "" : ", or --scale if its scale is unknown")
                    : "Check the point pairs");
        }
    }
}
