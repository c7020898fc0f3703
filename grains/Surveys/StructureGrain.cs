using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Extraction.Truss;
using InfraTwin.Geometry;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>Finds a structure's elements. It is found as a whole, so a survey has one of these.</summary>
[Alias("structure")]
internal interface IStructureGrain : IStepGrain
{
    [Alias("run"), AlwaysInterleave]
    Task<Outcome<FoundStructure>> Run(StructureJob job);
}

/// <summary>The survey, and its thinned parts with the x, y and z that they count from. A segmented survey has no parts.</summary>
[GenerateSerializer, Immutable, Alias("structure-job")]
internal sealed record StructureJob(
    [property: Id(0)] SurveyRequest Request,
    [property: Id(1)] Blob[] Parts,
    [property: Id(2)] double[] Origin)
{
    public ThinCloud Joined(IBlobStore blobs)
    {
        var cloud = new ThinCloud(new(Origin[0], Origin[1], Origin[2]));
        return Parts.SelectAhead(blobs.ReadAll).All(part => cloud.Add(part))
            ? cloud
            : throw new InputException(
                Request.Blamed(),
                $"thinned, it still has more than {ThinCloud.MostPoints:N0} points",
                "Crop it to the bridge");
    }
}

/// <summary>The blob of the asset's records, and how many points were read that no part has counted.</summary>
[GenerateSerializer, Immutable, Alias("found-structure")]
internal sealed record FoundStructure([property: Id(0)] Blob Model, [property: Id(1)] long Points) : IStepResult
{
    public Blob Last => Model;
}

[GrainType("structure")]
internal sealed class StructureGrain(
    [PersistentState("state")] IPersistentState<StepState<FoundStructure>> state,
    IBlobStore blobs,
    WorkPool pool,
    IInputs inputs,
    ILogger<StructureGrain> logger) : StepGrain<StructureJob, FoundStructure>(state, blobs, pool, logger), IStructureGrain
{
    protected override FoundStructure Work(StructureJob job, CancellationToken cancellation)
    {
        var (request, origin) = (job.Request, new Vec3(job.Origin[0], job.Origin[1], job.Origin[2]));
        var method = new TrussMethod(request.Catalogue is null ? null : inputs.Open(request.Catalogue));
        var delivery = request.CheckStructure([.. request.DistinctScans().Select(inputs.Open)], cancellation);
        var members = delivery.IsSegmented ? delivery.Members(cancellation) : null;
        try
        {
            var model = members is not null ? method.Model(members, delivery.Scans.Crs)
                : request.Kind == AssetKind.Truss ? method.Model(job.Joined(Blobs), origin, delivery.Scans.Crs)
                : BridgeMethod.Model(job.Joined(Blobs), origin, delivery.Scans.Crs);
            return new(
                Blobs.Write(BlobKeys.Model(Survey), stream => RevisionFile.Write(stream, model)),
                members?.Sum(member => member.Points.Count) ?? 0);
        }
        catch (NothingFoundException nothing)
        {
            throw new InputException(
                request.Blamed(),
                nothing.Message,
                members is not null ? "Correct the segmentation"
                    : request.Kind == AssetKind.Truss ? "Check that the scans show both sides of one truss"
                    : "Check that the scans show the bridge from below, with Z up");
        }
    }
}
