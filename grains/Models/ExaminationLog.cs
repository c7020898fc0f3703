using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Models;

/// <summary>Reads an asset's examinations, and adds those of the revision that is being made. It reads blobs, and so blocks.</summary>
internal sealed class ExaminationLog(IBlobStore blobs, int revisionNumber)
{
    public List<Examination> Read(Manifest manifest) =>
        [.. (manifest.Log ?? []).SelectMany(blob => blobs.Read(blob, RevisionFile.ReadExaminations))];

    /// <summary>With those of some examinations that are new, stored with their defects' ids.</summary>
    public Manifest Add(IEnumerable<Examination> examinations, AssetModel model, Manifest manifest, string survey)
    {
        var (log, places) = (Read(manifest), new Places(model));
        var named = DefectIds.Assign(places.Rehomed(examinations), model.Damage.Examinations, DefectIds.Last(log));

        // Only the log has those that a person has rejected.
        named.RemoveAll(examination => log.Exists(known => known.Id == examination.Id));
        if (named is [])
        {
            return manifest;
        }

        var key = BlobKeys.RevisionFile(survey, $"{revisionNumber}", "log.json");
        var stored = blobs.Write(key, stream => RevisionFile.Write(stream, named));
        return manifest with { Log = [.. manifest.Log ?? [], stored] };
    }

    /// <summary>With the examinations, corrections and attachments that an imported file has and the asset lacks.</summary>
    public (Revision, Manifest) Restored(Dossier dossier, InputFile file, Revision revision, Manifest manifest, ModelImport import)
    {
        var lacking = dossier.Attachments().Where(each => manifest.WithHash(each.Hash) is null).DistinctBy(each => each.Hash).ToList();
        Blob[] kept =
        [
            .. IfcZip.Read(file, lacking)
                .Select(each => blobs.Write(BlobKeys.Attachment(import.Id, each.Attachment.Hash), stream => stream.Write(each.Content))),
        ];
        manifest = Add(dossier.Beside(Read(manifest)).Examinations, revision.Model, manifest.Keeping(kept), import.Id);
        var (log, number) = (Read(manifest), revision.LastCorrection);
        List<Correction> corrections =
            [.. revision.Corrections, .. dossier.CorrectionsFor(log, revision.Corrections).Select(each => each with { Number = ++number })];
        var missing = $"{import.Name}: It lacks {lacking.Count - kept.Length} of its photos and documents. Its .ifczip has them.";
        return (
            revision with
            {
                Model = Tracker.Apply(revision.Model, log, corrections),
                Corrections = corrections,
                LastCorrection = number,
                Warnings = kept.Length < lacking.Count ? [.. revision.Warnings, missing] : revision.Warnings,
            },
            manifest);
    }
}
