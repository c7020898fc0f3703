using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Tiles;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>Stitches the findings of a survey's tiles along the route and fits the alignment. Keyed by the asset's name.</summary>
[Alias("alignment")]
internal interface IAlignmentGrain : IGrainWithStringKey
{
    /// <summary>The blob of the asset's records.</summary>
    [Alias("fit"), AlwaysInterleave]
    Task<Outcome<Blob>> Fit(FitJob job);

    /// <summary>Returns once nothing more can be written for the survey.</summary>
    [Alias("stop"), AlwaysInterleave]
    Task Stop(string survey);
}

/// <param name="Survey">Its id.</param>
/// <param name="Kind">Of the asset.</param>
/// <param name="Route">The survey's.</param>
/// <param name="Crs">The scans' <see cref="CoordinateSystem"/>, as the records store it.</param>
/// <param name="Findings">Of the tiles, in order.</param>
/// <param name="Scans">The name to blame if nothing is found.</param>
/// <param name="Gauge">Of a track in metres, if it was given.</param>
[GenerateSerializer, Immutable, Alias("fit-job")]
internal sealed record FitJob(
    [property: Id(0)] string Survey,
    [property: Id(1)] AssetKind Kind,
    [property: Id(2)] Blob Route,
    [property: Id(3)] string Crs,
    [property: Id(4)] Blob[] Findings,
    [property: Id(5)] string Scans,
    [property: Id(6)] double? Gauge);

[GrainType("alignment")]
internal sealed class AlignmentGrain(IBlobStore blobs, WorkPool pool) : Grain, IAlignmentGrain
{
    private readonly Jobs<Blob> _jobs = new();

    public Task<Outcome<Blob>> Fit(FitJob job) =>
        _jobs.Poll(job.Survey, async cancellation => new(await pool.Run(() => Assemble(job), cancellation)));

    public Task Stop(string survey) => _jobs.Stop(survey);

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _jobs.Drain(cancellationToken);

    private Blob Assemble(FitJob job)
    {
        try
        {
            var model = ICorridorMethod.For(job.Kind, gauge: job.Gauge)
                .Assemble(
                    blobs.Read(job.Route, RouteFile.Read),
                    RevisionFile.CrsFromText(job.Crs),
                    job.Findings.SelectAhead(blobs.ReadAll));
            return blobs.Write(BlobKeys.Model(job.Survey), stream => RevisionFile.Write(stream, model));
        }
        catch (NothingFoundException nothing)
        {
            throw new InputException(
                job.Scans,
                nothing.Message,
                "Check that the scans and the trajectory belong together, and that the kind of asset is right");
        }
    }
}
