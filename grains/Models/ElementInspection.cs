using InfraTwin.Assets;
using InfraTwin.Extraction.Damage;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>The side of an Element grain that measures its damage.</summary>
[Alias("element-inspections")]
internal interface IElementInspections : IGrainWithStringKey
{
    /// <summary>Gives the blob of an examination of this element alone.</summary>
    [Alias("inspect"), AlwaysInterleave]
    Task<Outcome<Blob>> Inspect(ElementJob job);

    /// <summary>Returns once it can write nothing more for that survey.</summary>
    [Alias("stop"), AlwaysInterleave]
    Task Stop(string survey);
}

/// <param name="Survey">Its id.</param>
/// <param name="Records">Of the revision that the scans lie on.</param>
/// <param name="Index">Of the element among that one's subjects.</param>
/// <param name="Runs">Its points, from each part that has some.</param>
/// <param name="LeastDepth">Metres.</param>
[GenerateSerializer, Immutable, Alias("element-job")]
internal sealed record ElementJob(
    [property: Id(0)] string Survey,
    [property: Id(1)] Blob Records,
    [property: Id(2)] int Index,
    [property: Id(3)] PointRun[] Runs,
    [property: Id(4)] double LeastDepth)
{
    /// <summary>It belongs on the work pool.</summary>
    public Blob Run(IBlobStore blobs, CancellationToken cancellation)
    {
        var subjects = blobs.Subjects(Records);
        var cloud = Sorter.CloudOf(subjects[Index]);
        foreach (var run in Runs)
        {
            cancellation.ThrowIfCancellationRequested();
            using var stream = blobs.OpenRead(run.Key);
            cloud.Add(stream.ReadAt(run.Position, run.Count));
            cloud = cloud.Count > 2 * Sorter.MostPoints ? cloud.Thin() : cloud;
        }

        var examination = LossMethod.Examine(subjects[Index], cloud.Thin(), subjects, LeastDepth, cancellation);
        return blobs.Write(BlobKeys.Scratch(Survey, $"element-{Index:D6}"), stream => RevisionFile.Write(stream, [examination]));
    }
}

internal static class SubjectStore
{
    /// <summary>Every job of an inspection needs them all, so a silo reads them once.</summary>
    public static List<Subject> Subjects(this IBlobStore blobs, Blob records) =>
        Recent<List<Subject>>.Of(records.Hash, () => Subject.Of(blobs.Read(records, RevisionFile.ReadRevision).Model));
}
